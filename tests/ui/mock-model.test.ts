import { expect } from 'chai';
import { type MockModel, startMockModel, waitFor } from 'extest-ui';
import { browser } from '../support/editor';
import { messageOf } from '../support/errors';

/** Asks the model, answers its first tool call, and gives all the parts that have come. */
function converse(cancelsAtFirstPart = false) {
  return browser.evaluate(async (vscode, cancels) => {
    const [model] = await vscode.lm.selectChatModels({ vendor: 'extest' });
    const messages = [vscode.LanguageModelChatMessage.User('Why?')];
    const parts = [] as unknown[];
    const source = new vscode.CancellationTokenSource();
    for (let asked = 0; asked < messages.length;) {
      asked = messages.length;
      const { stream } = await model.sendRequest(
        messages,
        { tools: [{ name: 'look', description: 'Looks' }] },
        source.token,
      );
      for await (const part of stream as AsyncIterable<any>) {
        parts.push(
          part instanceof vscode.LanguageModelTextPart
            ? part.value
            : part.name
              ? { [part.name]: part.input }
              : { thinking: part.value },
        );
        if (cancels) return (source.cancel(), parts);
        if (part.name)
          messages.push(
            vscode.LanguageModelChatMessage.User([
              new vscode.LanguageModelToolResultPart(part.callId, [new vscode.LanguageModelTextPart('seen')]),
            ]),
          );
      }
    }
    return parts;
  }, cancelsAtFirstPart);
}

describe('The mock model in vscode.lm', () => {
  let model: MockModel;
  beforeEach(async () => {
    model = await startMockModel([{ thinking: 'Hm', toolCalls: [{ name: 'look', input: { at: 1 } }] }, 'All done']);
    await model.addToEditor();
  });
  afterEach(() => model.stop());

  it('thinks, calls a tool and answers', async () => {
    expect(await converse()).to.deep.equal([{ thinking: 'Hm' }, { look: { at: 1 } }, 'All ', 'done']);
    expect(model.requests[1]).to.deep.include({
      tools: ['look'],
      messages: [
        { role: 'user', text: 'Why?' },
        { role: 'tool', text: 'seen' },
      ],
    });
  });

  it('fails as scripted', async () => {
    model.setReplies([{ error: 'No quota' }, { text: 'Half', error: 'Broke off' }]);
    expect([await messageOf(converse()), await messageOf(converse())]).to.deep.equal(['No quota', 'Broke off']);
  });

  it('is cancelled by the token', async () => {
    model.setReplies([{ text: 'Now never', interval: 3_600_000 }]);
    expect(await converse(true)).to.deep.equal(['Now ']);
    // VS Code 1.112 does not pass a cancellation on to a provider once the answer has begun.
    const state = browser.version.startsWith('1.112.') ? 'streaming' : 'cancelled';
    await waitFor(() => expect(model.requests[0].state).to.equal(state));
  });

  it('leaves the editor when it is stopped', async () => {
    await model.stop();
    expect(await browser.evaluate(async ({ lm }) => (await lm.selectChatModels({ vendor: 'extest' })).length)).to.equal(
      0,
    );
  });
});
