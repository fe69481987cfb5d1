// Stands in for a person at an editor of the web host: it looks for a thing on screen, and then sends the browser raw
// mouse and key events. It uses none of the page objects and none of the engine.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import WebSocket from 'ws';

/** In ms. Nobody acts sooner on what has just appeared. */
const reactionTime = 250;
/** For how many ms a finger keeps the button down. */
const holdTime = 60;
const timeout = 30_000;
const keyCodes = { Enter: 13, Escape: 27, Backspace: 8, Tab: 9, ArrowDown: 40, ArrowUp: 38, End: 35, F1: 112, F2: 113 };

/** Runs in the page. The web host's webviews have its origin, so it can look into them. */
const locate = `(css, text) => {
  const within = (root, x, y) => [
    ...[...root.querySelectorAll(css)].flatMap((element) => {
      const box = element.getBoundingClientRect();
      const words = [element.innerText, element.getAttribute('aria-label')].map((each) => each?.replace(/\\s+/g, ' ').trim());
      const fits = text === null || words.some((each) => each?.startsWith(text));
      const isShown = box.width > 0 && element.checkVisibility({ visibilityProperty: true });
      return fits && isShown ? { x: x + box.x + Math.min(box.width / 2, 150), y: y + box.y + Math.min(box.height / 2, 150) } : [];
    }),
    ...[...root.querySelectorAll('.shadow-root-host')].flatMap((host) => within(host.shadowRoot, x, y)),
    ...[...root.querySelectorAll('iframe.webview, #active-frame')].flatMap((frame) => {
      const box = frame.getBoundingClientRect();
      return frame.contentDocument ? within(frame.contentDocument, x + box.x, y + box.y) : [];
    }),
  ];
  return within(document, 0, 0)[0] ?? null;
}`;

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** @param port the browser's debugging port */
export async function personAt(port) {
  const pages = await (await fetch(`http://127.0.0.1:${port}/json/list`)).json();
  const socket = new WebSocket(
    pages.find(({ type, url }) => type === 'page' && url.startsWith('http')).webSocketDebuggerUrl,
  );
  await once(socket, 'open');
  const waiting = new Map();
  let lastId = 0;
  socket.on('message', (data) => waiting.get(JSON.parse(data).id)?.(JSON.parse(data).result));
  socket.on('close', () => waiting.forEach((resolve) => resolve()));
  const send = (method, params) =>
    new Promise((resolve) => {
      waiting.set(++lastId, resolve);
      socket.send(JSON.stringify({ id: lastId, method, params }), (error) => error && resolve());
    });
  const evaluate = async (expression) =>
    (await send('Runtime.evaluate', { expression, returnByValue: true }))?.result.value;
  const mouse = (type, point, more) => send('Input.dispatchMouseEvent', { type, ...point, ...more });

  const person = {
    send,
    /** Waits until the thing has been in one place for a moment. */
    async see(css, text = null) {
      const giveUpAt = Date.now() + timeout;
      for (let last; Date.now() < giveUpAt; await pause(last ? reactionTime : 30)) {
        const point = await evaluate(`(${locate})(...${JSON.stringify([css, text])})`);
        if (point && point.x === last?.x && point.y === last.y) return point;
        last = point;
      }
      throw new Error(`The person sees no ${css} ${text ?? ''}`);
    },
    async seeInTerminal(text) {
      const read = `(({ buffer: { active } }) => Array.from({ length: active.length }, (_, at) => active.getLine(at).translateToString(true)).join('\\n').trimEnd())(document.querySelector('.terminal-wrapper.active').xterm)`;
      for (const giveUpAt = Date.now() + timeout; !text.test((await evaluate(read)) ?? ''); await pause(30))
        if (Date.now() > giveUpAt) throw new Error(`The person sees no ${text} in the terminal`);
    },
    async point(css, text) {
      const point = await person.see(css, text);
      await mouse('mouseMoved', point);
      return point;
    },
    async click(css, text, button = 'left') {
      const point = await person.point(css, text);
      await mouse('mousePressed', point, { button, clickCount: 1 });
      await pause(holdTime);
      await mouse('mouseReleased', point, { button, clickCount: 1 });
    },
    /** @param modifiers as DevTools has them: 1 for Alt, 2 for Ctrl, 8 for Shift */
    async press(key, modifiers = 0) {
      const letter = /^[a-z\d ]$/i.test(key) ? key.toUpperCase().charCodeAt(0) : 0;
      const code = /^[a-z]$/i.test(key) ? `Key${key.toUpperCase()}` : key in keyCodes ? key : '';
      const event = { key, code, modifiers, windowsVirtualKeyCode: keyCodes[key] ?? letter };
      const text = modifiers & 3 ? undefined : key === 'Enter' ? '\r' : key.length === 1 ? key : undefined;
      await send('Input.dispatchKeyEvent', { type: text ? 'keyDown' : 'rawKeyDown', text, ...event });
      await send('Input.dispatchKeyEvent', { type: 'keyUp', ...event });
    },
    async type(text) {
      for (const key of text) await person.press(key);
    },
    /** Types a part of the title into the palette, and presses Enter. */
    async command(typed, title) {
      await person.press('F1');
      await person.see('.quick-input-list .monaco-list-row');
      await person.type(typed);
      await person.see('.quick-input-list .monaco-list-row.focused', title);
      await person.press('Enter');
    },
    /** Uses a button of the recorder's toolbar, and then clicks the thing. */
    async pick(button, css, text) {
      await person.see(css, text);
      await person.click('#extest-recorder button', button);
      await person.click(css, text);
    },
    stop: () => person.click('#extest-recorder button', 'Stop').finally(() => socket.close()),
  };
  return person;
}
