import { DrayError } from '../dist/base/errors.js';

/** An error that is shown without a stack, and names the file, folder or option at fault. */
export function refusal(path: string, message: string): DrayError {
  return new DrayError('invalid', [{ path, message }]);
}
