import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { assignments, Facts, hasEnded, Heading, runColumns, State } from '../apps/parts.js';
import type { experimentApi } from '../lab-contract.js';
import { sentence, when } from '../plan/wording.js';
import { download } from '../server/api.js';
import { experiments } from '../server/calls.js';
import { appLink, goTo } from '../shell/address.js';
import { useAttempt, type Attempt } from '../widgets/attempt.js';
import { Choice } from '../widgets/choice.js';
import { Problems } from '../widgets/notices.js';
import { usePolled } from '../widgets/polled.js';
import { Table, type Column } from '../widgets/table.js';
import { ComparisonTable, PairedDifferences } from './comparisons.js';
import { Pivot } from './pivot.js';
import { Summaries } from './summaries.js';
import { Units } from './units.js';
import { describeProgress, describeSide, KIND_NAMES } from './wording.js';

type Experiment = experimentApi.Experiment;
type Trial = experimentApi.ExperimentRun;

/** The CSV has them all. */
const MOST_RUNS = 500;

interface Loaded {
  readonly experiment: Experiment;
  readonly indicator: string;
  readonly runs: readonly Trial[];
}

export function ExperimentPage({ appId, kind, id }: experimentApi.ExperimentName): VNode {
  const attempt = useAttempt();
  const chosen = useSignal<string>();
  // One indicator at a time, since a wide experiment's results are large.
  const load = async (): Promise<Loaded> => {
    const ask = (indicator: string): Promise<Experiment> =>
      experiments.getExperiment({ appId, kind, id, indicators: [indicator] });
    let indicator = chosen.value ?? 'result.value';
    let experiment = await ask(indicator);
    const { indicatorKeys } = experiment.results!;
    const first = experiment.design!.acceptance?.metrics[0].field;
    const preferred =
      [chosen.value, first, indicator, ...indicatorKeys].find((name) => indicatorKeys.includes(name!)) ?? indicator;
    if (preferred !== indicator) experiment = await ask((indicator = preferred));
    return {
      experiment,
      indicator,
      runs: (await experiments.listExperimentRuns({ appId, kind, id, limit: MOST_RUNS })).runs,
    };
  };
  const { value, faults, refresh } = usePolled(
    load,
    ({ experiment }) => hasEnded(experiment) && !isAtWork(experiment),
    chosen.value,
  );
  return (
    <main class="sheet broad">
      <Heading appId={appId} title={value?.experiment.name ?? id}>
        {value && <Actions experiment={value.experiment} attempt={attempt} refresh={refresh} />}
      </Heading>
      {faults && <Problems title="The experiment cannot be shown" faults={faults} />}
      {attempt.faults.value && <Problems title="That could not be done" faults={attempt.faults.value} />}
      {value && <About experiment={value.experiment} runs={value.runs} />}
      {value && <Findings {...value} choose={(name) => (chosen.value = name)} />}
    </main>
  );
}

function isAtWork({ progress }: Experiment): boolean {
  return progress!.queued + progress!.running > 0;
}

function Actions({
  experiment,
  attempt,
  refresh,
}: {
  experiment: Experiment;
  attempt: Attempt;
  refresh: () => void;
}): VNode {
  const { appId, kind, id, status } = experiment;
  const name = { appId, kind, id };
  const button = (label: string, work: () => Promise<unknown>): VNode => (
    <button key={label} disabled={attempt.isBusy} onClick={() => void attempt.run(work)}>
      {label}
    </button>
  );
  const stop = (intent: string) => () => experiments.stopExperiment({ ...name, intent }).then(refresh);
  const csv = (table: string) => () =>
    download(`apps/${appId}/experiments/${kind}/${id}/${table}`, `${id}-${table}.csv`);
  const remove = async (): Promise<void> => {
    if (
      !confirm(
        kind === 'acceptance'
          ? 'Delete the test? Its batch stays.'
          : 'Delete the experiment, with the runs that it made?',
      )
    )
      return;
    await experiments.deleteExperiment(name);
    goTo(appLink(appId));
  };
  return (
    <>
      {status === 'draft' && button('Start', () => experiments.startExperiment(name).then(refresh))}
      {status === 'started' && (kind === 'switchback' || kind === 'shadow') && button('Complete', stop('complete'))}
      {status === 'started' && button('Cancel', stop('cancel'))}
      {button('Summaries as CSV', csv('summaries'))}
      {button('Runs as CSV', csv('runs'))}
      {status !== 'started' && button('Delete', remove)}
    </>
  );
}

