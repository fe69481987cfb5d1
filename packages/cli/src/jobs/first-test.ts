import { idOf, isPlainObject, type Manifest } from '@extest-ui/setup';
import type { TestLayout } from '../project/test-layout';

interface Contribution {
  command?: unknown;
  title?: unknown;
  when?: unknown;
  enablement?: unknown;
}

interface Dialect {
  packageName: string;
  syntax: TestLayout['syntax'];
}

function listOf(value: unknown): Contribution[] {
  return [value ?? []].flat().filter(isPlainObject);
}

/** The title of a command that is always in the palette, and is not translated. */
function plainCommandOf({
  contributes,
}: Manifest & { contributes?: { commands?: unknown; menus?: { commandPalette?: unknown } } }): string | undefined {
  const conditional = listOf(contributes?.menus?.commandPalette).flatMap(({ command, when }) =>
    when ? [command] : [],
  );
  const isPlain = ({ command, title, enablement }: Contribution): boolean =>
    typeof title === 'string' && !/^%.*%$|\$\(/.test(title) && !enablement && !conditional.includes(command);
  return listOf(contributes?.commands).find(isPlain)?.title as string | undefined;
}

function literal(text: string): string {
  return /['\\\n\r]/.test(text) ? JSON.stringify(text) : `'${text}'`;
}

/**
 * Returns the source of a test that passes for any working extension. The test runs none of the extension's commands,
 * which might do anything.
 */
export function firstTest(manifest: Manifest, { packageName, syntax }: Dialect): string {
  const title = plainCommandOf(manifest);
  const importOf = (names: string, from: string): string =>
    syntax === 'commonjs' ? `const { ${names} } = require('${from}');` : `import { ${names} } from '${from}';`;
  const header = [
    ...(title ? [importOf('ok', 'assert')] : []),
    importOf(title ? 'VSBrowser, Workbench' : 'VSBrowser', packageName),
  ];
  const palette = `
  it('has its command in the palette', async () => {
    const title = ${literal(title ?? '')};
    const palette = await new Workbench().openCommandPrompt();
    await palette.setText('>' + title);
    const labels = await Promise.all((await palette.getQuickPicks()).map((pick) => pick.getLabel()));
    await palette.cancel();
    ok(labels.some((label) => label.endsWith(title)), 'The palette has: ' + labels.join(', '));
  });
`;
  return `${header.join('\n')}

describe(${literal(manifest.name)}, () => {
  it('activates', async () => {
    await VSBrowser.instance.waitForExtension(${literal(idOf(manifest))});
  });
${title ? palette : ''}});
`;
}
