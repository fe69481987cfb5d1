// The page that renders one fixture at a time. The build bundles it, and the server puts the themes before it.
import { catalogueOf, type Entry } from './catalogue';
import { Mounted } from './mounted';
import { describeThrown, type Listed, type Outcome, type Stage, type Still, type Themes } from './protocol';

declare const extestThemes: Themes;

const entries = new Map<string, Entry>();
let mounted: Mounted | undefined;

function mount(id: string): Mounted {
  const entry = entries.get(id);
  if (!entry) throw new Error(`There is no fixture "${id}" any more. Does its name change from one load to the next?`);
  return (mounted = new Mounted(entry));
}

const stage: Stage = {
  async list({ url, names }): Promise<Listed[]> {
    const found = catalogueOf((await import(url)) as object, names);
    for (const entry of found) entries.set(entry.listed.id, entry);
    return found.map(({ listed }) => listed);
  },

  show(id, view, timeout): Promise<Still> {
    const fixture = mount(id);
    let timer: ReturnType<typeof setTimeout>;
    return new Promise<Still>((resolve, reject) => {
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
        .then(() => fixture.still())
        .then(resolve, reject);
    }).finally(() => clearTimeout(timer));
  },

  still: () => (mounted as Mounted).still(),
  clear: () => (mounted as Mounted).dispose(),

  async play(id, view, watcher): Promise<void> {
    const fixture = mount(id);
    const tell = (): void =>
      watcher({
        area: fixture.area,
        messages: fixture.messages,
        error: fixture.uncaught === undefined ? undefined : describeThrown(fixture.uncaught),
      });
    fixture.onChange = tell;
    await fixture.render(extestThemes, view);
    const refresh = (): void => void fixture.frame.refresh().then(tell);
    // Vite replaces a style that has been edited with no reload.
    new MutationObserver(refresh).observe(document.head, { childList: true, subtree: true, characterData: true });
    new ResizeObserver(refresh).observe(fixture.frame.container);
    refresh();
  },
};

/** A module may take this as it is loaded, and keep it for all its fixtures. */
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
