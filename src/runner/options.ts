import { declareOptions } from '../base/settings/index.js';

export const SOLUTIONS_OPTION = declareOptions({
  'runner.output.solutions': {
    type: 'string',
    choices: ['last', 'all'],
    default: 'last',
    help: 'Which solutions the output has: the last, or all the improving ones.',
  },
});

const VALIDATE_OPTION = declareOptions({
  'runner.input.validate': { type: 'boolean', default: true, help: "Whether the model's validator checks the input." },
});

/** Those of any command, `dray solve` included. */
export const FILE_OPTIONS = declareOptions({
  'runner.input.path': { type: 'string', help: 'The file to read, in place of stdin.' },
  'runner.output.path': { type: 'string', help: 'The file to write, in place of stdout.' },
  ...SOLUTIONS_OPTION,
  'runner.profile.cpu': { type: 'string', help: 'A file for a CPU profile of the run, such as run.cpuprofile.' },
  'runner.profile.memory': {
    type: 'string',
    help: 'A file for a profile of its allocations, such as run.heapprofile.',
  },
});

export const CLI_OPTIONS = declareOptions({ ...FILE_OPTIONS, ...VALIDATE_OPTION });

export const HTTP_OPTIONS = declareOptions({
  'runner.http.address': {
    type: 'string',
    default: '127.0.0.1:9000',
    help: 'Where to listen; port 0 takes a free one.',
  },
  'runner.http.max_parallel': { type: 'integer', default: 1, least: 1, help: 'Requests at once. Any more get 429.' },
  'runner.http.max_body_mib': {
    type: 'integer',
    default: 64,
    least: 1,
    most: 2048,
    help: 'The largest body, unpacked.',
  },
  'runner.http.certificate': { type: 'string', help: 'A PEM file. With a key, it gives HTTPS.' },
  'runner.http.key': { type: 'string', help: "The PEM file of that certificate's private key." },
  'runner.http.callback.url': { type: 'string', help: 'Reply with a request id, and later post the output here.' },
  'runner.http.callback.allowed_hosts': {
    type: 'list',
    help: "The hosts, as host or host:port, that a request's callback_url header may name.",
  },
  ...SOLUTIONS_OPTION,
  ...VALIDATE_OPTION,
});
