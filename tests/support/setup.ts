import { Cache, Http, networkFromEnvironment } from '@extest-ui/setup';
import { makeFolder } from './files';

export const quickRetries = { attempts: 3, backOff: 1, stall: 20_000 };

/** A context with an empty cache, and none of this machine's proxies. */
export function newContext({
  env = {},
  offline = false,
  mirrors = {},
  retryPolicy = quickRetries,
  machine = process as any,
} = {}) {
  return {
    cache: new Cache(makeFolder()),
    http: new Http(networkFromEnvironment(env, offline), retryPolicy),
    mirrors,
    machine,
  };
}

/** Collects what set-up prints during each test of a suite, instead of showing it. */
export function captureOutput() {
  const output = { text: '' };
  const write = process.stderr.write.bind(process.stderr);
  beforeEach(() => {
    output.text = '';
    process.stderr.write = (text) => Boolean((output.text += String(text)));
  });
  afterEach(() => (process.stderr.write = write));
  return output;
}
