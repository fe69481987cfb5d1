import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { globSync } from 'glob';
import ts from 'typescript';
import { root } from '../support/files';

function pagesOf(...patterns: string[]) {
  return globSync(patterns, { cwd: root, absolute: true }).map((file) => ({ file, text: readFileSync(file, 'utf8') }));
}

const pages = pagesOf('*.md', '{wiki,resources}/*.md', '{samples/*,test-resources.example}/README.md');
/** Its code blocks are signatures, not examples. */
const reference = pagesOf('wiki/reference/**/*.md');

function withoutCodeBlocks(text: string) {
  return text.replace(/^```[^]*?^```/gm, '');
}

/** As GitHub makes them from a page's headings, and those that the page states itself. */
function anchorsOf(file: string) {
  const text = withoutCodeBlocks(readFileSync(file, 'utf8'));
  const slugs = [...text.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w\s-]/g, '')
      .replaceAll(' ', '-'),
  );
  const numbered = slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
  return [...numbered, ...[...text.matchAll(/<a id="([^"]+)"/g)].map(([, id]) => id)];
}

describe('the docs', () => {
  it('have examples that compile', () => {
    const examples = new Map(
      pages.flatMap(({ file, text }) =>
        [...text.matchAll(/^```ts\n([^]*?)^```/gm)].map(([, code], index) => [`${file}.${index}.mts`, code]),
      ),
    );
    const options = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      module: ts.ModuleKind.Node20,
      target: ts.ScriptTarget.ES2022,
      types: ['node', 'mocha'],
    };
    const host = ts.createCompilerHost(options);
    host.readFile = (file) => examples.get(file) ?? ts.sys.readFile(file);
    const problems = ts.getPreEmitDiagnostics(ts.createProgram([...examples.keys()], options, host));
    expect(examples.size).to.be.above(0);
    expect(ts.formatDiagnostics(problems, host)).to.equal('');
  });

  it('have links that lead to a file, and to a heading in it', () => {
    const links = [...pages, ...reference].flatMap(({ file, text }) =>
      [...withoutCodeBlocks(text).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].map(([, link, anchor]) => ({
        file,
        target: link ? path.resolve(path.dirname(file), link) : file,
        anchor,
      })),
    );
    const broken = links.filter(
      ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
    );
    expect(links).not.to.deep.equal([]);
    expect(broken).to.deep.equal([]);
  });

  it('have no page that the README does not lead to', () => {
    const readme = readFileSync(path.join(root, 'README.md'), 'utf8');
    const unlisted = globSync('wiki/*.md', { cwd: root, posix: true }).filter((page) => !readme.includes(`(${page})`));
    expect(unlisted).to.deep.equal([]);
  });
});
