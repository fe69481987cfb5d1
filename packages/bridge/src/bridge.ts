import { randomBytes, timingSafeEqual } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';
import type { Duplex } from 'node:stream';
import { ExtensionHost } from './extension-host';
import { receive, send } from './lines';
import { addressVariable, type Goodbye, type Hello, type Notice, type Response, type WebLink } from './protocol';

const helloSizeLimit = 1000;

function newSecret(): string {
  return randomBytes(32).toString('hex');
}

/** The run's end of the bridge. Each extension host that the editor starts connects to it. */
export class Bridge {
  readonly #extensionSecret = newSecret();
  readonly #runSecret = newSecret();
  readonly #server: Server = createServer({ noDelay: true }, (socket) => this.admit(socket));
  readonly #sockets = new Map<Duplex, ExtensionHost | undefined>();
  readonly #events = new EventEmitter().setMaxListeners(0);

  static async open(): Promise<Bridge> {
    const bridge = new Bridge();
    await once(bridge.#server.listen(0, '127.0.0.1'), 'listening');
    return bridge;
  }

  /** What the editor needs in its environment. */
  get environment(): Record<string, string> {
    const { port } = this.#server.address() as AddressInfo;
    return { [addressVariable]: `${port}:${this.#extensionSecret}:${this.#runSecret}` };
  }

  /** The same for an extension host in a web worker, whose connection is handed to `admit`. */
  get webLink(): WebLink {
    return { ownSecret: this.#extensionSecret, runSecret: this.#runSecret };
  }

  /**
   * The extension host of the window that began to load at that time. The host from before a reload can linger,
   * and a window opened later has one of its own, so it is the first to have started since.
   */
  hostSince(time: number): ExtensionHost | undefined {
    return [...this.#sockets.values()]
      .flatMap((host) => (host && host.startedAt >= time ? host : []))
      .sort((first, second) => first.startedAt - second.startedAt)[0];
  }

  /** Resolves when another extension host connects, or after `timeout` ms. */
  async nextConnection(timeout: number): Promise<void> {
    await once(this.#events, 'connected', { signal: AbortSignal.timeout(Math.ceil(timeout)) }).catch(() => undefined);
  }

  onCrash(listener: (host: ExtensionHost) => void): void {
    this.#events.on('crashed', listener);
  }

  close(): void {
    this.#events.removeAllListeners('crashed');
    this.#server.close();
    for (const socket of this.#sockets.keys()) socket.destroy();
  }

  admit(socket: Duplex): void {
    let host: ExtensionHost | undefined;
    this.#sockets.set(socket, undefined);
    let hasSaidGoodbye = false;
    socket.on('close', () => {
      this.#sockets.delete(socket);
      if (host && !hasSaidGoodbye) this.#events.emit('crashed', host);
    });
    receive(socket, (message) => {
      if (host && 'goodbye' in message) {
        hasSaidGoodbye = true;
        // It may linger for seconds, while its extensions end.
        this.#sockets.set(socket, undefined);
        return host.end((message as Goodbye).lastId);
      }
      if (host) return host.accept(message as Response | Notice);
      const { secret, startedAt } = message as Hello;
      if (!this.#isExtensionSecret(secret)) return void socket.destroy();
      send(socket, { secret: this.#runSecret });
      host = new ExtensionHost(socket, startedAt);
      this.#sockets.set(socket, host);
      this.#events.emit('connected');
    });
    let bytesRead = 0;
    socket.on('data', ({ length }: Buffer) => !host && (bytesRead += length) > helloSizeLimit && socket.destroy());
  }

  #isExtensionSecret(secret: unknown): boolean {
    const given = Buffer.from(typeof secret === 'string' ? secret : '');
    const expected = Buffer.from(this.#extensionSecret);
    return given.length === expected.length && timingSafeEqual(given, expected);
  }
}
