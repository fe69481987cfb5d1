import { Key } from 'selenium-webdriver';
import { type Command, Name } from 'selenium-webdriver/lib/command';

/** Each modifier with its bit in a DevTools input event. */
const modifierBits = new Map<string, number>([
  [Key.ALT, 1],
  [Key.CONTROL, 2],
  [Key.META, 4],
  [Key.SHIFT, 8],
]);

interface Sequence {
  actions: { type: string; value?: string }[];
}

export function isModifier(key: string): boolean {
  return modifierBits.has(key);
}

/**
 * The modifiers that WebDriver is holding down. They stay down from one request to the next, whether a test means
 * to Ctrl-click or has merely forgotten to let go.
 */
export class HeldKeys {
  readonly #keys = new Set<string>();

  get keys(): string[] {
    return [...this.#keys];
  }

  get bits(): number {
    return this.keys.reduce((bits, key) => bits | (modifierBits.get(key) ?? 0), 0);
  }

  follow(command: Command): void {
    if (command.getName() === Name.CLEAR_ACTIONS) this.#keys.clear();
    if (command.getName() !== Name.ACTIONS) return;
    for (const { type, value = '' } of (command.getParameter('actions') as Sequence[]).flatMap(
      ({ actions }) => actions,
    )) {
      if (type === 'keyDown' && isModifier(value)) this.#keys.add(value);
      if (type === 'keyUp') this.#keys.delete(value);
    }
  }
}
