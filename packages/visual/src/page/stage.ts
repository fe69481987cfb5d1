// The script of the stage: the browser page that renders one fixture at a time. The build bundles it, and the server
// prepends the definition of `extestThemes`.
import { catalogueOf, type Entry } from './catalogue';
import { MountedFixture } from './mounted';
import { describeThrown, type FixtureInfo, type Outcome, type Stage, type CaptureInfo, type Themes } from './protocol';

declare const extestThemes: Themes;

const entries = new Map<string, Entry>();
let mounted: MountedFixture | undefined;

function mount(id: string): MountedFixture {
  const entry = entries.get(id);
  if (!entry) throw new Error(`There is no fixture "${id}" any more. Does its name change from one load to the next?`);
  return (mounted = new MountedFixture(entry));
}

const stage: Stage = {
  async list({ url, names }): Promise<FixtureInfo[]> {
    const found = catalogueOf((await import(url)) as object, names);
    for (const entry of found) entries.set(entry.listed.id, entry);
    return found.map(({ listed }) => listed);
  },

  show(id, view, timeout): Promise<CaptureInfo> {
    const fixture = mount(id);
    let timer: ReturnType<typeof setTimeout>;
    return new Promise<CaptureInfo>((resolve, reject) => {
      if (timeout)
        timer = setTimeout(
          () =>
            reject(
              (fixture.uncaught as Error | undefined) ??
                new Error(`It has not finished rendering after ${timeout / 1000} s.`),
            ),
          timeout,
        );
      fixture
        .render(extestThemes, view)
        .then(() => fixture.prepareCapture())
        .then(resolve, reject);
    }).finally(() => clearTimeout(timer));
  },

  prepareCapture: () => (mounted as MountedFixture).prepareCapture(),
  clear: () => (mounted as MountedFixture).dispose(),

  async play(id, view, watcher): Promise<void> {
    const fixture = mount(id);
    const notify = (): void =>
      watcher({
        area: fixture.area,
        messages: fixture.messages,
        error: fixture.uncaught === undefined ? undefined : describeThrown(fixture.uncaught),
      });
    fixture.onChange = notify;
    await fixture.render(extestThemes, view);
    const refresh = (): void => void fixture.frame.refresh().then(notify);
    // Vite replaces a style that has been edited with no reload.
    new MutationObserver(refresh).observe(document.head, { childList: true, subtree: true, characterData: true });
    new ResizeObserver(refresh).observe(fixture.frame.container);
    refresh();
  },
};

/** What `acquireVsCodeApi()` returns. A module may keep it across fixtures, so it always acts on the current one. */
const vsCodeApi = {
  postMessage(message: unknown): void {
    // As in VS Code, what cannot be copied is an error, and later changes do not count.
    mounted?.messages.push(structuredClone(message));
    mounted?.onChange?.();
  },
  getState: (): unknown => mounted?.state,
  setState: (state: unknown): unknown => (mounted ? (mounted.state = state) : state),
};

function callStage(method: keyof Stage, args: unknown[]): Promise<Outcome> {
  const calling = Promise.resolve().then(() => (stage[method] as (...given: unknown[]) => unknown)(...args));
  return calling.then(
    (value) => ({ value }),
    (error: unknown) => ({ thrown: describeThrown(error) }),
  );
}

Object.assign(window, { stage, callStage, acquireVsCodeApi: () => vsCodeApi });
