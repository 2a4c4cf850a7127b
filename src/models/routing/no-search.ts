import type { Observable } from 'rxjs';
import { DrayError } from '../../base/errors.js';
import type { Incumbent, SearchOptions } from '../../engine/options.js';
import type { Plan } from '../../engine/plan.js';
import type { Problem } from '../../engine/problem.js';

const refusal = (): DrayError =>
  new DrayError('unavailable', [{ path: 'solveType', message: 'must be Evaluate: the engine has no search yet' }]);

export function repair(_problem: Problem, _plan: Plan): { plan: Plan; dropped: number[] } {
  throw refusal();
}

export function solve(_problem: Problem, _options: SearchOptions): Observable<Incumbent> {
  throw refusal();
}
