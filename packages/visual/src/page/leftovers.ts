function describe(node: Node): string {
  if (!(node instanceof Element)) return `the text "${node.textContent?.trim().slice(0, 30)}"`;
  return `<${node.localName}${['id', 'class'].map((name) => (node.hasAttribute(name) ? ` ${name}="${node.getAttribute(name)}"` : '')).join('')}>`;
}

function attributes(): Map<string, string> {
  const pairs = [document.documentElement, document.body].flatMap((element) =>
    [...element.attributes]
      .filter(({ value, name }) => value || !['style', 'class'].includes(name))
      .map(({ name, value }): [string, string] => [`${name} of <${element.localName}>`, value]),
  );
  return new Map(pairs);
}

/**
 * Records the page's top-level nodes, attributes and styles. Returns a function that reports what has changed since.
 */
export function snapshotPage(): () => { leftovers: string[]; isClean: boolean } {
  const nodes = (): Node[] =>
    [document.documentElement, document.head, document.body].flatMap(({ childNodes }) => [...childNodes]);
  const ruleCount = (): number =>
    [...document.querySelectorAll('style')].reduce(
      (sum, { sheet }) => sum + (sheet?.cssRules.length ?? 0),
      document.adoptedStyleSheets.length,
    );
  const before = { nodes: new Set(nodes()), attributes: attributes(), rules: ruleCount() };
  return () => {
    const added = nodes().filter((node) => !before.nodes.has(node));
    const now = attributes();
    // Adding styles to the head is how a late import, or CSS in JS, works. It is no fault, but the next fixture must
    // not get them.
    const isStyle = (node: Node): boolean =>
      node.parentNode === document.head && ['STYLE', 'LINK'].includes(node.nodeName);
    const changed = [...new Set([...before.attributes.keys(), ...now.keys()])].filter(
      (name) => before.attributes.get(name) !== now.get(name),
    );
    const leftovers = [
      ...added.filter((node) => !isStyle(node)).map(describe),
      ...changed.map((name) => `a changed ${name}`),
    ];
    return { leftovers, isClean: added.length + changed.length === 0 && ruleCount() === before.rules };
  };
}
