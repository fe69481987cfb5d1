import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Coverage } from '@extest-ui/runner';
import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { makeFolder } from '../support/files';

const asWebpackDoes = (map) => ({
  ...map,
  sourcesContent: undefined,
  sources: [
    ...map.sources.map((source) => source.replace('../', 'webpack://demo/./')),
    'webpack://demo/webpack/bootstrap',
  ],
});

describe('coverage', () => {
  const builds = {
    'a bundle': [{ bundle: true }, (map) => map],
    "a bundle with webpack's names and no sources in its map": [{ bundle: true }, asWebpackDoes],
    'files compiled one by one': [{ entryPoints: ['src/*.ts'] }, (map) => map],
  } as const;

  for (const [name, [options, rewrite]] of Object.entries(builds)) {
    it(`has one branch covered and one not, in the source of ${name}`, async () => {
      const project = makeFolder(
        {
          'src/main.ts': `import { pick } from './pick';\npick(false);`,
          'src/pick.ts': `export function pick(left: boolean) {\nif (left) {\nreturn 'left';\n}\nreturn 'right';\n}`,
          '.c8rc.json': { reporter: ['lcovonly'], include: ['src/**'] },
        },
        'my projé',
      );
      buildSync({
        entryPoints: ['src/main.ts'],
        outdir: 'dist',
        format: 'cjs',
        sourcemap: true,
        absWorkingDir: project,
        ...(options as object),
      });
      const map = path.join(project, 'dist/main.js.map');
      writeFileSync(map, JSON.stringify(rewrite(JSON.parse(readFileSync(map, 'utf8')))));
      const coverage = new Coverage();
      execFileSync(process.execPath, ['dist/main.js'], { cwd: project, env: coverage.environment });

      const elsewhere = makeFolder();
      const folders: any = {
        project,
        storage: elsewhere,
        extensionsFolder: elsewhere,
        context: { cache: { root: elsewhere } },
      };
      expect(await coverage.report(folders)).to.equal(true);
      expect(readFileSync(path.join(project, 'coverage/lcov.info'), 'utf8')).to.match(
        /SF:src\/pick\.ts\n[^S]*DA:3,0\n.*\nDA:5,1\n/,
      );
    });
  }
});
