import path from 'node:path';
import { Command } from 'commander';
import { mergeSources, type GivenOptions } from '../options/given';
import { runAndExit } from '../process-exit';
import { commandGroups, type CommandSpec, type Invocation } from './commands';
import { addFlags, givenByFlags } from './flags';

const firstSteps = `
To begin, run this in your extension's folder:
  extest init

"extest <command> --help" lists a command's flags.`;

/** Merges a parsed command line with the environment and the config file, which it overrides. */
async function invocationOf(command: Command, spec: CommandSpec, version: string): Promise<Invocation> {
  const [{ givenByConfig }, { resolveOptions }] = await Promise.all([
    import('../config/load.js'),
    import('../options/options.js'),
  ]);
  const args = command.args.filter(Boolean);
  const flags = givenByFlags(command);
  const config: GivenOptions = await givenByConfig(flags.config, spec.section ?? 'both');
  for (const name of spec.ignores ?? []) delete config[name];
  const given = mergeSources({ ...flags, ...spec.given?.(args, flags) }, config);
  return { args, flags, given, options: () => resolveOptions(given), version };
}

async function runCommand(command: Command, spec: CommandSpec, version: string): Promise<unknown> {
  const work = async (): Promise<unknown> => spec.job(await invocationOf(command, spec, version));
  const { events } = givenByFlags(command);
  if (!events) return work();
  const { withEventLog } = await import('@extest-ui/runner/out/events/event-log.js');
  return withEventLog(path.resolve(events), work);
}

/** Parses a command's arguments without running the command. Throws Commander's error if they are invalid. */
export async function readArguments(name: string, args: readonly string[]): Promise<Invocation> {
  const spec = Object.values(commandGroups).find((group) => name in group)?.[name] as CommandSpec;
  const command = new Command(name).exitOverride().allowExcessArguments().helpOption(false);
  addFlags(command.configureOutput({ writeErr: () => undefined }), spec.flags);
  return invocationOf(command.parse(args, { from: 'user' }), spec, '');
}

function addCommand(program: Command, name: string, spec: CommandSpec, version: string): void {
  const command = program.command(name).summary(spec.summary).description(spec.description).allowExcessArguments();
  addFlags(command, spec.flags, spec.help);
  if (spec.argument) command.argument(...spec.argument);
  command.action(() => {
    // An empty argument is allowed, because an unset variable in a script leaves one.
    const stray = spec.argument ? undefined : command.args.find(Boolean);
    if (stray) command.error(`error: ${name} takes no argument, but was given '${stray}'`);
    return runAndExit(() => runCommand(command, spec, version));
  });
}

/** The cache commands read no config file, so that they work in any folder. */
function addCacheCommands(program: Command): void {
  const cache = program
    .command('cache')
    .summary('list or prune cached downloads')
    .description('List or prune the cache, which holds the downloads of all your projects.');
  cache
    .command('list')
    .description('List the entries in the cache, with the size of each and when it was last used.')
    .action(() => runAndExit(async () => (await import('../jobs/cache.js')).list()));
  cache
    .command('prune')
    .description(
      'Remove everything from the cache but the last used VS Code, browser, driver and extension, and what a run is using.',
    )
    .option('--all', 'also remove the last used entries, and the cached themes and measurements')
    .action(({ all = false }: { all?: boolean }) =>
      runAndExit(async () => (await import('../jobs/cache.js')).prune({ all })),
    );
}

export function createProgram(version: string): Command {
  const program = new Command('extest')
    .description('UI tests for VS Code extensions.')
    .usage('<command> [options]')
    .version(version)
    .exitOverride()
    .showHelpAfterError('Add --help to see what there is.')
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText('after', firstSteps);
  for (const [heading, commands] of Object.entries(commandGroups)) {
    program.commandsGroup(heading);
    for (const [name, spec] of Object.entries(commands)) addCommand(program, name, spec, version);
  }
  addCacheCommands(program);
  return program.helpCommand(true);
}
