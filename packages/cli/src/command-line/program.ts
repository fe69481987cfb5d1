import path from 'node:path';
import { Command } from 'commander';
import { gather, type Given } from '../options/given';
import { runAndExit } from '../process-exit';
import { commandGroups, type CommandSpec, type Invocation } from './commands';
import { addFlags, givenByFlags } from './flags';

const firstSteps = `
To begin, run this in your extension's folder:
  extest init

"extest <command> --help" lists a command's flags.`;

/** What a command has been told: by its command line, and beneath that by the environment and the config file. */
async function invocationOf(command: Command, spec: CommandSpec, version: string): Promise<Invocation> {
  const [{ givenByConfig }, { resolveOptions }] = await Promise.all([
    import('../config/load.js'),
    import('../options/options.js'),
  ]);
  const args = command.args.filter(Boolean);
  const flags = givenByFlags(command);
  const config: Given = await givenByConfig(flags.config, spec.section ?? 'both');
  for (const name of spec.ignores ?? []) delete config[name];
  const given = gather({ ...flags, ...spec.given?.(args, flags) }, config);
  return { args, flags, given, options: () => resolveOptions(given), version };
}

async function runCommand(command: Command, spec: CommandSpec, version: string): Promise<unknown> {
  const work = async (): Promise<unknown> => spec.job(await invocationOf(command, spec, version));
  const { events } = givenByFlags(command);
  if (!events) return work();
  const { withEventLog } = await import('@extest-ui/runner/out/events/event-log.js');
  return withEventLog(path.resolve(events), work);
}

/** Reads a command's arguments as the command line would, and runs nothing. It throws Commander's error for a mistake. */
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
    // An empty argument, as an unset variable in a script leaves, is no mistake.
    const stray = spec.argument ? undefined : command.args.find(Boolean);
    if (stray) command.error(`error: ${name} takes no argument, but was given '${stray}'`);
    return runAndExit(() => runCommand(command, spec, version));
  });
}

/** These read no config file, so that they work wherever they are run. */
function addCacheCommands(program: Command): void {
  const cache = program
    .command('cache')
    .summary('show or free the space of downloads')
    .description('Show or free the space that downloads take.');
  cache
    .command('list')
    .description('Show what is in the cache.')
    .action(() => runAndExit(async () => (await import('../jobs/cache.js')).list()));
  cache
    .command('prune')
    .description('Remove all but the last used editor, browser, driver and extension.')
    .option('--all', 'remove those too, and the themes and measurements')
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
