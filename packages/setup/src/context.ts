import type { Cache } from './cache/cache';
import type { Http } from './download/http';

/** Addresses that stand in for the public download services. */
export interface Mirrors {
  vscode?: string;
  driver?: string;
  electron?: string;
  gallery?: string;
}

export interface Machine {
  platform: NodeJS.Platform;
  arch: string;
}

/** What every step that fetches something needs. */
export interface SetupContext {
  cache: Cache;
  http: Http;
  mirrors: Mirrors;
  machine: Machine;
}
