import { lastValueFrom, takeUntil, timer } from 'rxjs';
import { DrayError } from '../../base/errors.js';
import { ProblemEnvelope, ProblemEnvelope_SubType as SubType } from '../../gen/dray/icepack/v1/envelope.js';
import { SolverResponse, SolverResponse_SolveState as State } from '../../gen/dray/icepack/v1/envelope.js';
import { SolverInfo_SolverMessageType as LogType, type SolverInfo } from '../../gen/dray/icepack/v1/envelope.js';
import { UPLOAD_TYPE, findIcepackModel, modelsAt } from '../../models/icepack-names.js';
import { hasEnded } from '../../runs/follow.js';
import type { Runs } from '../../runs/runs.js';
import type { LogLine } from '../../runs/store/history.js';
import type { RunRow } from '../../runs/store/tables.js';
import type { Exchange } from './replies.js';

/** Clients ask again at once, so an unfinished run's answer is held back. */
const HOLD_MS = 1000;
const LOG_TYPES = { info: LogType.INFO, warning: LogType.WARNING, error: LogType.ERROR };
/** Icepack's JSON calls the unfinished state INFO. */
const STATE_NAMES = { [State.WIP]: 'INFO', [State.COMPLETED]: 'COMPLETED', [State.FAILED]: 'FAILED' };

/** Answers the GET of a run or an upload. */
export async function poll(runs: Runs, exchange: Exchange, route: string): Promise<Response> {
  const { store } = runs.plant;
  const { id = '', type } = exchange.req.param() as Partial<Record<'id' | 'type', string>>;
  const { owner } = exchange.get('caller');
  const models = type === undefined ? modelsAt(route) : [findIcepackModel(route, type)];
  const found = await store.runs.find(id, owner);
  const model = models.find(({ name }) => name === found?.model);

  let response: SolverResponse;
  if (found && model) {
    response = await describeRun(runs, found);
  } else if (await store.inputs.hasUpload(id, owner)) {
    response = { state: State.COMPLETED, logs: [toInfo(durationLine(0, Date.now()))] };
  } else {
    const message = found ? `names a run of the ${found.model} model` : 'names nothing, or something that has expired';
    throw new DrayError('not-found', [{ path: 'requestid', value: JSON.stringify(id.slice(0, 100)), message }]);
  }

  const solved = response.state === State.COMPLETED ? found : undefined;
  if (type !== undefined) return replyInJson(runs, exchange, response, solved);
  const content = SolverResponse.encode({ ...response, solution: solved && (await runs.plan(id)) }).finish();
  const envelope = {
    type: found?.icepackType || model?.icepack?.types[0] || UPLOAD_TYPE,
    subType: SubType.OUTPUT,
    content,
  };
  return exchange.body(ProblemEnvelope.encode(envelope).finish(), 200, { 'Content-Type': 'application/protobuf' });
}

/** Clients stop at an ERROR in the last line, crash on no lines at all, and read the duration from the first. */
async function describeRun({ plant: { store }, follower }: Runs, found: RunRow): Promise<SolverResponse> {
  const held = follower.rows(found.id).pipe(takeUntil(timer(HOLD_MS)));
  const row = hasEnded(found) ? found : await lastValueFrom(held, { defaultValue: found });
  const logs = await store.history.logs(row.id);
  if (!hasEnded(row))
    return {
      state: State.WIP,
      logs: logs
        .filter(({ level }) => level !== 'error')
        .slice(-1)
        .map(toInfo),
    };
  if (row.failure !== null) return { state: State.FAILED, logs: logs.map(toInfo) };
  return {
    state: State.COMPLETED,
    logs: [durationLine(row.elapsedSeconds, row.endedAt ?? 0), ...logs].map(toInfo),
  };
}

async function replyInJson(
  runs: Runs,
  exchange: Exchange,
  response: SolverResponse,
  solved?: RunRow,
): Promise<Response> {
  const logs = response.logs.map((line) => ({ ...line, type: LogType[line.type] }));
  const head = { logs, state: STATE_NAMES[response.state] };
  if (solved === undefined) return exchange.json(head);
  // A large solution is written in a worker, and only joined on here.
  const { bytes } = await lastValueFrom(runs.render(solved.model, solved.id));
  const body = Buffer.concat([
    Buffer.from(`${JSON.stringify(head).slice(0, -1)},"solution":`),
    bytes,
    Buffer.from('}'),
  ]);
  return exchange.body(body, 200, { 'Content-Type': 'application/json' });
}

function durationLine(seconds: number, at: number): LogLine {
  return { at, level: 'info', message: `Solved in: ${seconds.toFixed(3)} s` };
}

function toInfo({ at, level, message }: LogLine): SolverInfo {
  return {
    unixDateTime: Math.floor(at / 1000),
    infoMessage: message,
    type: LOG_TYPES[level === 'output' ? 'info' : level],
  };
}
