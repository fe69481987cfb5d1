import { randomBytes, timingSafeEqual } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { type AddressInfo, createServer, type Server } from 'node:net';
import type { Duplex } from 'node:stream';
import { ExtensionHost } from './extension-host';
import { receive, send } from './lines';
import {
  addressVariable,
  type ShutdownMessage,
  type HandshakeRequest,
  type Notice,
  type Response,
  type WebLink,
} from './protocol';

const handshakeSizeLimit = 1000;

function newSecret(): string {
  return randomBytes(32).toString('hex');
}

/** The run's end of the bridge. Each extension host that the editor starts connects to it. */
export class Bridge {
  readonly #extensionSecret = newSecret();
  readonly #runSecret = newSecret();
  readonly #server: Server = createServer({ noDelay: true }, (socket) => this.acceptConnection(socket));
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

  /** The secrets for an extension host in a web worker, which has no environment. Its connection goes to `acceptConnection`. */
  get webLink(): WebLink {
    return { ownSecret: this.#extensionSecret, runSecret: this.#runSecret };
  }

  /**
   * The extension host of the window that began to load at `time`, which is the first host to have started since. The
   * host from before a reload can linger, and a window that is opened later has a host of its own.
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

  /** Takes a new connection from an extension host, and closes it unless its first message has the right secret. */
  acceptConnection(socket: Duplex): void {
    let host: ExtensionHost | undefined;
    this.#sockets.set(socket, undefined);
    let hasShutDown = false;
    socket.on('close', () => {
      this.#sockets.delete(socket);
      if (host && !hasShutDown) this.#events.emit('crashed', host);
    });
    receive(socket, (message) => {
      if (host && 'goodbye' in message) {
        hasShutDown = true;
        // Unlist the host now: its socket may stay open for seconds, while its extensions deactivate.
        this.#sockets.set(socket, undefined);
        return host.end((message as ShutdownMessage).lastId);
      }
      if (host) return host.accept(message as Response | Notice);
      const { secret, startedAt } = message as HandshakeRequest;
      if (!this.#isExtensionSecret(secret)) return void socket.destroy();
      send(socket, { secret: this.#runSecret });
      host = new ExtensionHost(socket, startedAt);
      this.#sockets.set(socket, host);
      this.#events.emit('connected');
    });
    let bytesRead = 0;
    socket.on('data', ({ length }: Buffer) => !host && (bytesRead += length) > handshakeSizeLimit && socket.destroy());
  }

  #isExtensionSecret(secret: unknown): boolean {
    const given = Buffer.from(typeof secret === 'string' ? secret : '');
    const expected = Buffer.from(this.#extensionSecret);
    return given.length === expected.length && timingSafeEqual(given, expected);
  }
}
