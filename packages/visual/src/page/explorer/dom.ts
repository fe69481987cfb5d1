import { routes, type Stage, type StageWindow } from '../protocol';

type Child = Node | string | false | undefined;

/** Makes an element. Texts stay text. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

/** A frame with the stage in it. `use` is called again each time that Vite reloads it. */
export function stageFrame(title: string, use: (stage: Stage) => unknown): HTMLIFrameElement {
  const frame = make('iframe', { title, src: routes.stage });
  frame.addEventListener('load', () => {
    const { stage } = frame.contentWindow as unknown as Partial<StageWindow>;
    if (stage) use(stage);
  });
  return frame;
}
