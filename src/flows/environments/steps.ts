import { within } from '../../base/errors.js';
import type { Graph, Step } from '../graph.js';
import { mergeDeclared, type Declared } from './declaration.js';
import type { Environments, LockedEnvironment, ResolveOptions } from './registry.js';

/** By step. One that is only declared is resolved as each task starts. */
export type StepEnvironments = Readonly<Record<string, LockedEnvironment | Declared>>;

export function isLocked(environment: LockedEnvironment | Declared): environment is LockedEnvironment {
  return 'hash' in environment;
}

export function resolveFor(
  registry: Environments,
  step: Step,
  declared: Declared,
  options: Omit<ResolveOptions, 'isPythonStep'>,
): Promise<LockedEnvironment> {
  return within(`step ${step.name}: `, () =>
    registry.resolve(declared, { ...options, isPythonStep: step.definition.kind === 'python' }),
  );
}

/** Of the steps that declare one. */
export async function resolveSteps(
  registry: Environments,
  graph: Pick<Graph, 'environment' | 'steps'>,
  log: (line: string) => void,
  options: Pick<ResolveOptions, 'force' | 'signal'> = {},
): Promise<StepEnvironments> {
  const resolved: Record<string, LockedEnvironment | Declared> = {};
  for (const step of graph.steps.filter(({ app }) => !app)) {
    const declared = mergeDeclared([graph.environment, step.environment], (warning) =>
      log(`warning: step ${step.name}: environment: ${warning}`),
    );
    if (declared === undefined) continue;
    const onMaking = (): void => log(`Resolving the environment of ${step.name}…`);
    resolved[step.name] =
      declared.fetchAtExec && declared.base
        ? declared
        : await resolveFor(registry, step, declared, { ...options, onMaking });
  }
  return resolved;
}
