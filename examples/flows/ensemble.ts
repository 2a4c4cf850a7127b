// Solves one day with several time limits and seeds at once, and keeps the cheapest plan.
import { config, file, flow, param, pickBest, type AppOutput } from 'dray-routing/flows';

interface Settings {
  readonly seeds: number;
  readonly solveTimeout: string;
}

const f = flow('ensemble', {
  description: 'Tries several settings and seeds, and picks the best plan.',
  params: { limits: param.list({ default: ['1s', '3s'], help: 'The time limits to try.' }) },
  files: { orders: file({ default: '../deliveries.json', text: false, help: 'Any file that dray solve reads.' }) },
  config: config<Settings>('ensemble.yaml'),
});

const trials = f.step('trials', {}, (_, { params, files }) =>
  params.limits.map((limit) => ({ input: files.orders, options: { 'solve.duration': limit } })),
);
const solved = f.app('solve', {
  app: 'routing',
  from: trials.each(),
  repeat: (settings) => settings.seeds,
  retry: 2,
  timeout: (settings) => settings.solveTimeout,
});
const best = f.step('best', { needs: { all: solved.join() } }, ({ all }) => pickBest(all.flat()));
f.step('alert', { needs: { best }, when: ({ best }) => leftOut(best) > 0 }, ({ best }, { logger }) =>
  logger.warn(`The best plan leaves out ${leftOut(best)} jobs.`),
);

function leftOut({ statistics }: AppOutput): number {
  return (statistics!.result!.custom as { unserved_jobs: number }).unserved_jobs;
}

export default f.returns(best);
