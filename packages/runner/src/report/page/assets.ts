// Pictures and snapshots are embedded in the page as Base64, once each, and are unpacked when they are shown.

function base64Of(asset: string): string {
  return document.getElementById(asset)?.textContent ?? '';
}

export function imageOf(asset: string): string {
  return `data:image/${asset.endsWith('.jpg') ? 'jpeg' : 'png'};base64,${base64Of(asset)}`;
}

export function textOf(asset: string): Promise<string> {
  const bytes = Uint8Array.from(atob(base64Of(asset)), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).text();
}

export function all<Found extends HTMLElement = HTMLElement>(parent: ParentNode, selector: string): Found[] {
  return [...parent.querySelectorAll<Found>(selector)];
}
