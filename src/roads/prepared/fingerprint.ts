import { createHash } from 'node:crypto';
import { withMapFile } from '../map-file.js';
import type { RoadProfile } from '../profiles/profiles.js';

/** Raise it when the same file and profiles would give other roads, so that caches are built anew. */
const IMPORT_REVISION = 2;

/** Differs whenever the prepared map would. It goes by content, since copying a file may keep its date or change it. */
export function fingerprintOf(path: string, profiles: readonly RoadProfile[]): Promise<string> {
  return withMapFile(path, async (file) => {
    const hash = createHash('sha256').update(JSON.stringify([IMPORT_REVISION, profiles]));
    for await (const chunk of file.createReadStream({ autoClose: false, highWaterMark: 1 << 20 })) hash.update(chunk);
    return hash.digest('hex');
  });
}
