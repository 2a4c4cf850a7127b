import { useSignal, type Signal } from '@preact/signals';
import type { VNode } from 'preact';
import type { appApi } from '../lab-contract.js';
import { apps } from '../server/calls.js';
import { appRunLink, goTo } from '../shell/address.js';
import { useAttempt } from '../widgets/attempt.js';
import { Choice } from '../widgets/choice.js';
import { Problems } from '../widgets/notices.js';
import type { Holdings } from './holdings.js';
import { bytesOf, pairsIn, submitting, textIn } from './parts.js';

export function RunForm({ app, instances, versions, collections }: Holdings): VNode {
  const attempt = useAttempt();
  const instanceId = useSignal(app.defaultInstance);
  /** Only those that the user has changed. */
  const options = useSignal<Readonly<Record<string, string>>>({});
  const instance = instances.find(({ id }) => id === instanceId.value) ?? instances[0];
  const manifest = versions.find(({ id }) => id === instance.versionId)!.manifest!;
  const start = async (form: FormData): Promise<void> => {
    const file = form.get('input') as File;
    const changed = Object.entries(options.value).filter(([, value]) => value !== '');
    const run = await apps.createAppRun({
      appId: app.id,
      instanceId: instance.id,
      name: file.name,
      input: await bytesOf(file),
      options: Object.fromEntries([...changed, ...pairsIn(textIn(form, 'others'))]),
      secretsCollectionId: textIn(form, 'secrets'),
    });
    goTo(appRunLink(app.id, run.id));
  };
  const choose = (id: string): void => {
    instanceId.value = id;
    options.value = {};
  };
  return (
    <details class="form-box">
      <summary>New run</summary>
      <form onSubmit={submitting((form) => attempt.run(() => start(form)))}>
        <div class="fields">
          <label>
            {manifest.format === 'multi-file' ? 'Input files, as .tar.gz' : 'Input'}
            <input type="file" name="input" required />
          </label>
          <Choice label="Instance" choices={instances.map(({ id }) => id)} value={instance.id} onChange={choose} />
          {collections.length > 0 && (
            <Choice
              label="Secrets"
              name="secrets"
              choices={[['', "The instance's"], ...collections.map(({ id }) => id)]}
            />
          )}
        </div>
        <div class="fields">
          {manifest.options.map((spec) => (
            <Control
              key={`${instance.id} ${spec.name}`}
              spec={spec}
              usual={instance.options[spec.name] ?? spec.default}
              options={options}
            />
          ))}
          {!manifest.strict && (
            <label class="wide">
              Other options, as name=value on each line
              <textarea name="others" rows={2} />
            </label>
          )}
        </div>
        {attempt.faults.value && <Problems title="The run was not started" faults={attempt.faults.value} />}
        <button class="primary" disabled={attempt.isBusy}>
          Run
        </button>
      </form>
    </details>
  );
}

interface ControlProps {
  readonly spec: appApi.OptionSpec;
  /** What the run gets if the control is left alone. */
  readonly usual: string | undefined;
  readonly options: Signal<Readonly<Record<string, string>>>;
}

function Control({ spec, usual, options }: ControlProps): VNode {
  const { name, optionType, controlType, min, max, description } = spec;
  const label = spec.displayName || name;
  const value = Object.hasOwn(options.value, name) ? options.value[name] : (usual ?? '');
  const set = (text: string): void => void (options.value = { ...options.value, [name]: text });
  const values = optionType === 'bool' && spec.values.length === 0 ? ['true', 'false'] : spec.values;
  if (controlType === 'select' || (controlType === '' && values.length > 0))
    return (
      <Choice label={label} choices={usual === undefined ? ['', ...values] : values} value={value} onChange={set} />
    );
  const common = {
    'aria-label': label,
    value,
    onInput: ({ currentTarget }: { currentTarget: HTMLInputElement }) => set(currentTarget.value),
  };
  const range = { min, max, step: spec.step ?? (optionType === 'int' ? 1 : 'any') };
  return (
    <label title={description}>
      {controlType === 'slider' ? `${label}: ${value || 'not set'}` : label}
      {controlType === 'slider' ? (
        <input type="range" {...range} {...common} />
      ) : (
        <input
          {...common}
          required={spec.required}
          placeholder={optionType === 'duration' ? 'such as 5s' : undefined}
        />
      )}
    </label>
  );
}
