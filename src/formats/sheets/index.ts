import type { SolveRequest } from '../../gen/dray/routing/v1/service.js';
import type { Annotations } from '../results/from-routing.js';
import type { InputFile } from './choose-sheets.js';
import { readDay, type SheetOptions } from './day.js';
import { Retelling } from './retell.js';
import { toRequest } from './to-request.js';

/** A routing request made from sheets, and the means to speak of it in their terms. */
export interface SheetRequest {
  readonly request: SolveRequest;
  readonly retelling: Retelling;
  readonly annotations: Annotations;
}

/** Each file is CSV or .xlsx. Without `fleet`, `orders` is a workbook that holds both sheets. */
export async function readSheets(
  orders: InputFile,
  fleet: InputFile | undefined,
  options: SheetOptions,
): Promise<SheetRequest> {
  const day = await readDay(orders, fleet, options);
  const translation = toRequest(day);
  return {
    request: translation.request,
    retelling: new Retelling(day, translation),
    annotations: {
      firstDay: day.timeline.firstDay,
      describe(taskId) {
        const { site, details } = translation.visits.get(taskId)?.visit ?? {};
        return site && { position: { latitude: site.latitude, longitude: site.longitude }, details };
      },
    },
  };
}
