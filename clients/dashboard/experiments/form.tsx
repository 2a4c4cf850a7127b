import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import type { Holdings } from '../apps/holdings.js';
import { bytesOf, pairsIn, submitting, textIn } from '../apps/parts.js';
import { STATISTICS } from '../lab-contract.js';
import { counted } from '../plan/wording.js';
import { apps, experiments } from '../server/calls.js';
import { experimentLink, goTo } from '../shell/address.js';
import { useAttempt } from '../widgets/attempt.js';
import { Choice } from '../widgets/choice.js';
import { Problems } from '../widgets/notices.js';
import { KIND_NAMES, OPERATOR_SIGNS } from './wording.js';

type Design = NonNullable<Parameters<typeof experiments.createExperiment>[0]>['design'];

export function ExperimentForm({ app, instances, inputSets }: Holdings): VNode {
  const attempt = useAttempt();
  const kind = useSignal('scenario');
  const sets = useSignal(inputSets.map(({ id }) => id));
  /** Empty for new files. */
  const setId = useSignal(sets.value.at(-1) ?? '');
  /** Set once the form as it stands has been checked. */
  const runCount = useSignal<number>();
  const isOnline = kind.value === 'switchback' || kind.value === 'shadow';
  const ids = instances.map(({ id }) => id);

  const submit = async (form: FormData): Promise<void> => {
    if (!isOnline && !setId.value) {
      const id = await createSet(app.id, textIn(form, 'set'), form.getAll('files') as File[]);
      [sets.value, setId.value] = [[...sets.value, id], id];
    }
    const dryRun = !isOnline && runCount.value === undefined;
    const made = await experiments.createExperiment({
      appId: app.id,
      id: textIn(form, 'id'),
      design: designOf(kind.value, form, setId.value),
      dryRun,
    });
    if (dryRun) runCount.value = made.progress!.total;
    else goTo(experimentLink(made));
  };
  return (
    <details class="form-box">
      <summary>New experiment</summary>
      <form
        onSubmit={submitting((form) => attempt.run(() => submit(form)))}
        onInput={() => (runCount.value = undefined)}
      >
        <div class="fields">
          <Choice
            label="Kind"
            choices={Object.entries(KIND_NAMES)}
            value={kind.value}
            onChange={(value) => (kind.value = value)}
          />
          <Field label="Id" name="id" placeholder="made up if empty" required={false} />
          {!isOnline && (
            <Choice
              label="Input set"
              choices={[...sets.value, ['', 'New, from files']]}
              value={setId.value}
              onChange={(id) => (setId.value = id)}
            />
          )}
          {!isOnline && !setId.value && (
            <>
              <Field label="The set's id" name="set" />
              <label>
                Files
                <input type="file" name="files" multiple required />
              </label>
            </>
          )}
        </div>
        <div class="fields" key={kind.value}>
          <KindFields kind={kind.value} instances={ids} usual={app.defaultInstance} />
        </div>
        {attempt.faults.value && <Problems title="The experiment was not made" faults={attempt.faults.value} />}
        <button class="primary" disabled={attempt.isBusy}>
          {isOnline
            ? 'Save as a draft'
            : runCount.value === undefined
              ? 'Check and count the runs'
              : `Start ${counted(runCount.value, 'run')}`}
        </button>
      </form>
    </details>
  );
}

function KindFields({ kind, instances, usual }: { kind: string; instances: readonly string[]; usual: string }): VNode {
  if (kind === 'batch') {
    return (
      <label>
        Instances
        <select name="instances" aria-label="Instances" multiple required>
          {instances.map((id) => (
            <option>{id}</option>
          ))}
        </select>
      </label>
    );
  }
  if (kind === 'scenario') {
    return (
      <>
        <Choice label="Instance" name="instance" choices={instances} initial={usual} />
        <label class="wide">
          Values to try, as name=a,b,c on each line
          <textarea name="options" rows={2} />
        </label>
        <Field label="Extra repetitions" name="repetitions" initial="0" step="1" />
      </>
    );
  }
  return (
    <>
      <Choice label="Baseline" name="baseline" choices={instances} initial={usual} />
      <Choice
        label="Candidate"
        name="candidate"
        choices={instances}
        initial={instances.findLast((id) => id !== usual)}
      />
      {kind === 'acceptance' && (
        <>
          <Field label="Indicator" name="field" initial="result.value" />
          <Choice label="The candidate's" name="statistic" choices={STATISTICS} initial="mean" />
          <Choice
            label="Must be"
            name="operator"
            choices={Object.entries(OPERATOR_SIGNS).map(([name, sign]) => [name, `${sign} the baseline's`])}
          />
          <Field label="Within, in percent" name="tolerance" initial="0" step="any" />
        </>
      )}
      {kind === 'switchback' && <Field label="Minutes in a unit" name="minutes" initial="60" step="any" />}
      {kind === 'switchback' && <Field label="Units" name="units" initial="24" step="1" />}
      {kind === 'shadow' && <Field label="Pairs of runs" name="pairs" initial="100" step="1" />}
    </>
  );
}

interface FieldProps {
  readonly label: string;
  readonly name: string;
  readonly initial?: string;
  readonly placeholder?: string;
  readonly required?: boolean;
  /** Makes it a number. */
  readonly step?: string;
}

function Field({ label, initial, required = true, step, ...rest }: FieldProps): VNode {
  const common = { ...rest, required, defaultValue: initial };
  return (
    <label>
      {label}
      {step ? <input {...common} type="number" min={0} max={1e6} step={step} /> : <input {...common} />}
    </label>
  );
}

async function createSet(appId: string, id: string, files: readonly File[]): Promise<string> {
  const inputIds = new Set<string>();
  for (const file of files)
    inputIds.add((await apps.createInput({ appId, name: file.name, content: await bytesOf(file) })).id);
  return (await apps.createInputSet({ appId, id, inputIds: [...inputIds] })).id;
}

function designOf(kind: string, form: FormData, inputSetId: string): Design {
  const text = (name: string): string => textIn(form, name);
  const number = (name: string): number => Number(text(name));
  const comparison = { baselineInstanceId: text('baseline'), candidateInstanceId: text('candidate') };
  const values = pairsIn(text('options')).map(([name, list]) => [
    name,
    { values: list.split(',').map((value) => value.trim()) },
  ]);
  const metric = {
    field: text('field'),
    statistic: text('statistic'),
    params: { operator: text('operator'), tolerancePercent: number('tolerance') },
  };
  const designs = {
    batch: { inputSetId, instanceIds: form.getAll('instances') as string[] },
    scenario: {
      scenarios: [{ inputSetId, instanceId: text('instance'), options: Object.fromEntries(values) }],
      repetitions: number('repetitions'),
    },
    acceptance: {
      inputSetId,
      control: { instanceId: text('baseline') },
      candidate: { instanceId: text('candidate') },
      metrics: [metric],
    },
    switchback: { comparison, generateRandomPlan: { unitDurationMinutes: number('minutes'), units: number('units') } },
    shadow: { comparison, terminationEvents: { maximumRuns: number('pairs') } },
  } satisfies Design;
  return { [kind]: designs[kind as keyof typeof designs] };
}