function About({ experiment, runs }: { experiment: Experiment; runs: readonly Trial[] }): VNode {
  const { kind, status, description, progress, design, results, createTime } = experiment;
  const { acceptance, switchback, shadow } = design!;
  const comparison = (switchback ?? shadow)?.comparison;
  const sideOf = (side?: experimentApi.Side): string => {
    const options = side?.optionSet && runs.find(({ optionSet }) => optionSet === side.optionSet)?.run!.options;
    return options ? describeSide({ ...side, optionSet: assignments(options) }) : describeSide(side);
  };
  const { total, queued, running } = progress!;
  return (
    <>
      {description && <p class="quiet">{description}</p>}
      <Facts
        of={{
          Kind: KIND_NAMES[kind],
          Status: <State status={status} />,
          Runs: describeProgress(progress!),
          Baseline: comparison?.baselineInstanceId ?? sideOf(acceptance?.control),
          Candidate: comparison?.candidateInstanceId ?? sideOf(acceptance?.candidate),
          Begins: when(shadow?.startEvents?.time),
          Ends: when(shadow?.terminationEvents?.time),
          'Most live runs': (switchback ?? shadow?.terminationEvents)?.maximumRuns,
          Made: when(createTime),
        }}
      />
      {isAtWork(experiment) && (
        <progress aria-label="Runs that have ended" max={total} value={total - queued - running} />
      )}
      {results!.passed !== undefined && (
        <p class={results!.passed ? 'verdict better' : 'verdict worse'} role="status">
          The candidate {results!.passed ? 'passes' : 'fails'}.
        </p>
      )}
      {results!.warnings.map((warning) => (
        <p class="banner">{/^(run|result)\./.test(warning) ? warning : sentence(warning)}.</p>
      ))}
    </>
  );
}

function Findings({
  experiment: { design, results, progress },
  indicator,
  runs,
  choose,
}: Loaded & { choose: (name: string) => void }): VNode {
  const { groupedDistributionalSummaries: groups, comparisons, pivot, indicatorKeys: indicators } = results!;
  const paired = comparisons.find(({ field, pairs }) => field === indicator && pairs.length > 0);
  const options: Column<Trial>[] = runs.some(({ optionSet }) => optionSet)
    ? [{ head: 'Options', cell: ({ optionSet }) => optionSet }]
    : [];
  return (
    <>
      {indicators.length > 0 && comparisons.length > 0 && <ComparisonTable comparisons={comparisons} />}
      {indicators.length > 0 && (
        <div class="fields">
          <Choice label="Indicator" choices={indicators} value={indicator} onChange={choose} />
        </div>
      )}
      {paired && <PairedDifferences comparison={paired} />}
      {design!.switchback && <Units test={design!.switchback} results={results!} indicator={indicator} />}
      {indicators.length > 0 && pivot.length > 0 && <Pivot cells={pivot} indicator={indicator} />}
      {indicators.length > 0 && <Summaries groups={groups} indicator={indicator} />}
      {runs.length > 0 && <h2>{runs.length < progress!.total ? `The first ${runs.length} runs` : 'Runs'}</h2>}
      {runs.length > 0 && (
        <Table
          label="Runs"
          rows={runs}
          columns={runColumns<Trial>(({ run }) => run!, indicator).toSpliced(3, 0, ...options)}
        />
      )}
    </>
  );
}
