// Collects what a person does, until the engine polls for it. Webviews forward their events here at once, since a click
// may well close the webview that it was made in.
import { describe, structure } from './dom';
import { listenForGestures, type PickMode } from './gestures';
import { nameOf } from './nodes';
import type { Gesture, Operations, RecordedEvent, OutlineNode, OutlineKind } from './protocol';
import { addToolbar } from './recorder-toolbar';
import { readOutline } from './outline';
import { isShown } from './visibility';
import { describeElement, isControl, webviewContent } from './webview-outline';

/** What a webview's outer frame sends through its port. It gets the pick mode in return. */
interface WebviewGesture {
  gesture: Gesture;
  thing: OutlineNode;
}

interface RecordedWebview {
  port: MessagePort;
  /** The last outline in which the webview showed. A click's message may arrive after the click has closed it. */
  outline: OutlineNode[];
}

function webviewFrames(): HTMLIFrameElement[] {
  return [...document.querySelectorAll<HTMLIFrameElement>(structure.webviewFrame)];
}

class Recording {
  readonly #events: RecordedEvent[] = [];
  readonly #toolbar = addToolbar();
  readonly #webviews = new Map<Element, RecordedWebview>();
  #pickMode: PickMode;
  #note = '';
  #wake: (() => void) | undefined;

  constructor(
    private readonly kinds: readonly OutlineKind[],
    token: string,
  ) {
    // These come before our other listeners. The workbench must not see toolbar clicks, or a menu or input would close.
    for (const type of ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click', 'dblclick'])
      window.addEventListener(type, (event) => this.#takeIfOnToolbar(event), { capture: true });
    listenForGestures(window, {
      pickMode: () => this.#pickMode,
      onGesture: (gesture, [hit]) => this.#add(gesture, hit),
    });
    window.addEventListener('message', ({ data, source, ports: [port] }) => {
      const frame = data === token ? webviewFrames().find(({ contentWindow }) => contentWindow === source) : undefined;
      if (frame && port) this.#listenTo(frame, port);
    });
  }

  async take(note: string, within: number): Promise<Operations['record']['result']> {
    this.#toolbar.show(this.#pickMode, (this.#note = note));
    if (this.#events.length === 0) await new Promise<void>((resolve) => setTimeout((this.#wake = resolve), within));
    for (const [frame, webview] of this.#webviews) if (isShown(frame)) webview.outline = readOutline(this.kinds, frame);
    const unrecorded = webviewFrames().filter((frame) => !this.#webviews.has(frame));
    return { events: this.#events.splice(0), unrecorded: unrecorded.map(nameOf) };
  }

  #listenTo(frame: Element, port: MessagePort): void {
    const webview = { port, outline: readOutline(this.kinds, frame) };
    this.#webviews.set(frame, webview);
    frame.addEventListener('load', () => this.#webviews.delete(frame), { once: true });
    port.onmessage = ({ data: { gesture, thing } }: MessageEvent<WebviewGesture>): void =>
      this.#add(gesture, frame, thing, isShown(frame) ? undefined : webview.outline);
    port.postMessage(this.#pickMode);
  }

  #takeIfOnToolbar(event: Event): void {
    const path = event.composedPath() as Element[];
    if (!path.includes(this.#toolbar.element)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    const choice = event.type === 'pointerdown' ? this.#toolbar.choiceAt(path) : undefined;
    if (choice === 'stop') this.#add({ type: 'stop' }, undefined);
    else if (choice) this.#setPickMode(choice === this.#pickMode ? undefined : choice);
    else if (event.type === 'pointerdown') this.#toolbar.move();
  }

  #setPickMode(pickMode: PickMode): void {
    this.#toolbar.show((this.#pickMode = pickMode), this.#note);
    for (const { port } of this.#webviews.values()) port.postMessage(pickMode);
  }

  #add(
    gesture: Gesture,
    hit: Element | undefined,
    inWebview?: OutlineNode,
    outline: OutlineNode[] = readOutline(this.kinds, hit),
  ): void {
    if (gesture.type === 'press' && hit?.closest(structure.scrollBar)) return;
    this.#events.push({ gesture, outline, inWebview, place: describe(hit ?? null) });
    if (gesture.type === 'assert' || gesture.type === 'locate') this.#setPickMode(undefined);
    this.#wake?.();
  }
}

let recording: Recording | undefined;
/** In a webview's outer frame: the port to the workbench's page. */
let toWorkbench: MessagePort | undefined;
let pickModeInWebview: PickMode;

export function record({
  kinds,
  token,
  note,
  within,
}: Operations['record']['args']): Promise<Operations['record']['result']> {
  return (recording ??= new Recording(kinds, token)).take(note, within);
}

/** A click on the inside of a button, or on a checkbox's label, is meant for the control. */
function meantElement(path: readonly Element[]): Element | undefined {
  const labelled = path.map((element) => (element as Partial<HTMLLabelElement>).control).find(Boolean);
  return path.find(isControl) ?? (labelled && isShown(labelled) ? labelled : path[0]);
}

function listenInWebview(): void {
  let heard: Document | undefined;
  // A webview gets a new frame each time its HTML is set, so the listeners have to be added again.
  const follow = (): void => {
    const content = webviewContent();
    if (!content?.defaultView || content === heard) return;
    heard = content;
    listenForGestures(content.defaultView, {
      pickMode: () => pickModeInWebview,
      onGesture(gesture, path) {
        const element = meantElement(path);
        if (element?.isConnected)
          toWorkbench?.postMessage({ gesture, thing: describeElement(element) } satisfies WebviewGesture);
      },
    });
  };
  new MutationObserver(follow).observe(document, { subtree: true, childList: true, attributeFilter: ['id'] });
  follow();
}

export function recordWebview(token: string): null {
  if (!toWorkbench) listenInWebview();
  // A port sends at once. `postMessage` to a window of another process waits for a later task, which a closed webview
  // never runs.
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }: MessageEvent<PickMode | null>): void => void (pickModeInWebview = data ?? undefined);
  toWorkbench = port1;
  top?.postMessage(token, '*', [port2]);
  return null;
}
