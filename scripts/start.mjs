// `npm start`: runs the hello-world sample. Further arguments go to extest.
import path from 'node:path';
import { root, runTool, setUp } from './tools.mjs';

setUp();
const cwd = path.join(root, 'samples', 'hello-world');
runTool('typescript/bin/tsc', ['--project', '.'], { cwd });
runTool(
  'extest-ui/out/cli.js',
  [
    'setup-and-run',
    'out/ui-test/*.js',
    '--host',
    'web',
    '--code_version',
    'max',
    '--with_deps',
    '--storage',
    path.join(root, 'test-results', 'hello-world'),
    ...process.argv.slice(2),
  ],
  { cwd },
);
