// The entry point of the script that the engine puts into each page and frame. The build bundles it.
import type { Structure } from '@extest-ui/locators';
import { aim } from './aim';
import { followAnnouncements, latestAnnouncements } from './announcements';
import {
  hasCallbacks,
  hasChanged,
  isBeingReplaced,
  isFrameDue,
  nextChange,
  nextFrame,
  watchPendingWork,
  watchMessages,
} from './changes';
import { listenForClicks, takeClickResult } from './click-guard';
import { hasWebviews, keepWebviews, releaseWebviews } from './closing-webviews';
import { spellOutLoggedObjects } from './console';
import { Blocked, describe, isInDialog, openDialog, readFields, structure } from './dom';
import { expectExplorerRefresh } from './explorer-refresh';
import { acceptNodesOfOpener, isFloating, workbenchWindow } from './floating';
import { focus, reachKeys } from './focus';
import { catchHoverTimers, endHoverDelay } from './hover-delay';
import { readList } from './lists';
import { describeMatches, matchesIn } from './matches';
import { nodeNamed, pageId } from './nodes';
import type { Answer, Operation, Operations, Outcome, Request } from './protocol';
import { record, recordWebview } from './recording';
import { readRenderedLine } from './rendered-line';
import { resolve, resolveNow, type Search } from './resolve';
import { takeSnapshot } from './snapshot';
import { terminalState, watchTerminal } from './terminal-activity';
import { readOutline } from './outline';
import { countToasts, toastPause } from './toasts';
import { unloading, watchUnloading } from './unloading';
import { readWebviewOutline } from './webview-outline';

/** In ms. A held question is also polled, since focus and hover change with no mutation of the DOM. */
const pollInterval = 20;
/** The page counts as quiet after this many ms with no change to the DOM. */
const quietAfter = 100;

let followsNotifications = false;
/** Elements to return beside the JSON answer, since only WebDriver can make a reference to an element. */
let foundElements: Element[] = [];

type Handlers = {
  [Op in Operation]: (
    search: Search,
    args: Operations[Op]['args'],
  ) => Operations[Op]['result'] | Promise<Operations[Op]['result']>;
};

function isMarked(name: string): boolean {
  return workbenchWindow().performance.getEntriesByName(name).length > 0;
}

/** Whether VS Code has set the first of two performance marks, and not yet the second. */
function isBetween(marks: readonly string[]): boolean {
  const [hasBegun, hasEnded] = marks.map(isMarked);
  return hasBegun !== hasEnded;
}

const handlers: Handlers = {
  async element(search) {
    foundElements = [await resolve({ ...search, includeClosed: true })];
    return null;
  },
  async matches(search, { query, onlyFirst }) {
    const scope = await resolve({ ...search, includeClosed: true });
    let all: Element[];
    try {
      all = matchesIn(scope, query);
    } catch {
      return null;
    }
    foundElements = onlyFirst ? all.slice(0, 1) : all;
    return describeMatches(all, foundElements.length);
  },
  read: async (search, { fields }) => readFields(await resolve(search), fields),
  readEach: (search, { paths, fields }) =>
    paths.map((path) => {
      const element = resolveNow({ ...search, path });
      return element ? readFields(element, fields) : null;
    }),
  list: async (search, args) => readList(await resolve(search), args, search.deadline),
  aim: (search, { mustBeEnabled, through }) => aim(search, mustBeEnabled, through),
  // A webview without scripts can have no guard, so we rely on the driver's check that nothing covers the element.
  clickResult: () => (hasCallbacks ? takeClickResult() : 'landed'),
  keepWebviews,
  releaseWebviews,
  async focus(search, { select = false }) {
    const element = await resolve(search);
    focus(element, select);
    return element instanceof HTMLInputElement ? element.value : null;
  },
  reachKeys(_search, { leaveFocus = false }) {
    reachKeys(leaveFocus);
    return null;
  },
  async frame(_search, { onlyIfDue = false }) {
    releaseWebviews(); // In case an abandoned call has left them held.
    if (hasCallbacks && (!onlyIfDue || isFrameDue())) await nextFrame();
    return { changed: hasChanged(), isBeingReplaced: isBeingReplaced() };
  },
  async change(_search, { within }) {
    await nextChange(within);
    return null;
  },
  timer: (_search, { delay }) => new Promise((resolve) => setTimeout(resolve, delay, null)),
  expectExplorerRefresh,
  catchHoverTimers,
  endHoverDelay,
  renderedLine: async (search, { line }) => readRenderedLine(await resolve(search), line),
  snapshot: takeSnapshot,
  outline: (_search, { kinds }) => readOutline(kinds),
  webviewOutline: readWebviewOutline,
  record: (_search, args) => record(args),
  recordWebview: (_search, { token }) => recordWebview(token),
  announcements: latestAnnouncements,
  watchTerminal: async (search) => watchTerminal(await resolve(search)),
  terminalState: (_search, { id }) => terminalState(id),
  restored() {
    const restored = isMarked(structure.restoredMark);
    if (restored && !followsNotifications) {
      countToasts();
      followAnnouncements();
      followsNotifications = true;
    }
    return restored && !isBetween(structure.contributionMarks);
  },
  terminalsRestored: () => !isBetween(structure.terminalMarks),
};

