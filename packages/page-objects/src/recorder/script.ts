import type { Entry } from '../outline/entries';
import { expressionOf, nameFor } from '../outline/expressions';
import { literal, Names } from '../outline/source-text';

/** How a project's tests are written. */
export interface Dialect {
  packageName: string;
  syntax: 'typescript' | 'esm' | 'commonjs';
}

type StatementKind = 'code' | 'assertion' | 'comment' | 'gap';

interface Statement {
  /** A gap is a comment that stands where the user did something that no call expresses. */
  kind: StatementKind;
  text: string;
  /** Names what the statement is about, so that a later gesture with the same topic can extend or replace it. */
  topic?: string;
}

/** Kinds that get a `.wait()`: their page objects' constructors do not wait, and the element may be slow to appear. */
const waitedFor = ['dialog', 'text editor', 'terminal', 'output', 'problems'];
/** Kinds where each new node needs a variable of its own, although the expression is the same. */
const knownByNode = ['dialog', 'notification', 'element', 'webview'];
const globals = ['Promise', 'Error'];

/** The body of a test, as it grows. It declares a variable for each page object when that is first used. */
export class Script {
  readonly #statements: Statement[] = [];
  readonly #names = new Names();
  readonly #variables = new Map<string, string>();

  constructor(private readonly dialect: Dialect) {}

  get isEmpty(): boolean {
    return this.#statements.every(({ kind }) => kind === 'comment' || kind === 'gap');
  }

  get hasGaps(): boolean {
    return this.#statements.some(({ kind }) => kind === 'gap');
  }

  get hasAssertion(): boolean {
    return this.#statements.some(({ kind }) => kind === 'assertion');
  }

  get lines(): string[] {
    return this.#statements.flatMap(({ text }) => text.split('\n'));
  }

  /** Adds `await code;`. It takes the place of the last statement if that has the same topic. */
  act(code: string, topic?: string): void {
    this.add(`await ${code};`, topic);
  }

  add(text: string, topic?: string, kind: StatementKind = 'code'): void {
    if (topic !== undefined) this.retract(topic);
    this.#statements.push({ kind, text, topic });
  }

  /** Takes the last statement back if it has that topic, and says whether it did. */
  retract(topic: string): boolean {
    return this.#statements.at(-1)?.topic === topic && Boolean(this.#statements.pop());
  }

  /** Adds a "Not recorded" comment, for a gesture that no call expresses. */
  comment(what: string, topic: string = what): void {
    this.add(`// Not recorded: ${what.replace(/[\n\r\u2028\u2029]/g, ' ')}`, topic, 'gap');
  }

  /** Adds a `waitFor` that retries `body`, the body of an arrow function, until its assertions hold. */
  assert(body: string): void {
    this.add(`await waitFor(async () => ${body});`, undefined, 'assertion');
  }

  /** Forgets the variable with that key, so that the next use declares a new one. */
  forget(key: string): void {
    this.#variables.delete(key);
  }

  known(key: string): string | undefined {
    return this.#variables.get(key);
  }

  /**
   * Declares a variable under `key`, and returns its name.
   * @param type what to cast the value to, in TypeScript
   */
  declare(key: string, name: [label: string, noun: string], code: string, type?: string): string {
    const variable = this.#names.next(...name);
    const isCast = type !== undefined && this.dialect.syntax === 'typescript';
    this.add(`const ${variable} = ${isCast ? `(${code}) as ${type}` : code};`);
    this.#variables.set(key, variable);
    return variable;
  }

  /** The source of the entry's page object or, if it has none, of the call that uses it. It may declare variables. */
  reach(entry: Entry | undefined): string | undefined {
    const expression = entry && expressionOf(entry);
    if (!entry || !expression) return undefined;
    if (entry.kind === 'menu') return this.known('menu');
    if (entry.kind === 'input')
      return this.known('input') ?? this.declare('input', ['', 'input'], 'await InputBox.create()');
    const receiver = expression.receiver ? this.reach(expression.receiver) : '';
    if (receiver === undefined) return undefined;
    const { gives, noun, type } = expression;
    const typeArgument = type && this.dialect.syntax === 'typescript' ? `<${type}>` : undefined;
    const code = expression.code(receiver, typeArgument);
    const isWaitedFor = waitedFor.includes(entry.kind);
    if (gives === 'action' || (gives === 'object' && !isWaitedFor && entry.kind !== 'webview')) return code;

    const key = `${code} ${knownByNode.includes(entry.kind) ? entry.node : (entry.values.resource ?? '')}`;
    const value = {
      object: isWaitedFor ? `await ${code}.wait()` : code,
      search: `await waitFor(() => ${code})`,
      wait: `await ${code}`,
    }[gives];
    if (expression.isByPlace) this.forget(key);
    const needsCast = gives === 'search' && code === expression.code(receiver);
    return this.known(key) ?? this.declare(key, [nameFor(entry), noun], value, needsCast ? type : undefined);
  }

  /** The whole file. */
  render(title: string): string {
    const { packageName, syntax } = this.dialect;
    const code = this.lines.join('\n').replace(/'(\\.|[^'\\\n])*'|"(\\.|[^"\\\n])*"|\/\/.*/g, '');
    const uses = (pattern: RegExp): string[] => [...new Set(code.match(pattern))];
    const values = uses(/(?<![\w.<]| as )([A-Z]\w+|waitFor\b)/g).filter((name) => !globals.includes(name));
    const names = [...new Set([...values, ...uses(/(?<=<| as )[A-Z]\w+/g)])]
      .sort((first, second) => first.localeCompare(second, 'en'))
      .map((name) => (values.includes(name) ? name : `type ${name}`));
    const importOf = (imported: readonly string[], from: string): string[] => {
      if (imported.length === 0) return [];
      const list = `{ ${imported.join(', ')} }`;
      return [
        syntax === 'commonjs' ? `const ${list} = require(${literal(from)});` : `import ${list} from ${literal(from)};`,
      ];
    };
    const assertions = uses(/(?<![\w.])(deepStrictEqual|strictEqual|ok)(?=\()/g).sort();
    const imports = [...importOf(assertions, 'assert'), ...importOf(names, packageName)];
    // An empty test would pass, so make it fail.
    const body = this.isEmpty ? [...this.lines, "throw new Error('Nothing has been recorded.');"] : this.lines;
    const test = [`it(${literal(title)}, async () => {`, ...body.map((line) => `  ${line}`), '}).timeout(60_000);'];
    return [...imports, ...(imports.length > 0 ? [''] : []), ...test, ''].join('\n');
  }
}
