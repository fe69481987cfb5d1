// Finds the commands in a project's `package.json` that run its tests.
import { parse } from 'shell-quote';

export interface TestScript {
  name: string;
  /** The arguments for `extest`, beginning with the command's name. */
  args: string[];
  env: Record<string, string>;
  /** The scripts that run before the command, which usually compile the project. */
  builds: string[];
}

const testCommands = ['setup-and-run', 'run-tests', 'api-tests', 'visual'];
/** Scripts that do not count as builds: a test run should neither wait for them nor fail because of them. */
const noBuild = /lint|format|prettier|clean/i;

/** The words of each command in a script. */
function commandsOf(script: string): string[][] {
  const commands: string[][] = [[]];
  for (const token of parse(script, process.env)) {
    if (typeof token === 'string' || 'pattern' in token)
      commands.at(-1)?.push(typeof token === 'string' ? token : token.pattern);
    else commands.push([]);
  }
  return commands.filter((words) => words.length > 0);
}

/** The name of the script that a command runs, such as `compile` for `npm run compile` or `yarn compile`. */
function scriptRunBy([manager = '', ...words]: readonly string[], scripts: Record<string, string>): string | undefined {
  const [name = '', ...more] = words.filter((word) => !/^(run|run-script|-s|--silent)$/.test(word));
  return /^(npm|yarn|pnpm|bun)$/.test(manager) && more.length === 0 && Object.hasOwn(scripts, name) ? name : undefined;
}

function buildsBefore(name: string, earlier: readonly string[][], scripts: Record<string, string>): string[] {
  const hook = `pre${name}`;
  const ofHook = Object.hasOwn(scripts, hook)
    ? commandsOf(scripts[hook] ?? '').map((words) => scriptRunBy(words, scripts))
    : [];
  const all = [
    ...(ofHook.includes(undefined) ? [hook] : ofHook),
    ...earlier.map((words) => scriptRunBy(words, scripts)),
  ];
  // A script that runs tests, as in `npm test && extest ...`, does not count as a build either.
  const runsTests = (each: string): boolean =>
    each === 'test' || /\b(extest|vscode-test|mocha|jest|vitest)\b/.test(scripts[each] ?? '');
  return all.flatMap((each) => (each === undefined || noBuild.test(each) || runsTests(each) ? [] : each));
}

export function testScriptsOf(scripts: Record<string, string> = {}): TestScript[] {
  return Object.entries(scripts).flatMap(([name, script]) => {
    const commands = typeof script === 'string' && /extest|vscode-test/.test(script) ? commandsOf(script) : [];
    return commands.flatMap((words, index) => {
      const start = words.findIndex((word) => /(^|[\\/])(extest|vscode-test)$/.test(word));
      const args = [...(words[start]?.endsWith('vscode-test') ? ['api-tests'] : []), ...words.slice(start + 1)];
      if (start < 0 || !testCommands.includes(args[0] ?? '')) return [];
      const variables = words.slice(0, start).flatMap((word) => {
        const [, variable, value = ''] = /^(\w+)=(.*)$/s.exec(word) ?? [];
        return variable ? [[variable, value] as const] : [];
      });
      const builds = buildsBefore(name, commands.slice(0, index), scripts);
      return { name, args, env: Object.fromEntries(variables), builds };
    });
  });
}
