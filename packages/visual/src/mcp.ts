import { once } from 'node:events';
import { messageOf } from '@extest-ui/setup';
import type * as McpServer from '@modelcontextprotocol/sdk/server/index.js';
import type * as McpStdio from '@modelcontextprotocol/sdk/server/stdio.js';
import type * as McpTypes from '@modelcontextprotocol/sdk/types.js';
import Ajv from 'ajv';
import { Camera } from './camera';
import { Fixtures } from './fixtures/fixtures';
import { type Studio, tools } from './mcp-tools';
import { importPeer } from './optional-peer';
import type { VisualContext } from './options';

/** Answers a coding agent on stdin and stdout, until it hangs up. */
export async function serveMcp(context: VisualContext, version: string): Promise<void> {
  const load = <T>(subpath: string): Promise<T> =>
    importPeer<T>(context.options.project, '@modelcontextprotocol/sdk', subpath, '"extest mcp" needs');
  const { Server } = await load<typeof McpServer>('/server/index.js');
  const { StdioServerTransport } = await load<typeof McpStdio>('/server/stdio.js');
  const { CallToolRequestSchema, ListToolsRequestSchema } = await load<typeof McpTypes>('/types.js');
  // A Vite config or plugin that prints would break the protocol.
  Object.assign(console, new console.Console(process.stderr));

  let studio: Promise<Studio> | undefined;
  const prepare = async (): Promise<Studio> => ({
    context,
    camera: await Camera.find(context),
    fixtures: await Fixtures.serve(context),
  });
  const use = async (name: string, args: object): Promise<McpTypes.CallToolResult> => {
    const tool = Object.hasOwn(tools, name) ? tools[name] : undefined;
    if (!tool) throw new Error(`There is no tool "${name}". There are: ${Object.keys(tools).join(', ')}.`);
    const ajv = new Ajv();
    if (!ajv.validate(tool.inputSchema, args)) throw new Error(ajv.errorsText(undefined, { dataVar: 'arguments' }));
    // What was missing may have been installed since.
    studio = studio?.catch(prepare) ?? prepare();
    return tool.run(await studio, args);
  };

  const server = new Server({ name: 'extest-ui', version }, { capabilities: { tools: {} } });
  server.setRequestHandler(ListToolsRequestSchema, () => ({
    tools: Object.entries(tools).map(([name, { description, inputSchema }]) => ({
      name,
      description,
      inputSchema,
      annotations: { readOnlyHint: true },
    })),
  }));
  // There is one page, so calls take turns.
  let last: Promise<unknown> = Promise.resolve();
  server.setRequestHandler(CallToolRequestSchema, ({ params }) => {
    const failed = (error: unknown): McpTypes.CallToolResult => ({
      isError: true,
      content: [{ type: 'text', text: messageOf(error) }],
    });
    return (last = last.then(() => use(params.name, params.arguments ?? {})).catch(failed));
  });
  await server.connect(new StdioServerTransport());
  await once(process.stdin, 'end');
}
