// The surroundings that a fixture is rendered in.
import type { FixtureOptions } from './fixture-api';
import { stageSize, type Theme } from './protocol';

export interface Frame {
  /** What the picture shows: the container, with a margin for outlines and shadows. */
  element: HTMLElement;
  container: HTMLElement;
  /** Catches up with styles that have been imported, and sizes that have changed. */
  refresh(): Promise<void>;
  remove(): void;
}

const margin = 8;
const viewports = {
  mobile: { width: 390, height: 844 },
  tablet: { width: 768, height: 1024 },
  desktop: { width: 1440, height: 900 },
};
const pageStyles = 'head > style:not(#extest-theme), head > link[rel=stylesheet]';

/** Gives a document the CSS variables, default styles and body classes that VS Code gives a webview. */
export function applyTheme(page: Document, { variables, defaultStyles, classes, data }: Theme): void {
  const style =
    page.getElementById('extest-theme') ??
    page.head.insertBefore(Object.assign(page.createElement('style'), { id: 'extest-theme' }), page.head.firstChild);
  const text = `:root { ${variables} }\n${defaultStyles}\nhtml > body { margin: 0; padding: 0; }`;
  if (style.textContent !== text) style.textContent = text;
  applyBodyTheme(page.body, { classes, data });
}

function applyBodyTheme(body: HTMLElement, { classes, data }: Pick<Theme, 'classes' | 'data'>): void {
  body.classList.remove(...[...body.classList].filter((name) => name.startsWith('vscode-')));
  body.classList.add(...classes);
  Object.assign(body.dataset, data);
}

function styleOf(textContent: string): HTMLStyleElement {
  return Object.assign(document.createElement('style'), { textContent });
}

/** Copies a style or link element. CSS-in-JS libraries add rules to an empty element, which a clone would lose. */
function copyOf(original: Element): HTMLElement {
  if (!(original instanceof HTMLStyleElement) || original.textContent) return original.cloneNode(true) as HTMLElement;
  return styleOf([...(original.sheet?.cssRules ?? [])].map(({ cssText }) => cssText).join('\n'));
}

function untilLoaded(elements: readonly Element[]): Promise<unknown> {
  const links = elements.filter((element) => element.localName === 'link');
  return Promise.all(
    links.map(
      (link) => new Promise((resolve) => ['load', 'error'].forEach((event) => link.addEventListener(event, resolve))),
    ),
  );
}

/**
 * Returns a function that copies the page's styles into `holder`. Vite puts imported styles into the page's head, from
 * where they reach neither a shadow root nor a frame.
 */
function styleMirror(holder: HTMLElement): () => Promise<unknown> {
  let mirrored = '';
  return () => {
    const copies = [...document.querySelectorAll(pageStyles)].map(copyOf);
    const current = copies.map(({ outerHTML }) => outerHTML).join();
    if (current === mirrored) return Promise.resolve();
    mirrored = current;
    holder.replaceChildren(...copies);
    return untilLoaded(copies);
  };
}

function sizeOf({ width, height, displayMode }: FixtureOptions): { width?: number; height?: number } {
  const [viewport] = displayMode?.type === 'page' ? displayMode.viewports : [];
  const page = typeof viewport === 'string' ? viewports[viewport] : viewport;
  return { width: width ?? page?.width, height: height ?? page?.height };
}

function backgroundOf({ background = 'editor' }: FixtureOptions): string {
  const part = ['dark', 'light'].includes(background) ? 'editor' : background;
  return ['editor', 'sideBar', 'panel'].includes(part)
    ? `var(--vscode-${part}-background, var(--vscode-editor-background))`
    : part;
}

