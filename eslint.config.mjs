import { readFileSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The packages that each one may import. Imports point one way, from `cli` down. */
const layers = {
  'cli': ['perf', 'visual', 'runner', 'session', 'page-objects', 'locators', 'setup'],
  'vscode-extension': ['runner'],
  'perf': ['runner', 'session', 'page-objects', 'bridge', 'setup'],
  'visual': ['runner', 'session', 'page-objects', 'setup'],
  'runner': ['session', 'page-objects', 'bridge', 'setup'],
  'session': ['page-objects', 'locators', 'bridge', 'setup'],
  'page-objects': ['locators', 'bridge'],
  'locators': [],
  'bridge': [],
  'setup': [],
};

const restrictImports = (...patterns) => ({ '@typescript-eslint/no-restricted-imports': ['error', { patterns }] });

/** The page objects' package declares these beside its public API. Its `./out/*` is for unit tests alone. */
const entryPoints = Object.keys(
  JSON.parse(readFileSync(new URL('packages/page-objects/package.json', import.meta.url), 'utf8')).exports,
).flatMap((subpath) => /^\.\/([\w-]+)$/.exec(subpath)?.[1] ?? []);

const onlyEntryPoints = {
  regex: `^@extest-ui/page-objects/(?!(${entryPoints.join('|')})$)`,
  message: `Import the page objects' package itself, or one of its entry points: ${entryPoints.join(', ')}.`,
};

const oneWayImports = Object.entries(layers).map(([name, allowed]) => ({
  files: [`packages/${name}/src/**`],
  rules: restrictImports(onlyEntryPoints, {
    regex: `^@extest-ui/(?!(${allowed.join('|')})(/|$))|^extest-ui|^\\.\\./.*/(src|out)(/|$)`,
    message: `${name} may import only: ${allowed.join(', ') || 'no other package'}.`,
  }),
}));

export default defineConfig(
  // Each file in types/ breaks a rule on purpose. The tests compile them.
  globalIgnores(['**/out/', 'types/', '**/storybook-static/', 'test-results/', 'test-resources.example/']),
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      'eqeqeq': 'error',
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]:not([init.elements.0.type="SpreadElement"])',
          message: 'Declare each variable on a line of its own.',
        },
      ],
    },
  },
  {
    files: ['**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': ['error', { checkThenables: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['src/**', 'packages/*/src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
    },
  },
  // Only a reference brings global declarations to a user's compiler without an import at run time.
  { files: ['src/**'], rules: { '@typescript-eslint/triple-slash-reference': 'off' } },
  ...oneWayImports,
  {
    files: ['packages/*/src/**'],
    ignores: [
      'packages/setup/src/{processes,download}/**',
      // The browser that shows a report has to outlive the run.
      '**/jobs/reports.ts',
      // ExTester's MacTitleBar is synchronous.
      '**/menus/mac-title-bar.ts',
      // These run inside the editor, where there is no Subprocess.
      'packages/bridge/src/extension/foreground.ts',
      'packages/vscode-extension/src/command.ts',
    ],
    rules: {
      'no-restricted-imports': [
        'error',
        ...['node:child_process', 'cross-spawn'].map((name) => ({
          name,
          message: 'Use Subprocess, which ends what it starts.',
        })),
        { name: 'undici', message: 'Use Http, which knows about proxies and retries.' },
      ],
    },
  },
  {
    files: ['tests/support/{tour,standalone-tour,throttle}.cjs', 'bench/tests/*.cjs'],
    languageOptions: { globals: globals.mocha },
  },
  {
    files: ['packages/page-objects/src/engine/**'],
    rules: restrictImports({
      regex: '^(\\.\\./(?!in-page/protocol$)|extest-ui|@extest-ui/(?!(bridge|locators)$))',
      message: 'Page objects are built on the engine, so it may not import them.',
    }),
  },
  {
    // With `export *`, an entry point would grow without anyone deciding that it should.
    files: ['packages/page-objects/src/entry-points/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        { selector: 'ExportAllDeclaration[exported=null]', message: 'Name each export.' },
      ],
    },
  },
  {
    files: ['packages/page-objects/src/in-page/**'],
    rules: restrictImports({
      regex: '^(?!\\./|dom-accessibility-api$)',
      allowTypeImports: true,
      message: 'This code runs in the page.',
    }),
  },
  {
    // Tests carry no type annotations, so they are full of `any`.
    files: ['tests/**/*.ts'],
    rules: Object.fromEntries(
      [
        'explicit-any',
        'unsafe-argument',
        'unsafe-assignment',
        'unsafe-call',
        'unsafe-member-access',
        'unsafe-return',
      ].map((rule) => [`@typescript-eslint/no-${rule}`, 'off']),
    ),
  },
);
