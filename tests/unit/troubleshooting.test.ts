import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { globSync } from 'glob';
import { root } from '../support/files';

const page = readFileSync(path.join(root, 'wiki/troubleshooting.md'), 'utf8');
/** A heading with no backtick is a symptom that has no message. */
const headings = page.match(/^### .*`.*$/gm) ?? [];

/** The text between the variable parts of a heading's message. */
function fixedFragmentsOf(heading: string): string[] {
  const [, message = ''] = /^### `([^`]+)`$/.exec(heading) ?? [];
  return message.split('…').flatMap((fragment) => fragment.trim() || []);
}

describe('the troubleshooting page', () => {
  it('has one message, with some fixed text, in each heading that quotes any', () => {
    expect(headings).not.to.deep.equal([]);
    expect(headings.filter((heading) => fixedFragmentsOf(heading).length === 0)).to.deep.equal([]);
  });

  it('quotes only messages that are in the source', () => {
    const sources = globSync('packages/*/src/**/*.ts', { cwd: root, absolute: true }).map((file) =>
      readFileSync(file, 'utf8'),
    );
    const quoted = headings.flatMap((heading) => fixedFragmentsOf(heading).map((fragment) => ({ heading, fragment })));
    expect(quoted).not.to.deep.equal([]);
    expect(quoted.filter(({ fragment }) => !sources.some((text) => text.includes(fragment)))).to.deep.equal([]);
  });
});
