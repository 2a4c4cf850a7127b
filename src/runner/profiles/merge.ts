import type { Profiler, Runtime } from 'node:inspector';

export interface Named<Profile> {
  /** Of the thread. */
  readonly name: string;
  readonly profile: Profile;
}

interface HeapNode {
  readonly id: number;
  readonly callFrame: Runtime.CallFrame;
  readonly selfSize: number;
  readonly children: readonly HeapNode[];
}

interface HeapProfile {
  readonly head: HeapNode;
  readonly samples: readonly { readonly nodeId: number }[];
}

const ROOT_ID = 1;

/** One profile with a branch for each thread. The format has one timeline, so the threads follow each other on it. */
export function mergeCpuProfiles(threads: readonly Named<Profiler.Profile>[]): Profiler.Profile {
  const root = { id: ROOT_ID, callFrame: frame('(root)'), children: [] as number[] };
  let lastId = ROOT_ID;
  const parts = threads.map(({ name, profile }) => {
    const offset = lastId;
    const nodes = profile.nodes.map((node, at) => ({
      ...node,
      id: node.id + offset,
      callFrame: at === 0 ? frame(`(${name})`) : node.callFrame,
      children: node.children?.map((id) => id + offset),
    }));
    root.children.push(nodes[0].id);
    lastId = nodes.reduce((most, { id }) => Math.max(most, id), lastId);
    return { nodes, samples: profile.samples?.map((id) => id + offset) ?? [] };
  });
  const timeDeltas = threads.flatMap(({ profile }) => profile.timeDeltas ?? []);
  const { startTime } = threads[0].profile;
  return {
    nodes: [root, ...parts.flatMap(({ nodes }) => nodes)],
    startTime,
    endTime: timeDeltas.reduce((time, delta) => time + delta, startTime),
    samples: parts.flatMap(({ samples }) => samples),
    timeDeltas,
  };
}

/** One profile with a branch for each thread. */
export function mergeHeapProfiles(threads: readonly Named<HeapProfile>[]): HeapProfile {
  let lastId = ROOT_ID;
  const parts = threads.map(({ name, profile }) => {
    const offset = lastId;
    const renumber = (node: HeapNode): HeapNode => {
      lastId = Math.max(lastId, node.id + offset);
      return { ...node, id: node.id + offset, children: node.children.map(renumber) };
    };
    const head = { ...renumber(profile.head), callFrame: frame(`(${name})`) };
    return { head, samples: profile.samples.map((sample) => ({ ...sample, nodeId: sample.nodeId + offset })) };
  });
  return {
    head: { id: ROOT_ID, callFrame: frame('(root)'), selfSize: 0, children: parts.map(({ head }) => head) },
    samples: parts.flatMap(({ samples }) => samples),
  };
}

function frame(functionName: string): Runtime.CallFrame {
  return { functionName, scriptId: '0', url: '', lineNumber: -1, columnNumber: -1 };
}
