import { createRequire } from 'node:module';

export const { version: DRAY_VERSION }: { version: string } = createRequire(import.meta.url)('../../package.json');
