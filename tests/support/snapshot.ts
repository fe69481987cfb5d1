import { expect } from 'chai';
import * as extest from 'extest-ui';

export function lineWith(snapshot: string, text: string) {
  const line = snapshot.split('\n').find((each) => each.includes(text));
  expect(line, `A line with ${text} in:\n${snapshot}`).to.be.a('string');
  return line!;
}

/** The code that gives a line's thing, after the declarations that it needs. It is what a reader of the snapshot would write. */
export function codeOfLine(snapshot: string, line: string) {
  const lines = snapshot.split('\n');
  const indentOf = (text: string) => text.search(/\S/);
  const codeOf = (text: string) => / → ((?:const|await|new) .*)/.exec(text)?.[1] ?? '';
  const needed = [codeOf(line).replace(/^(const \w+ = )?/, 'return ')];
  for (let place = lines.indexOf(line), indent = indentOf(line); indent > 0; place--) {
    if (indentOf(lines[place]) >= indent) continue;
    indent = indentOf(lines[place]);
    if (codeOf(lines[place]).startsWith('const ')) needed.unshift(codeOf(lines[place]));
  }
  return needed.join(';\n');
}

export async function runLine(snapshot: string, line: string) {
  const exported = Object.entries(extest).filter(([name]) => /^[A-Z]\w+$/.test(name));
  const AsyncFunction: any = runLine.constructor;
  const run = new AsyncFunction(...exported.map(([name]) => name), codeOfLine(snapshot, line));
  return await run(...exported.map(([, value]) => value));
}