async function runOperation<Op extends Operation>({ op, args }: Request<Op>, search: Search): Promise<Outcome<Op>> {
  const outcome: Outcome<Op> = { resolvedNodes: search.resolvedNodes };
  try {
    outcome.result = await handlers[op](search, args);
  } catch (error) {
    if (!(error instanceof Blocked)) throw error;
    outcome.obstacle = error.obstacle;
  }
  const dialog = openDialog();
  if (!dialog) return outcome;
  const isInside = search.resolvedNodes.some((resolved) => isInDialog(nodeNamed(resolved?.node)));
  return { ...outcome, dialog: describe(dialog), isInDialog: isInside };
}

/** A hash that tells whether the answer has changed. It omits node names: scrolling gives the same rows other nodes. */
function digestOf({ result, obstacle }: Outcome): number {
  const text = JSON.stringify([result, obstacle], (key, value: unknown) => (key === 'node' ? undefined : value));
  let digest = 0;
  for (let index = 0; index < text.length; index++) digest = (Math.imul(digest, 31) + text.charCodeAt(index)) | 0;
  return digest;
}

/**
 * Runs a request. With `wait`, it runs the operation again after each change, until the answer differs from the last.
 */
async function answer(request: Request, elements: Element[]): Promise<Answer> {
  const page = (): Answer['page'] => ({
    id: pageId,
    age: workbenchWindow().performance.now(),
    ...unloading(),
    toastPause: toastPause(),
    hasWebviews: hasWebviews(),
  });
  if (request.page !== undefined && (request.page !== pageId || page().leaving))
    return { page: page(), digest: 0, quiet: false };

  const startedAt = performance.now();
  const search: Search = { path: request.path, elements, deadline: startedAt + request.timeLeft, resolvedNodes: [] };
  const { wait } = request;
  for (let quietFor = 0; ;) {
    const outcome = await runOperation(request, search);
    const digest = digestOf(outcome);
    const quiet = quietFor >= quietAfter || !hasCallbacks;
    const sliceLeft = startedAt + (wait?.slice ?? 0) - performance.now();
    if (digest !== wait?.digest || sliceLeft <= 0 || (quiet && wait.untilQuiet) || !hasCallbacks)
      return { page: page(), outcome, digest, quiet };
    const pause = Math.min(pollInterval, sliceLeft);
    quietFor = (await nextChange(pause)) ? 0 : quietFor + pause;
  }
}

/** Installs the engine in this window. Requests and answers travel as JSON text, which WebDriver carries fastest. */
export function install(
  given: Structure,
): (request: string, ...elements: Element[]) => Promise<[string, ...Element[]]> {
  Object.assign(structure, given);
  if (isFloating()) acceptNodesOfOpener();
  listenForClicks();
  if (window === top) {
    spellOutLoggedObjects();
    watchPendingWork();
  } else {
    watchMessages();
  }
  watchUnloading();
  return async (request, ...elements) => {
    foundElements = [];
    const text = JSON.stringify(await answer(JSON.parse(request) as Request, elements));
    return [text, ...foundElements.splice(0)];
  };
}
