import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { loopbackOnly } from '../support/cli';
import { listFiles, makeFolder, root } from '../support/files';
import { copyHelloWorld, edit } from '../support/sample';

// These use the npm registry, so they are not part of a plain `npm test`. The git URL gives what is committed.
describe('installing with npm', function () {
  this.timeout(600_000);
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_config_local_prefix$|^TEST_COUNTS_FILE$/.test(name)),
  );
  const npm = (cwd: string, ...args: string[]) =>
    execFileSync('npm', args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });

  const sources = {
    'a tarball': () => {
      const folder = makeFolder();
      npm(root, 'pack', '--pack-destination', folder);
      return `file:${path.join(folder, listFiles(folder)[0])}`;
    },
    'a git URL': () => `git+${pathToFileURL(root).href}`,
  };
  for (const [source, spec] of Object.entries(sources)) {
    for (const name of ['extest-ui', 'vscode-extension-tester']) {
      it(`runs the sample with ${source} installed as ${name}`, () => {
        const { project } = copyHelloWorld(name);
        edit(path.join(project, 'package.json'), '"^0.1.0"', JSON.stringify(spec()));
        npm(project, 'install');
        expect(
          npm(project, 'run', 'ui-test', '--', '--with_deps', '--storage', 'test-resources', loopbackOnly),
        ).to.contain('1 passing');
      });
    }
  }
});
