// Values cross the bridge as JSON. Every array starts with a type tag, so that no user data can be taken for a tag.
import { fromBase64, toBase64 } from './base64';

/** A `vscode.Uri` as a test sees it. Sent back to the editor, it becomes a real one again. */
export interface UriData {
  scheme: string;
  authority: string;
  path: string;
  query: string;
  fragment: string;
  fsPath: string;
}

export interface Encoding {
  /** Swaps an object for a plainer one before it is encoded. */
  simplify?: (value: object) => object;
  /** Called for each function; without it, functions are left out. */
  onFunction?: () => never;
}

const uriParts = ['scheme', 'authority', 'path', 'query', 'fragment', 'fsPath'] as const;
const objectLimit = 1_000_000;

function isUri(value: object): value is UriData {
  return uriParts.every((part) => typeof (value as Partial<UriData>)[part] === 'string');
}

/** Own properties and inherited getters: much of the `vscode` API keeps its data behind those. */
function propertyNames(value: object): string[] {
  const names = Object.keys(value);
  const inherited: string[] = [];
  for (
    let type: unknown = Object.getPrototypeOf(value);
    type && Object.getPrototypeOf(type);
    type = Object.getPrototypeOf(type)
  ) {
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(type))) {
      if ('get' in descriptor && !name.startsWith('_')) inherited.push(name);
    }
  }
  return inherited.length === 0
    ? names
    : [...new Set([...names.filter((name) => !name.startsWith('_')), ...inherited])];
}

function propertiesOf(value: object): [string, unknown][] {
  return propertyNames(value).flatMap((name): [string, unknown][] => {
    try {
      return [[name, Reflect.get(value, name)]];
    } catch {
      return []; // Getters of proposed API throw for an extension that has not asked for it.
    }
  });
}

export function encode(root: unknown, { simplify = (value): object => value, onFunction }: Encoding = {}): unknown {
  const ancestors = new Set<object>();
  let objects = 0;

  const encodeObject = (value: object): unknown => {
    if (Array.isArray(value)) return ['array', ...Array.from(value, encodeValue)];
    if (value instanceof Date) return ['date', String(value.getTime())];
    if (value instanceof RegExp) return ['regexp', value.source, value.flags];
    if (value instanceof URL) return ['url', value.href];
    if (value instanceof Map) return ['map', ...[...value].map(encodeValue)];
    if (value instanceof Set) return ['set', ...[...value].map(encodeValue)];
    if (value instanceof Uint8Array) return ['bytes', toBase64(value)];
    if (value instanceof Error) return ['error', value.name, value.message];
    if (isUri(value)) return ['uri', Object.fromEntries(uriParts.map((part) => [part, value[part]]))];
    const properties = propertiesOf(value).filter(([, property]) => typeof property !== 'function' || onFunction);
    return Object.fromEntries(properties.map(([name, property]) => [name, encodeValue(property)]));
  };

  const encodeValue = (value: unknown): unknown => {
    if (typeof value === 'function') onFunction?.();
    if (value === undefined || typeof value === 'function' || typeof value === 'symbol') return ['undefined'];
    if (typeof value === 'bigint') return ['bigint', String(value)];
    if (typeof value === 'number' && !Number.isFinite(value)) return ['number', String(value)];
    if (typeof value !== 'object' || value === null) return value;
    if (ancestors.has(value)) return '[Circular]';
    if (++objects > objectLimit)
      throw new RangeError('The value is too large to send. Return only the parts that you need.');
    ancestors.add(value);
    const encoded = encodeObject(simplify(value));
    ancestors.delete(value);
    return encoded;
  };

  return encodeValue(root);
}

/** @param reviveUri makes the editor's own kind of URI */
export function decode(root: unknown, reviveUri?: (uri: UriData | string) => unknown): unknown {
  const decodeValue = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (!Array.isArray(value)) {
      return Object.fromEntries(Object.entries(value).map(([name, property]) => [name, decodeValue(property)]));
    }
    const items = (value as unknown[]).slice(1);
    const [first, second] = items as [string, string];
    switch (value[0]) {
      case 'array':
        return items.map(decodeValue);
      case 'date':
        return new Date(Number(first));
      case 'regexp':
        return new RegExp(first, second);
      case 'url':
        return reviveUri ? reviveUri(first) : new URL(first);
      case 'uri':
        return reviveUri ? reviveUri(items[0] as UriData) : items[0];
      case 'map':
        return new Map(items.map(decodeValue) as [unknown, unknown][]);
      case 'set':
        return new Set(items.map(decodeValue));
      case 'bytes':
        return fromBase64(first);
      case 'error':
        return Object.assign(new Error(second), { name: first });
      case 'bigint':
        return BigInt(first);
      case 'number':
        return Number(first);
      default:
        return undefined;
    }
  };
  return decodeValue(root);
}
