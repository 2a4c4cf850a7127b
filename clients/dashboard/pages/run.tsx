import { computed } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Fault, RunSummary, ServerInfo } from '../contract.js';
import { keepEvaluated } from '../days/evaluator.js';
import { PeriodFigures, PeriodPanels } from '../days/panels.js';
import { Period } from '../days/period.js';
import { ChangesBar } from '../edit/changes-bar.js';
import { Editor } from '../edit/editor.js';
import { revise } from '../edit/revise.js';
import { servedStreets } from '../map/streets.js';
import { Board } from '../plan/board.js';
import { Figures } from '../plan/figures.js';
import { PlanPanels } from '../plan/panels.js';
import { searchTime, sentence } from '../plan/wording.js';
import { getJson } from '../server/api.js';
import { RunFeed } from '../server/run-feed.js';
import { SupplyBoard } from '../supply/board.js';
import { SupplyFigures, SupplyPanels } from '../supply/panels.js';
import { useAttempt, type Attempt } from '../widgets/attempt.js';
import { Empty, Problems } from '../widgets/notices.js';
import { isUnderWay, Status, titleOf } from '../widgets/status.js';
import { RunActions, type Reviser } from './run-actions.js';

const streets = servedStreets((tile) => getJson(`streets/${tile}`));

export function RunPage({ server, runId }: { server: ServerInfo; runId: string }): VNode {
  const feed = useMemo(() => new RunFeed(runId), [runId]);
  useEffect(() => {
    void feed.follow();
    return () => feed.close();
  }, [feed]);
  const attempt = useAttempt();
  const hasPlan = useMemo(() => computed(() => feed.plan.value !== undefined), [feed]).value;
  const scene = hasPlan ? feed.scene.value : undefined;
  const { editor, board } = useMemo(() => {
    if (!scene || scene.calendar || scene.network) return {};
    const made = new Editor(feed, scene, attempt);
    return { editor: made, board: new Board(scene, made.plan, made.pins) };
  }, [feed, scene, attempt]);
  const period = useMemo(
    () =>
      scene?.calendar &&
      new Period(
        scene,
        computed(() => feed.plan.value!),
      ),
    [feed, scene],
  );
  useEffect(
    () => period && keepEvaluated(period, runId, (faults) => (attempt.faults.value = faults)),
    [period, runId, attempt],
  );
  const supply = useMemo(
    () =>
      scene?.network &&
      new SupplyBoard(
        scene,
        computed(() => feed.plan.value!),
      ),
    [feed, scene],
  );
  const reviser = useMemo(
    () => editor ?? (period && reviserOf(period, feed, attempt)),
    [editor, period, feed, attempt],
  );
  const hasEnded = feed.hasEnded.value;
  useEffect(() => void (hasEnded && editor?.restore()), [editor, hasEnded]);
  const background = useMemo(
    () => (server.tiles ? { tiles: server.tiles } : { streets: server.hasStreets ? streets : undefined }),
    [server],
  );

  const faults = feed.faults.value;
  return (
    <main class="run">
      <header class="run-bar">
        <RunName feed={feed} />
        {board && <Figures board={board} />}
        {period && <PeriodFigures period={period} />}
        {supply && <SupplyFigures board={supply} />}
        <RunActions feed={feed} reviser={reviser} attempt={attempt} />
      </header>
      {feed.isCutOff.value && (
        <p class="banner" role="status">
          The connection to the server is lost. Trying again…
        </p>
      )}
      {faults && <RunProblems feed={feed} faults={faults} />}
      {attempt.faults.value && <Problems title="That could not be done" faults={attempt.faults.value} />}
      {editor && <ChangesBar editor={editor} />}
      {board ? (
        <PlanPanels board={board} curve={feed.curve} background={background} editor={editor} />
      ) : period ? (
        <PeriodPanels period={period} background={background} isFinal={hasEnded} />
      ) : supply ? (
        <SupplyPanels board={supply} background={background} />
      ) : (
        !faults && <Waiting feed={feed} />
      )}
    </main>
  );
}

function reviserOf({ point, frontier }: Period, feed: RunFeed, attempt: Attempt): Reviser {
  return {
    hasMoves: computed(() => point.value !== frontier.value[0]),
    isOpen: feed.hasEnded,
    submit: (seconds) => attempt.run(() => revise(feed.runId, { routes: point.value.routes, pins: [] }, seconds)),
  };
}

function RunProblems({ feed, faults }: { feed: RunFeed; faults: readonly Fault[] }): VNode {
  if (feed.plan.value) return <Problems title="The run went wrong" faults={faults} />;
  const title = 'There is no plan to show';
  if (feed.run.value?.status !== 'succeeded') return <Problems title={title} faults={faults} />;
  return <Empty title={title}>{sentence(faults[0].message)}.</Empty>;
}

function RunName({ feed }: { feed: RunFeed }): VNode {
  const run = feed.run.value;
  const title = run ? titleOf(run) : 'Run';
  useEffect(() => void (document.title = `${title} · Dray`), [title]);
  return (
    <div class="run-name">
      <h1 title={title}>{title}</h1>
      {run && (
        <span class="quiet">
          <span role="status">
            <Status status={run.status} />
          </span>{' '}
          <Progress run={run} />
        </span>
      )}
    </div>
  );
}

/** The server speaks only when something changes, so the seconds are counted on here. */
function Progress({ run }: { run: RunSummary }): VNode | null {
  const [sinceHeard, setSinceHeard] = useState(0);
  useEffect(() => {
    setSinceHeard(0);
    if (run.status !== 'running') return undefined;
    const heardAt = performance.now();
    const ticker = setInterval(() => setSinceHeard((performance.now() - heardAt) / 1000), 250);
    return () => clearInterval(ticker);
  }, [run]);
  if (run.status !== 'running')
    return isUnderWay(run) || run.seconds === 0 ? null : <>after {searchTime(run.seconds)}</>;
  const { seconds, timeLimitSeconds: limit } = run;
  const spent = searchTime(Math.min(Math.floor(seconds + sinceHeard), limit ?? Infinity));
  return <>{limit === undefined ? `for ${spent}` : `${spent} of ${searchTime(limit)}`}</>;
}

function Waiting({ feed }: { feed: RunFeed }): VNode {
  const status = feed.run.value?.status;
  if (feed.hasEnded.value) return <Empty title="This run ended before it had a plan" />;
  if (status === 'queued')
    return <Empty title="Waiting for its turn">The search begins once a core or a worker is free.</Empty>;
  return <Empty title={status === 'running' ? 'Looking for a first plan…' : 'Loading…'} />;
}
