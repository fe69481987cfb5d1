// In a `waitFor` callback, an assertion that holds and a search that finds nothing both give undefined. The first is
// success and the second is not, and only the callback's source tells them apart.
import { existsSync, readFileSync } from 'node:fs';
import {
  type AnyNode,
  type ArrowFunctionExpression,
  type CallExpression,
  type FunctionExpression,
  parseExpressionAt,
} from 'acorn';
import { recursive } from 'acorn-walk';
import { usersPlacesIn } from './call-site';

/**
 * What it means when a function returns undefined.
 * - `value`: the function returns what it searches for, so it has found nothing.
 * - `nothing`: the function only acts or asserts, so it has succeeded.
 * - `unknown`: the function returns the result of another, whose name does not tell.
 */
export type Returned = 'value' | 'nothing' | 'unknown';

type FunctionNode = ArrowFunctionExpression | FunctionExpression;

const assertionName =
  /^(assert|expect|should|check|verify|ensure)|^(ok|strict|fail|match|throws|rejects)$|^doesNot[A-Z]|[eE]qual$/;
const searchName = /^(get|find|lookUp|lookup|query)(?![a-z])|^(at|pop|shift|moreActions)$/;
/** These pass on the result of their callback. TypeScript compiles `async` to `__awaiter` for old targets. */
const passingName = /^(then|within|evaluate|withRecovery|__awaiter)$/;

function parse(source: string): AnyNode | undefined {
  const options = {
    ecmaVersion: 'latest',
    allowSuperOutsideMethod: true,
    allowImportExportEverywhere: true,
    checkPrivateFields: false,
  } as const;
  // A method's source parses only inside an object literal. A bound function's source does not parse at all.
  for (const text of [source, `{ ${source} }`]) {
    try {
      const node = parseExpressionAt(text, 0, options);
      const [method] = node.type === 'ObjectExpression' ? node.properties : [];
      if (method?.type === 'Property') return method.value;
      if (isFunction(node)) return node;
    } catch {
      continue;
    }
  }
  return undefined;
}

function isFunction(node: AnyNode | undefined): node is FunctionNode {
  return node?.type === 'ArrowFunctionExpression' || node?.type === 'FunctionExpression';
}

/** `(0, chai_1.expect)(x).to.equal` gives chai_1, expect, to and equal. */
function namesIn(callee: AnyNode): string[] {
  if (callee.type === 'Identifier' || callee.type === 'PrivateIdentifier') return [callee.name.replace(/_\d+$/, '')];
  if (callee.type === 'MemberExpression') return [...namesIn(callee.object), ...namesIn(callee.property)];
  if (callee.type === 'SequenceExpression') return namesIn(callee.expressions.at(-1) as AnyNode);
  return callee.type === 'CallExpression' ? namesIn(callee.callee) : [];
}

function isAssertion({ callee }: CallExpression): boolean {
  const names = namesIn(callee);
  const isOfLibrary = names.some((name) => /^(assert|expect|should|strict)$/.test(name));
  return isOfLibrary || assertionName.test(names.at(-1) ?? '');
}

function ofCall(call: CallExpression): Returned {
  const name = namesIn(call.callee).at(-1) ?? '';
  const callback = call.arguments.find(isFunction);
  if (isAssertion(call)) return 'nothing';
  if (callback && passingName.test(name)) return ofFunction(callback);
  if (name === 'catch' && call.callee.type === 'MemberExpression') return ofExpression(call.callee.object);
  return searchName.test(name) && !/[a-z](And|Then)[A-Z]/.test(name) ? 'value' : 'unknown';
}

function strongestOf(kinds: readonly Returned[]): Returned {
  return (['value', 'unknown'] as const).find((kind) => kinds.includes(kind)) ?? 'nothing';
}

function ofExpression(node: AnyNode | null | undefined): Returned {
  switch (node?.type) {
    case undefined:
      return 'nothing';
    case 'AwaitExpression':
    case 'YieldExpression':
      return ofExpression(node.argument);
    case 'SequenceExpression':
      return ofExpression(node.expressions.at(-1));
    case 'ConditionalExpression':
      return strongestOf([node.consequent, node.alternate].map(ofExpression));
    case 'LogicalExpression':
      // `item && item.getLabel()` gives its left side if the item was not found.
      return node.operator === '&&' && ofExpression(node.right) !== 'nothing' ? 'value' : ofExpression(node.right);
    case 'ChainExpression':
      // `item?.click()` gives undefined whether or not the item was found, so the call decides.
      return node.expression.type === 'CallExpression' ? ofCall(node.expression) : 'value';
    case 'CallExpression':
      return ofCall(node);
    case 'Identifier':
      return node.name === 'undefined' ? 'nothing' : 'value';
    case 'Literal':
      return node.value ? 'value' : 'nothing';
    case 'UnaryExpression':
      return node.operator === 'void' ? 'nothing' : 'value';
    case 'NewExpression':
    case 'ArrayExpression':
      // A `new Promise`, or an instruction of the state machine that TypeScript compiles `async` to for ES5.
      return 'unknown';
    default:
      return 'value';
  }
}

function ofFunction({ body }: FunctionNode): Returned {
  if (body.type !== 'BlockStatement') return ofExpression(body);
  const last = body.body.at(-1);
  // A body that ends in an assertion gives undefined when that holds, whatever its early returns give.
  if (last?.type === 'ExpressionStatement') {
    const call = 'argument' in last.expression ? last.expression.argument : last.expression;
    if (call?.type === 'CallExpression' && isAssertion(call)) return 'nothing';
  }
  const kinds: Returned[] = [];
  recursive(body, undefined, {
    Function: () => undefined,
    ReturnStatement: ({ argument }) => void kinds.push(ofExpression(argument)),
  });
  return strongestOf(kinds);
}

export function returnedBy(fn: CallableFunction): Returned {
  const node = parse(Function.prototype.toString.call(fn));
  return isFunction(node) ? ofFunction(node) : 'unknown';
}

/** Whether the call at that column is what its line returns. The line may be TypeScript, so it is not parsed. */
function isReturnedAt(line: string, column: number): boolean {
  const lead = /^.*(?:=>|\breturn\b)([^{};=]*)$/.exec(line.slice(0, column - 1))?.[1];
  const isArgument = lead?.split('(').length !== lead?.split(')').length;
  return lead !== undefined && !isArgument && !/^[^;]*\.then\(/.test(line.slice(column));
}

/**
 * For a call made through the user's helper functions: whether they returned its result or asserted on it. Only the
 * stack leads to the helpers, so this reads the source line of each frame.
 */
export function returnedThrough(frames: readonly string[]): Returned {
  const lines = usersPlacesIn(frames.join('\n')).map(({ file, line, column }) => ({
    // Code that was made at run time has no file.
    text: (existsSync(file) && readFileSync(file, 'utf8').split('\n')[line - 1]) || '',
    column,
  }));
  if (lines.length > 0 && lines.every(({ text, column }) => isReturnedAt(text, column))) return 'value';
  const isAsserted = lines.some(({ text, column }) => /\b(assert|expect)\b[^;]*$/.test(text.slice(0, column)));
  return isAsserted ? 'nothing' : 'unknown';
}
