// A web worker has no Buffer.
const hasBuffer = typeof Buffer === 'function';

export function toBase64(bytes: Uint8Array): string {
  if (hasBuffer) return Buffer.from(bytes).toString('base64');
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

export function fromBase64(text: string): Uint8Array {
  return hasBuffer ? Buffer.from(text, 'base64') : Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
