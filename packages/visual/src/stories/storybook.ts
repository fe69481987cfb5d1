import { existsSync } from 'node:fs';
import type { Server } from 'node:http';
import path from 'node:path';
import { sourceOfCall } from '@extest-ui/page-objects/capture';
import { SetupError } from '@extest-ui/setup';
import { responseTimeoutFor, type ScreenshotBrowser } from '../screenshot-browser';
import type { Shot } from '../compare/check';
import { provideThemes } from '../fixtures/themes';
import type { VisualContext } from '../options';
import type { Theme } from '../page/protocol';
import { freezePage } from '../page/freeze';
import type { Batch, RenderedSubject } from '../subject';
import { serveFolder } from './folder-server';
import { boxesOf, untilRendered, applyStoryTheme } from './in-story';

interface IndexEntry {
  type: string;
  id: string;
  title: string;
  importPath: string;
  tags?: string[];
}

export class Storybook {
  /** Its folder among the baselines. Runs with different themes or globals keep theirs apart. */
  readonly group: string;

  private constructor(
    private readonly url: URL,
    private readonly options: VisualContext['options'],
    private readonly theme: Theme | undefined,
    private readonly server?: Server,
  ) {
    this.group = [
      'stories',
      ...(options.storyTheme ? [`vscode-${options.storyTheme}`] : []),
      ...Object.entries(options.storyGlobals)
        .map((pair) => pair.join('='))
        .sort(),
    ].join('.');
  }

  static async open(place: string, context: VisualContext): Promise<Storybook> {
    const { options } = context;
    const theme = async (): Promise<Theme | undefined> =>
      options.storyTheme && (await provideThemes(context))[options.storyTheme];
    if (/^https?:/i.test(place)) {
      const url = new URL(place);
      url.pathname = url.pathname.replace(/\/?((index|iframe)\.html)?$/, '/');
      return new Storybook(url, options, await theme());
    }
    if (!['index.json', 'iframe.html'].every((name) => existsSync(path.join(place, name))))
      throw new SetupError(`${place} is not a built Storybook: it has no index.json and iframe.html.`, [
        '"storybook build" makes one, in storybook-static.',
      ]);
    const wanted = await theme();
    const { url, server } = await serveFolder(place);
    return new Storybook(new URL(url), options, wanted, server);
  }

  async list(browser: ScreenshotBrowser): Promise<Batch[]> {
    // The browser fetches the index, so that the request takes the same network route as the stories.
    await browser.open(new URL('iframe.html', this.url).href, this.options.storySize);
    const entries = await browser.evaluate(
      () =>
        fetch('index.json')
          .then(async (answer) => ((await answer.json()) as { entries?: Record<string, IndexEntry> }).entries)
          .catch(() => undefined),
      [],
    );
    if (!entries)
      throw new SetupError(
        `${this.url.origin}${this.url.pathname}index.json is not the story index of Storybook 7 or later.`,
      );
    const batches = new Map<string, Batch>();
    for (const { id, title, importPath, tags = [] } of Object.values(entries).filter(({ type }) => type === 'story')) {
      const batch = batches.get(title) ?? { title, file: path.resolve(this.options.project, importPath), subjects: [] };
      batch.subjects.push({ id, names: [this.group, id], labels: tags, show: (any) => this.#show(any, id) });
      batches.set(title, batch);
    }
    return [...batches.values()];
  }

  close(): void {
    this.server?.close().closeAllConnections();
  }

  async #show(browser: ScreenshotBrowser, id: string): Promise<RenderedSubject> {
    const { storySize, narrowStorySize, storyGlobals, renderTimeout } = this.options;
    const globals = Object.entries(storyGlobals)
      .map((pair) => pair.join(':'))
      .join(';');
    await browser.open(
      new URL(`iframe.html?${String(new URLSearchParams({ id, viewMode: 'story', globals }))}`, this.url).href,
      id.endsWith('-200') ? narrowStorySize : storySize,
      this.theme && sourceOfCall(applyStoryTheme, [this.theme]),
    );
    const { thrown, settings: { tolerance, mask = [] } = {} } = await browser.evaluate(
      untilRendered,
      [renderTimeout],
      responseTimeoutFor(renderTimeout),
    );
    if (thrown)
      throw Object.assign(new Error(), thrown, {
        stack: thrown.stack.includes(thrown.message) ? thrown.stack : `${thrown.name}: ${thrown.message}`,
      });
    return {
      tolerance,
      messages: [],
      async capture(): Promise<Shot> {
        await browser.evaluate(freezePage, []);
        return { masks: mask.length > 0 ? await browser.evaluate(boxesOf, [mask]) : [], png: await browser.capture() };
      },
      end: () => Promise.resolve(undefined),
    };
  }
}
