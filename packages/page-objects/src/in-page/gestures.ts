// Turns the events of a window into gestures. It serves the workbench, and a webview's content from its outer frame.
import { isSecret } from './accessible';
import type { Gesture } from './protocol';
import { textInField } from './webview-outline';

export type PickMode = 'assert' | 'locate' | undefined;

export interface Listener {
  /** While a pick mode is set, a press only picks an element, and is kept from the page. */
  pickMode: () => PickMode;
  onGesture: (gesture: Gesture, path: Element[]) => void;
}

const mouseEvents = [
  'pointerdown',
  'mousedown',
  'pointerup',
  'mouseup',
  'click',
  'auxclick',
  'dblclick',
  'contextmenu',
];
/** In px. A hand that clicks moves less. */
const dragDistance = 6;
/** How long the window gets to react to a click before it is read, in ms. */
const reactionTime = 80;

function pathOf(event: Event): Element[] {
  return event
    .composedPath()
    .filter((target): target is Element => (target as Partial<Node>).nodeType === Node.ELEMENT_NODE);
}

function keyGesture(event: KeyboardEvent): Gesture | undefined {
  const { key, code, ctrlKey, altKey, metaKey, shiftKey } = event;
  if (/^(Shift|Control|Alt|AltGraph|Meta|CapsLock|NumLock|Dead)$/.test(key)) return undefined;
  const isCharacter = [...key].length === 1;
  // Windows reports AltGr as Ctrl and Alt, and on macOS, Alt alone gives further characters.
  const altTypes = event.getModifierState('AltGraph') || (!ctrlKey && !metaKey && navigator.userAgent.includes('Mac'));
  if (isCharacter && (altTypes || !(ctrlKey || altKey || metaKey))) return { type: 'key', key, modifiers: [] };
  const held = { CONTROL: ctrlKey, COMMAND: metaKey, ALT: altKey, SHIFT: shiftKey };
  const modifiers = Object.entries(held).flatMap(([name, isHeld]) => (isHeld ? name : []));
  const unshifted = /^Digit(\d)$/.exec(code)?.[1] ?? key.toLowerCase();
  return { type: 'key', key: isCharacter ? unshifted : key, modifiers };
}

export function listenForGestures(view: Window, { pickMode, onGesture }: Listener): void {
  let pressedAt: { x: number; y: number } | undefined;
  let dueRelease: (() => void) | undefined;
  let isPicking = false;
  let textBefore: string | null = null;
  const tell = (gesture: Gesture, event: Event): void => {
    dueRelease?.();
    onGesture(gesture, pathOf(event));
  };
  const on = <Type extends keyof WindowEventMap>(type: Type, handle: (event: WindowEventMap[Type]) => void): void =>
    view.addEventListener(type, (event) => event.isTrusted && handle(event), { capture: true });

  for (const type of mouseEvents)
    on(type as 'click', (event) => {
      const mode = pickMode();
      if (type === 'pointerdown') isPicking = mode !== undefined;
      // A click caused by a key has a `detail` of 0, and is let through.
      if (!isPicking || (type === 'click' && event.detail === 0)) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      if (type === 'pointerdown' && mode) tell({ type: mode }, event);
    });
  on('pointerdown', (event) => {
    const { clientX: x, clientY: y, button, ctrlKey, metaKey, shiftKey, altKey } = event;
    pressedAt = { x, y };
    tell({ type: 'press', button, hasModifier: ctrlKey || metaKey || shiftKey || altKey }, event);
  });
  on('pointerup', (event) => {
    if (!pressedAt) return;
    const hasMoved = Math.hypot(event.clientX - pressedAt.x, event.clientY - pressedAt.y) > dragDistance;
    const path = pathOf(event);
    pressedAt = undefined;
    const timer = setTimeout(() => dueRelease?.(), reactionTime);
    dueRelease = (): void => {
      clearTimeout(timer);
      dueRelease = undefined;
      onGesture({ type: 'release', hasMoved }, path);
    };
  });
  on('drop', (event) => tell({ type: 'drop' }, event));
  on('paste', (event) => tell({ type: 'paste' }, event));
  on('keydown', (event) => {
    const gesture = keyGesture(event);
    const [target] = pathOf(event);
    const wouldTell = target && isSecret(target) && !/^(Enter|Escape|Tab)$/.test(event.key);
    if (gesture && !wouldTell) tell(gesture, event);
  });
  on('beforeinput', (event) => void (textBefore = textInField(pathOf(event)[0] as Element)));
  on('input', (event) => {
    const field = pathOf(event)[0] as Element;
    const value = textInField(field);
    if (field.localName === 'select')
      tell({ type: 'choose', option: (field as HTMLSelectElement).selectedOptions[0]?.text ?? '' }, event);
    else if (value !== null || isSecret(field))
      tell({ type: 'fill', before: value === null ? null : textBefore, value }, event);
  });
  // Mark password fields early: a "show password" button may be pressed before the first key.
  on('pointerover', () => view.document.querySelectorAll('input').forEach(isSecret));
}
