import { describeFault, type Fault } from '../../base/errors.js';
import type { SolutionResponse } from '../../gen/dray/routing/v1/solution.js';
import { NO_MAP } from '../../models/road-findings.js';
import { DETOUR_FACTOR, SPEED_KMH } from '../../roads/estimate.js';
import type { Day } from './day.js';
import { rewordReason } from './reasons.js';
import type { Translation } from './to-request.js';

const ELEMENT = /^model\.(\w+)(?:\[(\d+|\*)\])?/;
/** A fault as `describeFault` wrote it: the path, the id and the rest. */
const DESCRIBED = /^(model\S*?)(?: \(("(?:[^"\\]|\\.)*")\))?: (.*)$/s;

/** Puts what the routing model says of a generated request in terms of the sheets that it came from. */
export class Retelling {
  constructor(
    private readonly day: Day,
    private readonly translation: Translation,
  ) {}

  /** The vehicles of one row have the same faults, which are given once. */
  faults(faults: readonly Fault[]): Fault[] {
    const retold = faults.map((fault) => this.fault(fault));
    return [...new Map(retold.map((fault) => [describeFault(fault), fault])).values()];
  }

  private fault(fault: Fault): Fault {
    const [, list, index] = ELEMENT.exec(fault.path) ?? [];
    if (list === undefined) return fault;
    if (fault.message.includes(NO_MAP)) return { path: '', message: this.noMap() };
    const { sheets, orders, fleet } = this.day;
    const { id, ...rest } = fault;
    const at = Number(index);
    if (Number.isNaN(at)) {
      return { ...rest, path: sheets[list === 'jobs' || list === 'locations' ? 'orders' : 'fleet'].grid.name };
    }
    if (list === 'locations') {
      return { ...rest, path: this.translation.sites[at].path(), message: `the place ${fault.message}` };
    }
    if (list === 'jobs') return { ...fault, path: sheets.orders.pathOf({ row: orders[at].row }) };
    if (list === 'transitGenerators') {
      const { row } = fleet.find(({ profile }) => profile === this.translation.profiles[at])!;
      return { ...rest, path: sheets.fleet.pathOf({ row, column: sheets.fleet.column('Profile') }) };
    }
    const group = list === 'vehicles' ? fleet.find(({ ids }) => ids.includes(id!)) : fleet[at];
    const subject = fault.path.endsWith('.shift') ? 'the shift ' : '';
    return { ...rest, path: sheets.fleet.pathOf({ row: group?.row }), message: subject + fault.message };
  }

  /** Each reason keeps the key that it begins with. The order's row follows, unless the reader has no use for it. */
  response(response: SolutionResponse, { namesRows = true } = {}): SolutionResponse {
    const { day, translation } = this;
    const infeasibilities = response.infeasibilities.map(({ taskId, infeasibilityInfo }) => {
      const order = translation.visits.get(taskId)?.order;
      if (order === undefined) return { taskId, infeasibilityInfo };
      const row = namesRows ? `${day.sheets.orders.pathOf({ row: order.row })}: ` : '';
      return {
        taskId,
        infeasibilityInfo: infeasibilityInfo.map((info) => ({
          ...info,
          message: `${info.message.split(':', 1)[0]}: ${row}${rewordReason(info, order, day, translation.dimensionIds)}`,
        })),
      };
    });
    return {
      ...response,
      infeasibilities,
      warnings: [...new Set(response.warnings.map((text) => this.warning(text)))],
    };
  }

  private warning(text: string): string {
    const [, path, id, message] = DESCRIBED.exec(text) ?? [];
    if (path === undefined) return text;
    return describeFault(this.fault({ path, message, ...(id && { id: JSON.parse(id) as string }) }));
  }

  private noMap(): string {
    const speeds = this.day.fleet.map(({ speed }) => speed);
    const own = `each vehicle's speed${speeds.includes(undefined) ? `, or else ${SPEED_KMH} km/h` : ''}`;
    const pace = speeds.some(Boolean) ? own : `${SPEED_KMH} km/h`;
    return `there is no road map, so legs are estimated as the straight line × ${DETOUR_FACTOR}, driven at ${pace}`;
  }
}
