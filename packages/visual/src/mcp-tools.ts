import type { CallToolResult, Tool as Declaration } from '@modelcontextprotocol/sdk/types.js';
import type { ScreenshotBrowser } from './screenshot-browser';
import { checkSubject } from './checking';
import { Baselines } from './compare/baselines';
import { ScreenshotError, stableShot } from './compare/check';
import type { FixtureBatch, Fixtures } from './fixtures/fixtures';
import type { VisualContext } from './options';
import { themeNames } from './page/fixture-api';
import type { ViewOverrides } from './page/protocol';
import { isChosen, withoutOwnFrames } from './subject';

export interface ToolResources {
  context: VisualContext;
  browser: ScreenshotBrowser;
  fixtures: Fixtures;
}

type Arguments = ViewOverrides & { id?: string; filter?: string; label?: string };
type Content = CallToolResult['content'];

interface Tool extends Pick<Declaration, 'description' | 'inputSchema'> {
  run(resources: ToolResources, args: Arguments): Promise<CallToolResult>;
}

/** Only this many failures come with pictures, which use up much of an agent's context. */
const failuresShown = 3;
const choice = {
  filter: { type: 'string', description: 'only fixtures whose id holds this text' },
  label: { type: 'string', description: 'only fixtures with this label' },
};

const text = (value: unknown): Content[number] => ({
  type: 'text',
  text: typeof value === 'string' ? value : JSON.stringify(value, undefined, 1),
});
const image = (data: string): Content[number] => ({ type: 'image', mimeType: 'image/png', data });
const describeError = (error: Error): string => withoutOwnFrames(error).stack ?? error.message;

async function chosen({ fixtures, browser }: ToolResources, { filter, label }: Arguments): Promise<FixtureBatch[]> {
  const wanted = { filters: filter ? [filter] : [], labels: label ? [label] : [] };
  return (await fixtures.list(browser)).map((batch) => ({
    ...batch,
    subjects: batch.subjects.filter((subject) => isChosen(subject, wanted)),
  }));
}

function brokenFiles(batches: readonly FixtureBatch[]): { file: string; error: string }[] {
  return batches.flatMap(({ title, failure }) => (failure ? { file: title, error: describeError(failure) } : []));
}

export const tools: Record<string, Tool> = {
  list_fixtures: {
    description: "Lists the project's component fixtures, and the fixture files that cannot be loaded.",
    inputSchema: { type: 'object', properties: choice, additionalProperties: false },
    async run(resources, args): Promise<CallToolResult> {
      const batches = await chosen(resources, args);
      const fixtures = batches.flatMap(({ title: file, subjects }) =>
        subjects.map(({ listed: { id, labels, description, theme } }) => ({ id, file, labels, description, theme })),
      );
      return { content: [text({ fixtures, brokenFiles: brokenFiles(batches) })] };
    },
  },

  screenshot: {
    description:
      'Renders one fixture from the files as they are now. Returns its picture, and the messages that it has posted.',
    inputSchema: {
      type: 'object',
      properties: {
        id: { type: 'string', description: 'as list_fixtures gives it' },
        theme: { enum: [...themeNames] },
        width: { type: 'integer', minimum: 1, maximum: 4000 },
      },
      required: ['id'],
      additionalProperties: false,
    },
    async run(resources, { id, ...view }): Promise<CallToolResult> {
      const batches = await chosen(resources, {});
      const subjects = batches.flatMap((batch) => batch.subjects);
      const subject = subjects.find((candidate) => candidate.id === id);
      if (!subject)
        return {
          isError: true,
          content: [
            text(`There is no fixture "${id}".`),
            text({ ids: subjects.slice(0, 50).map((each) => each.id), brokenFiles: brokenFiles(batches) }),
          ],
        };
      try {
        const { capture, messages, end } = await subject.show(resources.browser, view);
        const { png } = await stableShot(capture);
        return { content: [image(png.toString('base64')), text({ messages, warning: await end() })] };
      } catch (error) {
        return { isError: true, content: [text(describeError(error as Error))] };
      }
    },
  },

  compare: {
    description: `Compares fixtures with their baselines, which it never changes. For the first ${failuresShown} that differ, it returns the expected picture, the actual one and the difference.`,
    inputSchema: { type: 'object', properties: choice, additionalProperties: false },
    async run(resources, args): Promise<CallToolResult> {
      const { context, browser } = resources;
      const batches = await chosen(resources, args);
      const baselines = new Baselines({ ...context.options.baselines, update: false });
      const results = [];
      for (const subject of batches.flatMap(({ subjects }) => subjects))
        results.push(await checkSubject(subject, browser, baselines, context));
      const failed = results.flatMap(({ title: id, error }) => (error ? { id, error } : []));
      const summary = {
        matched: results.filter(({ error, isSkipped }) => !error && !isSkipped).length,
        failed: failed.map(({ id, error }) => ({ id, error: describeError(error) })),
        brokenFiles: brokenFiles(batches),
        warnings: results.flatMap(({ notes }) => notes),
      };
      const pictures = failed
        .flatMap(({ id, error }) => (error instanceof ScreenshotError ? { id, ...error.comparison } : []))
        .slice(0, failuresShown)
        .flatMap(({ id, expected, actual, difference }) =>
          Object.entries({ expected, actual, difference }).flatMap(([kind, data]) =>
            data ? [text(`${id}, ${kind}:`), image(data)] : [],
          ),
        );
      return {
        isError: results.length === 0,
        content: [text(results.length === 0 ? { error: 'No fixture matches.', ...summary } : summary), ...pictures],
      };
    },
  },
};