function isolate(
  element: HTMLElement,
  isolation: FixtureOptions['isolation'],
  theme: Theme,
): { root: Document | ShadowRoot; body: HTMLElement; iframe?: HTMLIFrameElement } {
  if (isolation === 'none') return { root: document, body: element };
  if (isolation === 'iframe') {
    const iframe = element.appendChild(document.createElement('iframe'));
    iframe.style.cssText = 'display: block; border: 0';
    const page = iframe.contentDocument as Document;
    // A new frame is in quirks mode.
    page.open().writeln('<!doctype html>');
    page.close();
    applyTheme(page, theme);
    Object.assign(page.defaultView as Window, { acquireVsCodeApi: Reflect.get(window, 'acquireVsCodeApi') as unknown });
    return { root: page, body: page.body, iframe };
  }
  if (isolation !== undefined && isolation !== 'shadow-dom')
    throw new TypeError(`There is no isolation "${String(isolation)}". There are: shadow-dom, iframe, none.`);
  // With a body of its own, rules such as `body.vscode-dark button` hold in a shadow root too.
  const root = element.attachShadow({ mode: 'open' });
  const body = document.createElement('body');
  root.append(styleOf(theme.defaultStyles), body);
  applyBodyTheme(body, theme);
  body.style.cssText = 'margin: 0; padding: 0';
  return { root, body };
}

/**
 * Moves an element back to the top left corner, where its screenshot is taken, if the page's styles have displaced it.
 * Returns whether they had.
 */
function keepInCorner(element: HTMLElement): boolean {
  const offset = (): [number, number] => {
    const { x, y } = element.getBoundingClientRect();
    const { scrollX, scrollY } = element.ownerDocument.defaultView as Window;
    return [x + scrollX, y + scrollY];
  };
  if (offset().every((distance) => distance === 0)) return false;
  const set = (rules: Record<string, string>): void =>
    Object.entries(rules).forEach(([name, value]) => element.style.setProperty(name, value, 'important'));
  set({ position: 'absolute', margin: '0', left: '0', top: '0' });
  // If the body is positioned, `left` and `top` are relative to it, so subtract the remaining offset.
  const [x, y] = offset();
  set({ left: `${-x}px`, top: `${-y}px` });
  return true;
}

export async function buildFrame(options: FixtureOptions, theme: Theme): Promise<Frame> {
  const { width, height } = sizeOf(options);
  const element = document.body.appendChild(document.createElement('div'));
  // Containment keeps what has a fixed position within the picture.
  element.style.cssText = `width: fit-content; padding: ${margin}px; contain: layout; background: ${backgroundOf(options)}`;
  const { root, body, iframe } = isolate(element, options.isolation, theme);
  const container = body.ownerDocument.createElement('div');
  const copies = body.ownerDocument.createElement('div');
  const across = width ? `width: ${width}px` : `width: max-content; max-width: ${stageSize.width - 2 * margin}px`;
  container.style.cssText = `display: flow-root; position: relative; ${across}; ${height ? `height: ${height}px` : ''}`;
  copies.hidden = true;

  const { styles = [] } = options;
  const own = styles.flatMap((style): HTMLElement | [] => {
    if (style.type === 'url')
      return Object.assign(document.createElement('link'), { rel: 'stylesheet', href: style.href });
    return styleOf(
      style.type === 'css' ? style.content : [...style.sheet.cssRules].map(({ cssText }) => cssText).join('\n'),
    );
  });
  body.append(copies, ...own, container);
  const mirror = root === document ? undefined : styleMirror(copies);
  const refresh = async (): Promise<void> => {
    await mirror?.();
    // A page rule that has displaced the outer element gives the container a margin too.
    if (keepInCorner(element)) container.style.setProperty('margin', '0', 'important');
    if (iframe) keepInCorner(container);
    if (iframe) Object.assign(iframe, { width: container.offsetWidth, height: container.offsetHeight });
  };
  await Promise.all([untilLoaded(own), refresh()]);
  if (iframe) Object.assign(iframe, { width: width ?? stageSize.width, height: height ?? stageSize.height });
  return { element, container, refresh, remove: () => element.remove() };
}
