// Outlives a process that runs programs, even one that is killed, to end those programs and remove their folders.
// It hears "+pid" and "-pid" on stdin, until that closes.
import { rmSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { killGroup } from './kill-group.js';

const groups = new Set<number>();
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
for await (const line of createInterface({ input: process.stdin })) {
  if (line.startsWith('+')) groups.add(Number(line));
  else groups.delete(-Number(line));
}
groups.forEach(killGroup);
rmSync(process.argv[2], { recursive: true, force: true, maxRetries: 5 });
