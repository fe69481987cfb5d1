import type { Box } from '../compare/pixels';
import type { Entry } from './catalogue';
import type { RenderResult } from './fixture-api';
import { applyTheme, buildFrame, type Frame } from './frame';
import { snapshotPage } from './leftovers';
import type { Stage, CaptureInfo, Themes, ViewOverrides } from './protocol';
import { freezePage, unfreezePage } from './freeze';

const nextFrame = (): Promise<unknown> => new Promise(requestAnimationFrame);

/** One fixture, from its rendering to its disposal. */
export class MountedFixture {
  readonly messages: unknown[] = [];
  /** What `acquireVsCodeApi().setState` was last given. */
  state: unknown;
  /** The first error that nothing has caught. */
  uncaught: unknown;
  onChange: (() => void) | undefined;
  #frame: Frame | undefined;
  #result: RenderResult | void = undefined;
  #changes: ReturnType<typeof snapshotPage> | undefined;
  readonly #ending = new AbortController();

  constructor(private readonly entry: Entry) {}

  get frame(): Frame {
    return this.#frame as Frame;
  }

  get area(): Box {
    const { width = 0, height = 0 } = this.#frame?.element.getBoundingClientRect() ?? {};
    return { x: 0, y: 0, width: Math.ceil(width), height: Math.ceil(height) };
  }

  async render(themes: Themes, view: ViewOverrides): Promise<void> {
    const { options, listed } = this.entry;
    const { signal } = this.#ending;
    const { messages } = this;
    const { theme = listed.theme, width = options.width } = view;
    const fail = (error: unknown): void => {
      this.uncaught ??= error;
      this.onChange?.();
    };
    // A "ResizeObserver loop" error is ignored: it only says that a layout has taken two frames.
    addEventListener(
      'error',
      ({ error, message }) => message.startsWith('ResizeObserver loop') || fail(error ?? message),
      { signal },
    );
    addEventListener('unhandledrejection', ({ reason }) => fail(reason ?? 'A promise was rejected.'), { signal });

    applyTheme(document, themes[theme]);
    this.#changes = snapshotPage();
    this.#frame = await buildFrame({ ...options, width }, themes[theme]);
    const props = Object.fromEntries((options.properties ?? []).map(({ name, defaultValue }) => [name, defaultValue]));
    this.#result = await options.render(this.#frame.container, { signal, theme, messages, props });
    await this.#result?.ready;
    await this.#frame.refresh();
    await nextFrame().then(nextFrame);
  }

  async prepareCapture(): Promise<CaptureInfo> {
    const { container, element } = this.frame;
    await this.frame.refresh();
    for (const page of new Set([document, container.ownerDocument])) await freezePage(page);
    if (this.uncaught !== undefined) throw this.uncaught as Error;
    if (container.offsetWidth * container.offsetHeight === 0)
      throw new Error(
        'It has drawn nothing that takes up room. If its content is positioned, give the fixture a width and a height.',
      );
    scrollTo(0, 0);
    const { x: left = 0, y: top = 0 } = element.querySelector(':scope > iframe')?.getBoundingClientRect() ?? {};
    const masks = (this.entry.options.screenshot?.mask ?? [])
      .flatMap((selector) => [...container.querySelectorAll(selector)].map((each) => each.getBoundingClientRect()))
      .map(({ x, y, width, height }) => ({ x: x + left, y: y + top, width, height }));
    return { area: this.area, masks, messages: this.messages };
  }

  async dispose(): ReturnType<Stage['clear']> {
    this.#ending.abort();
    await this.#result?.dispose?.();
    this.#frame?.remove();
    unfreezePage();
    return this.#changes?.() ?? { leftovers: [], isClean: false };
  }
}
