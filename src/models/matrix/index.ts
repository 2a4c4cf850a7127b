import { defer } from 'rxjs';
import type { MatrixRequest, MatrixResponse } from '../../gen/dray/matrix/v1/matrix.js';
import { matrixRequestSchema, matrixResponseSchema } from '../../schema/matrix.js';
import type { ModelKind } from '../model.js';
import { solveMatrix, validateMatrix } from './solve.js';

export const matrix: ModelKind<MatrixRequest, MatrixResponse> = {
  name: 'matrix',
  request: matrixRequestSchema,
  response: matrixResponseSchema,
  uploads: {},
  icepack: { types: ['matrix-vyv95n7wchpl'], route: '/matrix' },
  validate: validateMatrix,
  solve: (request, context) => defer(() => solveMatrix(request, context)),
};
