import { MatrixRequest, MatrixResponse } from '../gen/dray/matrix/v1/matrix.js';
import { Schema } from './schema.js';

export const matrixRequestSchema = new Schema<MatrixRequest>('dray.matrix.v1.MatrixRequest', MatrixRequest);
export const matrixResponseSchema = new Schema<MatrixResponse>('dray.matrix.v1.MatrixResponse', MatrixResponse);
