import { runInNewContext } from 'node:vm';
import { changesBetween } from '@extest-ui/page-objects/out/outline/changes';
import { literal, Names } from '@extest-ui/page-objects/out/outline/source-text';
import { Script } from '@extest-ui/page-objects/out/recorder/script';
import { TerminalLine } from '@extest-ui/page-objects/out/recorder/terminal-line';
import { expect } from 'chai';
import fc from 'fast-check';

const anyText = fc.stringOf(fc.oneof(fc.fullUnicode(), fc.constantFrom(...'\'"`\\\n\r\u2028\ue007${}/*')));

describe('the source that snapshots and the recorder write', () => {
  it('has any text as a literal of one line', () => {
    fc.assert(
      fc.property(anyText, (text) => runInNewContext(literal(text)) === text && !/[\n\r\u2028]/.test(literal(text))),
    );
  });

  it('has a new and valid name for any label', () => {
    fc.assert(
      fc.property(fc.array(fc.oneof(anyText, fc.constantFrom('class', 'Item', 'item 2', '2'))), (labels) => {
        const names = new Names();
        runInNewContext(labels.map((label) => `const ${names.next(label, 'item')} = 0;`).join(''));
      }),
    );
  });

  it('lets no text out of a comment, and takes none for an import', () => {
    fc.assert(
      fc.property(anyText, (text) => {
        const script = new Script({ packageName: 'name', syntax: 'commonjs' });
        script.comment(`${text} Workbench`);
        script.act(`new StatusBar().getItem(${literal(`${text} ok( Key`)})`);
        const required = new Set();
        const require = () => new Proxy({}, { get: (_all, name) => required.add(name) });
        runInNewContext(script.render(text), { require, it: () => ({ timeout() {} }) });
        expect([...required]).to.deep.equal(['StatusBar']);
      }),
    );
  });
});

describe('a command that is typed into a terminal while recording', () => {
  function recorded(keys: string[], shown: string) {
    const script = new Script({ packageName: 'name', syntax: 'esm' });
    const terminalLine = new TerminalLine();
    for (const key of [...keys, 'Enter']) {
      const terminal: any = { kind: 'terminal', label: '', values: { line: key === 'Enter' ? `$ ${shown}` : '$ ' } };
      terminalLine.record(script, terminal, { type: 'key', key, modifiers: [] });
    }
    return script.lines.at(-1);
  }

  it('is whole although its echo is late, and is as the shell has completed it', () => {
    expect(recorded([...'rm a.log'], 'rm a')).to.contain("executeCommand('rm a.log')");
    expect(recorded([...'rm a', 'Tab'], 'rm a.log ')).to.contain("executeCommand('rm a.log')");
  });

  it('is left out if it has no echo, or may be cut off at the cursor', () => {
    expect(recorded([...'hunter2'], ''))
      .to.match(/^\/\/ Not recorded/)
      .and.not.contain('hunter');
    expect(recorded([...'rm a.log', 'ArrowLeft'], 'rm a.lo')).to.match(/^\/\/ Not recorded/);
  });
});

describe('the changes between two snapshots', () => {
  it('are the outermost of what has gone, and what has come with the lines above it', () => {
    const before = ['dialog', '  button', 'bar', '  section', '    row', '  other'].join('\n');
    const after = ['bar', '  section', '    row', '    row', '  other'].join('\n');
    expect(changesBetween(before, after).split('\n')).to.deep.equal(['- dialog', '  bar', '    section', '+     row']);
    expect(changesBetween(after, after)).to.equal('');
  });
});
