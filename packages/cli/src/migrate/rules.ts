// Rules that find known differences from ExTester in a project's text. They need no compiler, so a suite that does not
// build can be checked too. The price is that a rule can miss a case, or report a harmless one.
import * as pageObjects from '@extest-ui/page-objects';
import { builtInLocators, supportedVersions } from '@extest-ui/locators';
import { coerce, lt } from 'semver';
import { replacements, type UnsupportedMethod } from '../legacy/code-util-replacements';
import { privateMembers } from './private-members';

export interface Rule {
  /** `project` checks every file, and `suite` only code that imports ExTester, one of its packages or Selenium. */
  scope: 'project' | 'suite';
  /** Leaves out the files that do not match this. */
  onlyWith?: RegExp;
  pattern: RegExp;
  /** What to tell the user of a match, or nothing if it is fine. */
  explain: (groups: string[], facts: { declared: ReadonlySet<string> }) => string | undefined;
}

const entryPoints = /^(out\/(cli|util\/codeUtil)(\.js)?|resources\/extester\.schema\.json|package\.json|web|fixtures)$/;
const codeUtilExports = ['CodeUtil', 'CustomPageObjectsOptions', 'DEFAULT_RUN_OPTIONS', 'ReleaseQuality', 'RunOptions'];
/** ExTester's dependencies that are not ours. Under npm and Yarn 1, a suite could import them undeclared. */
const extesterDependencies = [
  'clipboardy',
  'compare-versions',
  'find-up',
  'fs-extra',
  'got',
  'hpagent',
  'js-yaml',
  'unzipper',
];
const importOf = (names: string): RegExp =>
  new RegExp(`(?:from|import|require)\\s*\\(?\\s*['"](${names})(?:/[^'"]*)?['"]`, 'g');
const privateName = `(${privateMembers.join('|')})\\b`;
const isPrivate = ([name]: string[]): string => `"${name}" is a private member of ExTester's, and does not exist here.`;

const imports: Rule[] = [
  {
    scope: 'project',
    pattern: /(?:['"`]|node_modules\/)vscode-extension-tester\/([\w./-]*\w)/g,
    explain: ([file = '']) =>
      entryPoints.test(file)
        ? undefined
        : `There is no "${file}" here. Import from the package itself, out/cli.js or out/util/codeUtil.`,
  },
  {
    scope: 'project',
    pattern: /(?:['"`]|node_modules\/)((?:@redhat-developer\/|monaco-)page-objects\/[\w./-]*\w)/g,
    explain: ([file]) => `There is no "${file}" here. Import from vscode-extension-tester.`,
  },
  {
    scope: 'suite',
    pattern: importOf('@redhat-developer/locators|vscode-extension-tester-locators'),
    explain: ([name]) => `The selectors of ${name} are not used here. Ours are in AbstractElement.locators.`,
  },
  {
    scope: 'suite',
    pattern: /\{([^{}]*)\}\s*(?:from|=\s*require\()\s*['"]vscode-extension-tester\/out\/util\/codeUtil/g,
    explain: ([list = '']): string | undefined => {
      const names = list.split(',').flatMap((item) => /^\s*(?:type\s+)?(\w+)/.exec(item)?.[1] ?? []);
      const missing = names.filter((name) => !codeUtilExports.includes(name));
      return missing.length > 0 ? `out/util/codeUtil does not export ${missing.join(', ')}.` : undefined;
    },
  },
  {
    scope: 'suite',
    pattern: importOf(extesterDependencies.join('|')),
    explain: ([name = ''], { declared }) =>
      declared.has(name) ? undefined : `${name} only came along with ExTester. Add it to your devDependencies.`,
  },
];

const internals: Rule[] = [
  {
    scope: 'suite',
    onlyWith: /\bCodeUtil\b/,
    pattern: new RegExp(`\\.(${Object.keys(replacements).join('|')})\\(`, 'g'),
    explain: ([method]) => `CodeUtil.${method}() throws. ${replacements[method as UnsupportedMethod]}`,
  },
  {
    scope: 'suite',
    pattern: /\bCodeUtil\.prototype\.\w+\s*=(?!=)|\bextends\s+CodeUtil\b/g,
    explain: () => 'Nothing here calls CodeUtil, so changing it has no effect on a run or on openResources().',
  },
  // TypeScript lets a private member be reached in these two ways.
  { scope: 'suite', pattern: new RegExp(`\\bas any\\)\\??\\.(?!code\\b)${privateName}`, 'g'), explain: isPrivate },
  { scope: 'suite', pattern: new RegExp(`[\\w)]\\[['"](?!code\\b)${privateName}['"]\\]`, 'g'), explain: isPrivate },
  // In JavaScript nothing marks the access, so only the names that cannot be another object's are looked for.
  { scope: 'suite', pattern: /\bVSBrowser(?:\.instance)?\.(_\w+|storagePath|codeVersion)\b/g, explain: isPrivate },
  // `ExTester.code` is a private CodeUtil. Errors have a `code` too, so only uses that suit a CodeUtil are matched.
  {
    scope: 'suite',
    onlyWith: /\bExTester\b/,
    pattern: /(?:\.|\[['"])(code)(?:['"]\])?(?=\s*=\s*new\b|\.(?:get|install|download|package|executable|cli)\w*)/g,
    explain: isPrivate,
  },
  {
    scope: 'suite',
    pattern: /\blocators\.([A-Z]\w*)\.(\w+)/g,
    explain: ([group = '', key = '']): string | undefined => {
      const ours = (builtInLocators as Record<string, object | undefined>)[group];
      const isBuiltIn = ours !== undefined || group in pageObjects;
      return isBuiltIn && !Object.hasOwn(ours ?? {}, key)
        ? `There is no locator ${group}.${key} here. Use a selector of your own, or add it with --custom_page_objects.`
        : undefined;
    },
  },
];

const behaviour: Rule[] = [
  {
    scope: 'project',
    pattern: new RegExp(
      [
        /\bextest\b.*?\s-c[\s=]+/,
        /--code[_-]version[\s=]+/,
        /\b(?:CODE_VERSION|vscodeVersion)['"]?\s*(?:[:=]|\|\||\?\?)\s*/,
        /\bdownload(?:Code|VSCode|ChromeDriver)\(\s*/,
        /\bsetupAndRunTests\([^,()]*,\s*/,
      ]
        .map(({ source }) => `${source}\\\\?['"\`]?(1\\.\\d+(?:\\.\\d+)?)`)
        .join('|'),
      'g',
    ),
    explain: (groups): string | undefined => {
      const version = groups.find(Boolean);
      return lt(coerce(version) ?? supportedVersions.min, supportedVersions.min)
        ? `VS Code ${version} is too old. Ask for ${supportedVersions.min} or later, or for "min".`
        : undefined;
    },
  },
  {
    scope: 'suite',
    pattern: new RegExp(`${importOf('clipboardy|copy-paste').source}|\\b(?:xclip|xsel|pbpaste|Get-Clipboard)\\b`, 'g'),
    explain: () =>
      "Page objects put nothing on the clipboard, and a hidden editor does not share the system's. " +
      'Read it with VSBrowser.instance.evaluate((vscode) => vscode.env.clipboard.readText()).',
  },
  {
    scope: 'suite',
    pattern: /\binitPageObjects\(/g,
    explain: () => 'On a driver of your own, the methods that read or set the text or cursor of an editor throw.',
  },
];

export const rules: readonly Rule[] = [...imports, ...internals, ...behaviour];
