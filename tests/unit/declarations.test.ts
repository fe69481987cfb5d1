import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import ts from 'typescript';
import { root } from '../support/files';

// As the official generator sets up an extension: no skipLibCheck, and no DOM.
const options = { strict: true, module: ts.ModuleKind.Node16, target: ts.ScriptTarget.ES2022, types: ['node'] };
const entries = { 'extester': [], 'web': [], 'util/codeUtil': [], 'fixtures': ['lib.dom.d.ts'] };

describe("the declarations that a user's compiler reads", () => {
  const { packages } = JSON.parse(readFileSync(path.join(root, 'package-lock.json'), 'utf8'));

  for (const [entry, libraries] of Object.entries(entries)) {
    it(`of ${entry} compile, and need none of our development dependencies`, () => {
      const program = ts.createProgram([path.join(root, 'out', `${entry}.d.ts`)], {
        ...options,
        lib: ['lib.es2022.d.ts', ...libraries],
      });
      const files = program.getSourceFiles().filter((file) => !program.isSourceFileDefaultLibrary(file));
      const homes = files.map(
        ({ fileName }) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path.posix.relative(root, fileName))?.[0] ?? '',
      );
      expect([...new Set(homes)].filter((home) => packages[home].dev)).to.deep.equal([]);
      const ours = files.filter(({ fileName }) => !fileName.includes('node_modules'));
      const problems = ours.flatMap((file) => program.getSemanticDiagnostics(file));
      expect(ts.formatDiagnostics(problems, ts.createCompilerHost(options))).to.equal('');
    });
  }
});
