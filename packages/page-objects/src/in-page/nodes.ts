/** Differs after each reload, so that a name given to a node of the last page finds nothing in this one. */
export const pageId = Math.random().toString(36).slice(2);

const names = new WeakMap<Element, string>();
const nodes = new Map<string, WeakRef<Element>>();
const collected = new FinalizationRegistry<string>((name) => nodes.delete(name));
let count = 0;

/** A name by which the engine can ask for this node again. It does not keep the node alive. */
export function nameOf(element: Element): string {
  let name = names.get(element);
  if (!name) {
    name = `${pageId}:${count++}`;
    names.set(element, name);
    nodes.set(name, new WeakRef(element));
    collected.register(element, name);
  }
  return name;
}

export function nodeNamed(name: string | undefined): Element | undefined {
  const element = name === undefined ? undefined : nodes.get(name)?.deref();
  return element?.isConnected ? element : undefined;
}
