import { api } from './api';
import type { serviceBehind } from './services';

interface RpcService {
  getProxy: unknown;
  assertRegistered: unknown;
}

interface RpcProtocol {
  _lastMessageId: number;
}

/**
 * Counts the requests that this extension host sends to its window, for any extension. While that number keeps rising,
 * some code is still working its way through calls of the `vscode` API, though none of them may show on screen.
 */
export class WindowRequests {
  #protocol: RpcProtocol | undefined;

  /** @param findService undefined in a web worker */
  constructor(private findService: typeof serviceBehind | undefined) {}

  /** The number of requests so far, if it can be read. The first read is slow, so start-up does not make it. */
  get count(): number | undefined {
    const { findService } = this;
    this.findService = undefined;
    try {
      const service = findService?.<RpcService>(api.commands.executeCommand, ['getProxy', 'assertRegistered']);
      if (service) this.#protocol = findService?.<RpcProtocol>(service.getProxy, ['_lastMessageId']);
    } catch {
      // Some builds of VS Code shorten private names.
    }
    return this.#protocol?._lastMessageId;
  }
}
