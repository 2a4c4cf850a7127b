import type { OutFile } from '../../base/out-file.js';
import { mergeCpuProfiles, mergeHeapProfiles, type Named } from './merge.js';
import { Inspectors, type Post } from './threads.js';

/** What has been collected is counted too, since by the end of a run that is nearly all. */
const HEAP_SAMPLING = {
  samplingInterval: 256 * 1024,
  includeObjectsCollectedByMajorGC: true,
  includeObjectsCollectedByMinorGC: true,
};

/** Profiles every thread, since a search seldom runs on the main one. What it returns ends that and writes the files. */
export async function startProfiling({
  cpu,
  memory,
}: {
  cpu?: OutFile;
  memory?: OutFile;
}): Promise<() => Promise<void>> {
  const inspectors = new Inspectors();
  const start = (post: Post): Promise<unknown>[] => [
    ...(cpu ? [post('Profiler.enable'), post('Profiler.start')] : []),
    ...(memory ? [post('HeapProfiler.startSampling', HEAP_SAMPLING)] : []),
  ];
  await inspectors.connect((post) => Promise.all(start(post)));

  async function collect<Profile>(method: string): Promise<Named<Profile>[]> {
    const answers = [...inspectors.threads].map(async ([name, post]) => {
      const answer = (await post(method)) as { profile: Profile } | undefined;
      return answer ? [{ name, profile: answer.profile }] : [];
    });
    return (await Promise.all(answers)).flat();
  }

  return async () => {
    const times = cpu && mergeCpuProfiles(await collect('Profiler.stop'));
    const allocations = memory && mergeHeapProfiles(await collect('HeapProfiler.stopSampling'));
    inspectors.disconnect();
    await cpu?.save(JSON.stringify(times));
    await memory?.save(JSON.stringify(allocations));
  };
}
