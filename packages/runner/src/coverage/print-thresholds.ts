// A program that prints the thresholds of the c8 config in its working directory, as JSON. c8's own parser reads them,
// so that `extends`, the manifest's `c8` key and the defaults are as c8 has them.
import type { Thresholds } from './thresholds';

type Settings = Required<Thresholds> & { checkCoverage: boolean; 100: boolean };

// eslint-disable-next-line @typescript-eslint/no-require-imports -- it has no declarations
const { buildYargs } = require('c8/lib/parse-args') as { buildYargs: () => { parse(args: string[]): Settings } };

const settings = buildYargs().parse(['report']);
const { lines, functions, branches, statements } = settings[100]
  ? { lines: 100, functions: 100, branches: 100, statements: 100 }
  : settings;
const isChecked = settings.checkCoverage || settings[100];
process.stdout.write(
  JSON.stringify(isChecked ? { lines, functions, branches, statements, perFile: settings.perFile } : {}),
);
