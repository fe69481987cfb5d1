// The reference's pages on the package's exports, which TypeDoc makes from the built declarations.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { Application, Converter, ReferenceType, ReflectionKind } from 'typedoc';
import { root } from '../tools.mjs';

/** What a test imports, by the declarations of each. */
const modules = {
  'extester': 'extest-ui',
  'fixtures': 'extest-ui/fixtures',
  'web': 'extest-ui/web',
  'util/codeUtil': 'extest-ui/out/util/codeUtil',
};

const options = {
  entryPoints: Object.keys(modules).map((name) => path.posix.join('out', `${name}.d.ts`)),
  tsconfig: path.join(root, 'scripts', 'reference', 'tsconfig.json'),
  plugin: ['typedoc-plugin-markdown'],
  name: 'API reference',
  readme: 'none',
  logLevel: 'Warn',
  // The build has checked the types.
  skipErrorChecking: true,
  disableSources: true,
  // The package also exports all of selenium-webdriver, which has its own documentation.
  excludeExternals: true,
  validation: { notDocumented: true, invalidLink: true, notExported: false },
  requiredToBeDocumented: ['Class', 'Function', 'Variable', 'Enum', 'Interface', 'TypeAlias', 'Method', 'Accessor'],
  packagesRequiringDocumentation: [
    'extest-ui',
    ...readdirSync(path.join(root, 'packages')).map((name) => `@extest-ui/${name}`),
  ],
  // A locator that is a function counts as a method, and the compiler drops the comments of the inferred type that has it.
  intentionallyNotDocumented: ['LocatorDiff', 'AbstractElement'].map(
    (owner) => `extest-ui.${owner}.locators.__type.DebugToolbar.__type.button`,
  ),
  hidePageHeader: true,
  useCodeBlocks: true,
  parametersFormat: 'table',
  interfacePropertiesFormat: 'table',
  classPropertiesFormat: 'table',
  typeAliasPropertiesFormat: 'table',
  enumMembersFormat: 'table',
  typeDeclarationFormat: 'table',
  indexFormat: 'table',
  tableColumnSettings: { hideInherited: true, hideOverrides: true, hideSources: true },
};

/** The compiler's node for each of TypeDoc's reflections. */
const declarations = new WeakMap();

/** The node of the class or interface in which a member is declared. */
function declarerOf(member) {
  return declarations.get(member)?.parent;
}

/**
 * TypeDoc repeats each inherited member on the page of each subclass, which would bury a page object's own methods.
 * This keeps only those that no other page has, since they come from a base class that is not exported.
 */
function dropInheritedMembers(project) {
  const classes = project.getReflectionsByKind(ReflectionKind.Class);
  const declarers = new Map(classes.map((type) => [type, new Set(type.children?.map(declarerOf))]));
  const ancestorsOf = (type) =>
    classes.filter((other) => other !== type && declarers.get(type).has(declarations.get(other)));
  for (const type of classes) {
    // The ancestor that has the most ancestors is the nearest.
    const [nearest] = ancestorsOf(type).sort((first, second) => ancestorsOf(second).length - ancestorsOf(first).length);
    const base = type.extendedTypes?.[0]?.reflection ?? nearest;
    if (!base?.kindOf(ReflectionKind.Class)) continue;
    type.extendedTypes = [ReferenceType.createResolvedReference(base.name, base, project)];
    for (const member of [...(type.children ?? [])])
      if (!member.kindOf(ReflectionKind.Constructor) && declarers.get(base).has(declarerOf(member)))
        project.removeReflection(member);
  }
}

/** Writes the pages into that folder. It throws if something public has no comment, or a comment's link leads nowhere. */
export async function writeApiPages(folder) {
  const app = await Application.bootstrapWithPlugins({ ...options, out: folder }, []);
  app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) =>
    declarations.set(reflection, context.getSymbolFromReflection(reflection)?.declarations?.[0]),
  );
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, ({ project }) => {
    for (const module of project.children) module.name = modules[module.name];
    // TypeDoc groups the members and builds the class hierarchy while it resolves, so afterwards would be too late.
    dropInheritedMembers(project);
  });
  const project = await app.convert();
  if (project) {
    app.validate(project);
    await app.generateOutputs(project);
  }
  if (app.logger.hasErrors() || app.logger.hasWarnings()) throw new Error('TypeDoc has found the problems above.');
}
