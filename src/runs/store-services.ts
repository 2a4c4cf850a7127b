// The services as a server's client has them, and as the store itself does. Apart from both, so that a client's types
// do not bring in the store's.
import type { Observable } from 'rxjs';
import type * as keys from '../gen/dray/keys/v1/keys.js';
import type * as runs from '../gen/dray/runs/v1/runs.js';

export interface KeyService {
  createKey(request: keys.CreateKeyRequest): Promise<keys.CreateKeyResponse>;
  listKeys(request: keys.ListKeysRequest): Promise<keys.ListKeysResponse>;
  rotateKey(request: keys.RotateKeyRequest): Promise<keys.RotateKeyResponse>;
  revokeKey(request: keys.RevokeKeyRequest): Promise<keys.RevokeKeyResponse>;
}

export interface RunService {
  listRuns(request: runs.ListRunsRequest): Promise<runs.ListRunsResponse>;
  getRun(request: runs.GetRunRequest): Promise<runs.GetRunResponse>;
  watchRun(request: runs.WatchRunRequest): Observable<runs.WatchRunResponse>;
  cancelRun(request: runs.CancelRunRequest): Promise<runs.CancelRunResponse>;
  deleteRun(request: runs.DeleteRunRequest): Promise<runs.DeleteRunResponse>;
}
