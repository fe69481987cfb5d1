import { type WebView, WebviewView } from '@extest-ui/page-objects';
import { currentDeadline } from '@extest-ui/page-objects/engine';
import { currentSession } from '@extest-ui/session';
import { By, type WebDriver } from 'selenium-webdriver';
import { importPeer } from './optional-peer';

/** Chooses the axe-core rules that `expectAccessible` checks, and the parts of the webview that it leaves out. */
export interface AccessibilityOptions {
  /**
   * The rules to check, by their tags in axe-core. By default those of WCAG 2.1, levels A and AA. An empty list or an
   * unknown tag is an error.
   */
  tags?: readonly string[];
  /** The ids of axe-core rules to leave out, such as `color-contrast`. An unknown id is an error. */
  disabledRules?: readonly string[];
  /** CSS selectors of elements in the webview to leave out, with all that they contain. */
  exclude?: readonly string[];
}

interface Violation {
  id: string;
  impact: string;
  help: string;
  helpUrl: string;
  nodes: { target: string; html: string; failureSummary: string }[];
}

interface Axe {
  getRules(tags?: readonly string[]): { ruleId: string }[];
  run(context: object, options: object): Promise<{ violations: Violation[] }>;
}

const defaultTags = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'];
const checkTimeout = 60_000;
const nodesShown = 10;

/** Runs in the webview's frame. Returns the violations, or an error message if the options are invalid. */
async function check(
  axe: Axe,
  options: Required<AccessibilityOptions>,
  backdrop: string,
): Promise<Violation[] | string> {
  const { tags, disabledRules, exclude } = options;
  // For an unknown tag, axe-core would check no rule, and so find nothing wrong.
  const unknownTag = tags.find((tag) => axe.getRules([tag]).length === 0);
  const unknownRule = disabledRules.find((id) => !axe.getRules().some(({ ruleId }) => ruleId === id));
  if (unknownTag ?? unknownRule)
    return `axe-core has no ${unknownTag ? 'tag' : 'rule'} "${unknownTag ?? unknownRule}".`;
  // A webview is transparent, and axe-core would take the workbench behind it to be white.
  const { style } = document.documentElement;
  const { backgroundColor } = style;
  if (getComputedStyle(document.documentElement).backgroundColor === 'rgba(0, 0, 0, 0)')
    style.backgroundColor = backdrop;
  try {
    // `document-title` is always off: VS Code puts a webview's title on its frame instead.
    const rules = Object.fromEntries(['document-title', ...disabledRules].map((id) => [id, { enabled: false }]));
    const settings = { runOnly: tags, rules, iframes: false, preload: false, resultTypes: ['violations'] };
    const { violations } = await axe.run({ exclude: exclude.map((selector) => [selector]) }, settings);
    return violations.map(({ id, impact, help, helpUrl, nodes }) => ({
      ...{ id, impact, help, helpUrl },
      nodes: nodes.map(({ target, html, failureSummary }) => ({ target: String(target), html, failureSummary })),
    }));
  } finally {
    style.backgroundColor = backgroundColor;
  }
}

/**
 * Builds the script that loads axe-core and runs `check`. axe-core yields through timers, which never fire in a webview
 * whose scripts are disabled, so there it gets a `setTimeout` that uses promises.
 */
function scriptWith(axeSource: string): string {
  return `const setTimeout = matchMedia('(scripting: none)').matches
    ? (callback, delay) => void (delay > 0 || Promise.resolve().then(callback))
    : window.setTimeout.bind(window);
  const define = undefined, module = undefined, pageOwnAxe = window.axe;
  ${axeSource};
  const ours = window.axe;
  window.axe = pageOwnAxe;
  return (${check.toString()})(ours, ...arguments);`;
}

/** The violations in the driver's current frame, and in the visible frames nested in it. */
async function violationsIn(
  driver: WebDriver,
  script: string,
  options: Required<AccessibilityOptions>,
  backdrop: string,
): Promise<Violation[]> {
  const violations = await driver.executeScript<Violation[] | string>(script, options, backdrop);
  if (typeof violations === 'string') throw new TypeError(violations);
  const excluded = options.exclude.map((selector) => `:not(:is(${selector}), :is(${selector}) *)`).join('');
  for (const frame of await driver.findElements(By.css(`iframe${excluded}`))) {
    if (!(await frame.isDisplayed())) continue;
    await driver.switchTo().frame(frame);
    const inner = await violationsIn(driver, script, options, backdrop);
    await driver.switchTo().parentFrame();
    for (const { nodes } of inner) for (const node of nodes) node.target = `iframe ${node.target}`;
    violations.push(...inner);
  }
  return violations;
}

function describe({ id, impact, help, helpUrl, nodes }: Violation): string[] {
  const places = nodes.slice(0, nodesShown).flatMap(({ target, html, failureSummary }) => [
    `    ${target}: ${html.replace(/\s+/g, ' ').slice(0, 160)}`,
    // The first line is a heading, and the others are ways to mend it.
    `      ${failureSummary.split('\n')[1]?.trim() ?? ''}`,
  ]);
  const more = nodes.length > nodesShown ? [`    and ${nodes.length - nodesShown} more`] : [];
  return [`  ${id} (${impact}): ${help}`, ...places, ...more, `    ${helpUrl}`];
}

export async function expectAccessible(
  webview: WebView | WebviewView,
  { tags = defaultTags, disabledRules = [], exclude = [] }: AccessibilityOptions,
): Promise<void> {
  if (typeof webview?.within !== 'function') throw new TypeError('expectAccessible takes a WebView or a WebviewView.');
  if (tags.length === 0) throw new TypeError('expectAccessible needs at least one tag, or it would check nothing.');
  currentDeadline().limitTo(checkTimeout);
  const { driver, options } = currentSession();
  const axe = await importPeer<{ default: { source: string } }>(
    options.project,
    'axe-core',
    '',
    'expectAccessible needs',
  );
  const violations = await webview.within(async () => {
    const colour = `--vscode-${webview instanceof WebviewView ? 'sideBar' : 'editor'}-background`;
    const read = 'return getComputedStyle(document.documentElement).getPropertyValue(arguments[0])';
    const backdrop = await driver.executeScript<string>(read, colour);
    return violationsIn(driver, scriptWith(axe.default.source), { tags, disabledRules, exclude }, backdrop);
  });
  if (violations.length === 0) return;
  const { size } = new Set(violations.map(({ id }) => id));
  const summary = `The webview breaks ${size} accessibility ${size === 1 ? 'rule' : 'rules'}.`;
  throw Object.assign(new Error([summary, ...violations.flatMap(describe)].join('\n')), { name: 'AccessibilityError' });
}
