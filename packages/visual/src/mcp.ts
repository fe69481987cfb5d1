import { once } from 'node:events';
import { messageOf } from '@extest-ui/setup';
import type * as McpServer from '@modelcontextprotocol/sdk/server/index.js';
import type * as McpStdio from '@modelcontextprotocol/sdk/server/stdio.js';
import type * as McpTypes from '@modelcontextprotocol/sdk/types.js';
import Ajv from 'ajv';
import { ScreenshotBrowser } from './screenshot-browser';
import { Fixtures } from './fixtures/fixtures';
import { type ToolResources, tools as fixtureTools } from './mcp-tools';
import { importPeer } from './optional-peer';
import type { VisualContext } from './options';

export interface AgentTool extends Pick<McpTypes.Tool, 'description' | 'inputSchema'> {
  isReadOnly?: boolean;
  /** @param signal aborted if the agent cancels the call or disconnects */
  run(args: object, signal: AbortSignal): Promise<McpTypes.CallToolResult>;
}

/** Runs an MCP server on stdin and stdout until the agent disconnects. It offers the fixture tools and `further`. */
export async function serveMcp(
  context: VisualContext,
  version: string,
  further: Record<string, AgentTool>,
): Promise<void> {
  const load = <T>(subpath: string): Promise<T> =>
    importPeer<T>(context.options.project, '@modelcontextprotocol/sdk', subpath, '"extest mcp" needs');
  const { Server } = await load<typeof McpServer>('/server/index.js');
  const { StdioServerTransport } = await load<typeof McpStdio>('/server/stdio.js');
  const { CallToolRequestSchema, ListToolsRequestSchema } = await load<typeof McpTypes>('/types.js');
  // A Vite config or plugin that prints would break the protocol.
  Object.assign(console, new console.Console(process.stderr));

  let resources: Promise<ToolResources> | undefined;
  const prepare = async (): Promise<ToolResources> => ({
    context,
    browser: await ScreenshotBrowser.find(context),
    fixtures: await Fixtures.serve(context),
  });
  const boundTools = Object.entries(fixtureTools).map(([name, tool]): [string, AgentTool] => [
    name,
    // A failed set-up is retried on the next call, since a missing package may have been installed meanwhile.
    {
      ...tool,
      isReadOnly: true,
      run: async (args) => tool.run(await (resources = resources?.catch(prepare) ?? prepare()), args),
    },
  ]);
  const tools = { ...Object.fromEntries(boundTools), ...further };
  const use = async (name: string, args: object, signal: AbortSignal): Promise<McpTypes.CallToolResult> => {
    const tool = Object.hasOwn(tools, name) ? tools[name] : undefined;
    if (!tool) throw new Error(`There is no tool "${name}". There are: ${Object.keys(tools).join(', ')}.`);
    const ajv = new Ajv();
    if (!ajv.validate(tool.inputSchema, args)) throw new Error(ajv.errorsText(undefined, { dataVar: 'arguments' }));
    return tool.run(args, signal);
  };

  const server = new Server({ name: 'extest-ui', version }, { capabilities: { tools: {} } });
  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: Object.entries(tools).map(([name, { description, inputSchema, isReadOnly = false }]) => ({
      name,
      description,
      inputSchema,
      annotations: { readOnlyHint: isReadOnly },
    })),
  }));
  // There is one page and one editor, so calls take turns.
  let last: Promise<unknown> = Promise.resolve();
  server.setRequestHandler(CallToolRequestSchema, ({ params }, { signal }) => {
    const failed = (error: unknown): McpTypes.CallToolResult => ({
      isError: true,
      content: [{ type: 'text', text: messageOf(error) }],
    });
    return (last = last.then(() => use(params.name, params.arguments ?? {}, signal)).catch(failed));
  });
  await server.connect(new StdioServerTransport());
  await once(process.stdin, 'end');
}
