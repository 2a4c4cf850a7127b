import { defer } from 'rxjs';
import type { MatrixRequest, MatrixResponse } from '../../gen/dray/matrix/v1/matrix.js';
import { matrixRequestSchema, matrixResponseSchema } from '../../schema/matrix.js';
import type { ModelKind } from '../model.js';
import { solveMatrix, validateMatrix } from './solve.js';

export const matrix: ModelKind<MatrixRequest, MatrixResponse> = {
  name: 'matrix',
  uploads: {},
  decodeRequest: (bytes) => matrixRequestSchema.decode(bytes),
  encodeResponse: (response) => matrixResponseSchema.encode(response),
  isDetached: (request) => request.options?.detach === true,
  validate: validateMatrix,
  solve: (request, context) => defer(() => solveMatrix(request, context)),
};
