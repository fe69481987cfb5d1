// Finds the suites, tests and fixtures in a file by reading it. No code of the file runs.
import type { CallExpression, Node, Program } from '@babel/types';
import { messageOf, readUserText, SetupError } from '@extest-ui/setup';

export interface OutlineItem {
  kind: 'suite' | 'test';
  /** If `isComputed`, the source text of the expression. */
  title: string;
  isComputed?: boolean;
  /** Lines count from 1, and the column from 0. */
  line: number;
  column: number;
  endLine: number;
  children: OutlineItem[];
}

const suiteNames = /^(x?describe|x?context|suite)$/;
const testNames = /^(x?it|x?specify|test)$/;
const fixtureGroupNames = /^define(Themed)?Fixture(Group|Variants)$/;

function parse(file: string, text: string): Program {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs read no outline, and it takes 30 ms to load
  const babel = require('@babel/parser') as typeof import('@babel/parser');
  const isTypeScript = /\.([cm]?ts|tsx)$/.test(file);
  try {
    return babel.parse(text, {
      sourceType: 'unambiguous',
      errorRecovery: true,
      allowReturnOutsideFunction: true,
      attachComment: false,
      plugins: [
        'decorators-legacy',
        ...(isTypeScript ? ['typescript' as const] : []),
        // In a .ts file, `<Type>value` is a cast.
        ...(isTypeScript && !file.endsWith('x') ? [] : ['jsx' as const]),
      ],
    }).program;
  } catch (error) {
    throw new SetupError(`${file} cannot be parsed: ${messageOf(error)}`);
  }
}

/** `it` for `it`, `it.only`, `mocha.it`, `(isLinux ? it : it.skip)` and a compiler's `(0, mocha_1.it)`. */
function nameOf(callee: Node | undefined): string {
  if (callee?.type === 'Identifier') return callee.name;
  if (callee?.type === 'SequenceExpression') return nameOf(callee.expressions.at(-1));
  if (callee?.type === 'ConditionalExpression') return nameOf(callee.consequent);
  if (callee?.type !== 'MemberExpression' || callee.computed) return '';
  const member = nameOf(callee.property);
  if (member === 'only' || member === 'skip') return nameOf(callee.object);
  // `pattern.test(text)` declares nothing, but the fixtures' functions may be imported under any name.
  return /mocha/i.test(nameOf(callee.object)) || /fixture/i.test(member) ? member : '';
}

function titleOf(node: Node, text: string): Pick<OutlineItem, 'title' | 'isComputed'> {
  if (node.type === 'StringLiteral' || node.type === 'NumericLiteral') return { title: String(node.value) };
  if (node.type === 'TemplateLiteral' && node.expressions.length === 0)
    return { title: node.quasis[0]?.value.cooked ?? '' };
  const source = text.slice(node.start ?? 0, node.end ?? 0);
  return { title: source.replace(/^`|`$/g, '').replace(/\s+/g, ' '), isComputed: true };
}

function rangeOf({ loc }: Node): Pick<OutlineItem, 'line' | 'column' | 'endLine'> {
  return { line: loc?.start.line ?? 1, column: loc?.start.column ?? 0, endLine: loc?.end.line ?? 1 };
}

function childrenOf(node: Node): Node[] {
  return (Object.values(node).flat() as unknown[]).filter(
    (value): value is Node => typeof (value as Partial<Node> | null | undefined)?.type === 'string',
  );
}

function testsIn(node: Node, text: string): OutlineItem[] {
  const inner = (): OutlineItem[] => childrenOf(node).flatMap((child) => testsIn(child, text));
  if (node.type !== 'CallExpression' || !node.arguments[0]) return inner();
  const name = nameOf(node.callee);
  const kind = suiteNames.test(name) ? 'suite' : testNames.test(name) ? 'test' : undefined;
  if (!kind) return inner();
  return [{ kind, ...titleOf(node.arguments[0], text), ...rangeOf(node), children: kind === 'suite' ? inner() : [] }];
}

/** Mocha's suites and tests. One call in a loop is one item, and those that another file declares are not found. */
export function outlineOfTests(file: string): OutlineItem[] {
  const text = readUserText(file, 'test file');
  return testsIn(parse(file, text), text);
}

function entriesOf(value: Node, text: string): OutlineItem[] {
  const isGroup = value.type === 'CallExpression' && fixtureGroupNames.test(nameOf(value.callee));
  const entries = isGroup ? value.arguments.at(-1) : undefined;
  return (entries?.type === 'ObjectExpression' ? entries.properties : []).flatMap((entry) => {
    if (entry.type !== 'ObjectProperty') return [];
    const { key, computed } = entry;
    const title = key.type === 'Identifier' && !computed ? { title: key.name } : titleOf(key, text);
    return fixtureItem(title, entry, entriesOf(entry.value, text));
  });
}

function fixtureItem(title: ReturnType<typeof titleOf>, node: Node, children: OutlineItem[]): OutlineItem {
  return { kind: children.length > 0 ? 'suite' : 'test', ...title, ...rangeOf(node), children };
}

function makesFixture(value: Node | null | undefined): value is CallExpression {
  return value?.type === 'CallExpression' && /fixture/i.test(nameOf(value.callee));
}

/** The fixtures that a file exports, each under its key or the name of its export. */
export function outlineOfFixtures(file: string): OutlineItem[] {
  const text = readUserText(file, 'fixture file');
  return parse(file, text).body.flatMap((statement) => {
    if (statement.type === 'ExportDefaultDeclaration' && makesFixture(statement.declaration)) {
      const entries = entriesOf(statement.declaration, text);
      return entries.length > 0 ? entries : fixtureItem({ title: 'default' }, statement, []);
    }
    if (statement.type !== 'ExportNamedDeclaration' || statement.declaration?.type !== 'VariableDeclaration') return [];
    return statement.declaration.declarations.flatMap((each) =>
      makesFixture(each.init) ? fixtureItem({ title: nameOf(each.id) }, each, entriesOf(each.init, text)) : [],
    );
  });
}

/** The innermost item whose range includes this line. */
export function itemAround(items: readonly OutlineItem[], line: number): OutlineItem | undefined {
  // An item may begin on the line where the one before it ends.
  const item =
    items.find((each) => each.line === line) ?? items.find((each) => each.line < line && line <= each.endLine);
  return item && (item.line === line ? item : (itemAround(item.children, line) ?? item));
}
