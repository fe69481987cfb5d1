// The recorder's toolbar. It uses inline styles, as the workbench's content security policy allows no other kind.
import type { PickMode } from './gestures';

export type Choice = NonNullable<PickMode> | 'stop';

export interface Toolbar {
  element: Element;
  /** Which of its buttons lies on an event's path. */
  choiceAt(path: readonly Element[]): Choice | undefined;
  show(mode: PickMode, note: string): void;
  /** Moves the toolbar from the bottom of the window to the top, or back. */
  move(): void;
}

const labels: Record<Choice, string> = { assert: 'Assert', locate: 'Locate', stop: 'Stop' };
const prompts = { assert: 'Click the thing to assert on.', locate: 'Click the thing to see its expression.' };

function make(parent: Element, tag: string, text: string, css: string): HTMLElement {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  element.style.cssText = css;
  return element;
}

export function addToolbar(): Toolbar {
  // The middle of the status bar is mostly empty. In the title bar, the toolbar would cover a part of each input box.
  const bar = make(
    document.body,
    'div',
    '',
    `position: fixed; z-index: 100000; bottom: 0; left: calc(50% - 200px); width: 400px; box-sizing: border-box; display: flex;
    gap: 6px; align-items: center; padding: 2px 4px 2px 10px; border-radius: 6px; background: #202020; color: #eee;
    font: 12px/18px system-ui, sans-serif; white-space: nowrap; user-select: none; -webkit-app-region: no-drag`,
  );
  bar.id = 'extest-recorder';
  make(bar, 'span', '●', 'color: #f14c4c');
  const status = make(bar, 'span', '', 'flex: 1; overflow: hidden; text-overflow: ellipsis');
  const buttons = (Object.keys(labels) as Choice[]).map((choice) => {
    const button = make(
      bar,
      'button',
      labels[choice],
      'border: 0; border-radius: 4px; padding: 0 8px; color: inherit; font: inherit; cursor: pointer',
    );
    button.tabIndex = -1;
    return { choice, button };
  });
  return {
    element: bar,
    choiceAt: (path) => buttons.find(({ button }) => path.includes(button))?.choice,
    move(): void {
      Object.assign(bar.style, bar.style.top ? { top: '', bottom: '0' } : { top: '0', bottom: '' });
    },
    show(mode, note): void {
      const text = mode ? prompts[mode] : note || 'Recording';
      if (status.textContent !== text) status.title = status.textContent = text;
      for (const { choice, button } of buttons) button.style.background = choice === mode ? '#0078d4' : '#3c3c3c';
    },
  };
}
