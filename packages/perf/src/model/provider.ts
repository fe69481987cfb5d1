// These run in the extension host, and are sent there as source.
import type { VSCodeApi } from '@extest-ui/bridge';
import type * as vscode from 'vscode';

interface Registry {
  extestModels?: { addresses: Map<string, string>; changes: vscode.EventEmitter<void> };
}

interface Chunk {
  error?: { message: string };
  choices?: {
    delta: {
      content?: string;
      reasoning_content?: string;
      tool_calls?: { id: string; function: { name: string; arguments: string } }[];
    };
  }[];
}

/**
 * Adds a mock server's model to `vscode.lm`, or with no address takes it out. The companion extension declares the
 * vendor.
 */
export async function setModelRegistration(
  api: VSCodeApi,
  vendor: string,
  id: string,
  address: string | undefined,
): Promise<void> {
  const {
    LanguageModelTextPart: Text,
    LanguageModelToolCallPart: ToolCall,
    LanguageModelToolResultPart: ToolResult,
  } = api;
  // `LanguageModelThinkingPart` is not yet in the stable API.
  const Thinking = Reflect.get(api, 'LanguageModelThinkingPart') as typeof Text | undefined;
  const textOf = (parts: readonly unknown[]): string =>
    parts.map((part) => (part instanceof Text ? part.value : '')).join('');
  const messagesOf = ({ role, content }: vscode.LanguageModelChatRequestMessage): object[] => {
    const results = content.flatMap((part) =>
      part instanceof ToolResult ? { role: 'tool', content: textOf(part.content) } : [],
    );
    return results.length > 0 && !textOf(content)
      ? results
      : [...results, { role: ['system', 'user', 'assistant'][role] ?? 'system', content: textOf(content) }];
  };
  const partsOf = ({ error, choices }: Chunk): vscode.LanguageModelResponsePart[] => {
    if (error) throw new Error(error.message);
    const { content, reasoning_content: thought, tool_calls: calls = [] } = choices?.[0]?.delta ?? {};
    return [
      ...(thought && Thinking ? [new Thinking(thought)] : []),
      ...(content ? [new Text(content)] : []),
      ...calls.map(
        ({ id: call, function: { name, arguments: input } }) => new ToolCall(call, name, JSON.parse(input) as object),
      ),
    ];
  };

  const isFirst = !(globalThis as Registry).extestModels;
  const { addresses, changes } = ((globalThis as Registry).extestModels ??= {
    addresses: new Map<string, string>(),
    changes: new api.EventEmitter<void>(),
  });
  if (address) addresses.set(id, address);
  else addresses.delete(id);
  if (isFirst) {
    api.lm.registerLanguageModelChatProvider(vendor, {
      onDidChangeLanguageModelChatInformation: changes.event,
      provideLanguageModelChatInformation: () =>
        [...addresses.keys()].map((name) => ({
          id: name,
          name,
          family: name,
          version: '1',
          maxInputTokens: 1_000_000,
          maxOutputTokens: 100_000,
          capabilities: { toolCalling: true },
          isUserSelectable: true,
        })),
      provideTokenCount: (_model, text) =>
        Promise.resolve(Math.ceil((typeof text === 'string' ? text : textOf(text.content)).length / 4)),
      async provideLanguageModelChatResponse(model, messages, { tools = [] }, progress, token): Promise<void> {
        const cancellation = new AbortController();
        token.onCancellationRequested(() => cancellation.abort());
        const body = JSON.stringify({
          stream: true,
          messages: messages.flatMap(messagesOf),
          tools: tools.map(({ name }) => ({ function: { name } })),
        });
        try {
          const answer = await fetch(`${addresses.get(model.id)}/chat/completions`, {
            method: 'POST',
            body,
            signal: cancellation.signal,
          });
          if (!answer.ok) partsOf((await answer.json()) as Chunk);
          const reader = (answer.body as ReadableStream<BufferSource>).pipeThrough(new TextDecoderStream()).getReader();
          for (let rest = '', read; !(read = await reader.read()).done;) {
            const events = (rest + read.value).split('\n\n');
            rest = events.pop() as string;
            for (const event of events.filter((text) => text !== 'data: [DONE]'))
              for (const part of partsOf(JSON.parse(event.slice('data: '.length)) as Chunk)) progress.report(part);
          }
        } catch (error) {
          throw token.isCancellationRequested ? new api.CancellationError() : error;
        }
      },
    });
  }
  changes.fire();
  await api.lm.selectChatModels({ vendor });
}
