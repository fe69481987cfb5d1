// These are sent to Storybook's preview as source.
import type { Box } from '../compare/pixels';
import type { ScreenshotSettings } from '../page/fixture-api';
import type { Theme, Thrown } from '../page/protocol';

interface Preview {
  __STORYBOOK_ADDONS_CHANNEL__?: { last(event: string): unknown[] | undefined };
  __STORYBOOK_PREVIEW__?: {
    currentRender?: { phase?: string; story?: { parameters?: { screenshot?: ScreenshotSettings } } };
  };
}

/** Gives the page what VS Code gives a webview, once it is parsed and before its modules run. */
export function applyStoryTheme({ variables, defaultStyles, classes, data }: Theme): void {
  if (window !== top) return;
  const apply = (): void => {
    const textContent = `:root { ${variables} }\n${defaultStyles}\nhtml { background: var(--vscode-editor-background); }`;
    document.head.prepend(Object.assign(document.createElement('style'), { textContent }));
    document.body.classList.add(...classes);
    Object.assign(document.body.dataset, data);
  };
  document.addEventListener('readystatechange', apply, { once: true });
}

/** Waits until the story has been rendered and played. */
export async function untilRendered(limit: number): Promise<{ thrown?: Thrown; settings?: ScreenshotSettings }> {
  const failures = [
    'configError',
    'storyMissing',
    'storyErrored',
    'storyThrewException',
    'playFunctionThrewException',
    'unhandledErrorsWhilePlaying',
  ];
  const nextFrame = (): Promise<unknown> => new Promise(requestAnimationFrame);
  for (const deadline = Date.now() + (limit || Infinity); Date.now() < deadline; await nextFrame()) {
    const { __STORYBOOK_ADDONS_CHANNEL__: channel, __STORYBOOK_PREVIEW__: preview } = window as Preview;
    const event = failures.find((name) => channel?.last(name));
    if (event) {
      const {
        name = 'Error',
        title,
        message = title ?? event,
        stack = '',
      } = Object(channel?.last(event)?.flat()[0]) as Partial<Thrown & { title: string }>;
      return { thrown: { name, message, stack } };
    }
    const { phase = '', story } = preview?.currentRender ?? {};
    if (['completed', 'finished'].includes(phase))
      return nextFrame()
        .then(nextFrame)
        .then(() => ({ settings: { ...story?.parameters?.screenshot } }));
  }
  return { thrown: { name: 'Error', message: `The story has not been rendered after ${limit / 1000} s.`, stack: '' } };
}

export function boxesOf(selectors: readonly string[]): Box[] {
  return selectors.flatMap((selector) =>
    [...document.querySelectorAll(selector)].map((element) => element.getBoundingClientRect().toJSON() as Box),
  );
}
