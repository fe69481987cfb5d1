import { randomBytes } from 'node:crypto';
import * as vscode from 'vscode';

const leakSize = 5_000_000;
const hoard: Buffer[] = [];
let answers = 0;

async function plantFaults(): Promise<void> {
  const settings = vscode.workspace.getConfiguration('parrot');
  await new Promise((resolve) => setTimeout(resolve, settings.get('slowdown', 0)));
  if (settings.get('leak') === 'extensionHost') hoard.push(randomBytes(leakSize));
  // The window keeps a context key until it is set again.
  if (settings.get('leak') === 'window')
    await vscode.commands.executeCommand(
      'setContext',
      `parrot.answer${answers++}`,
      randomBytes(leakSize / 2).toString('hex'),
    );
}

const answer: vscode.ChatRequestHandler = async ({ prompt, model }, _context, stream, token) => {
  await plantFaults();
  const response = await model.sendRequest([vscode.LanguageModelChatMessage.User(prompt)], {}, token);
  for await (const piece of response.text) stream.markdown(piece);
};

export function activate(context: vscode.ExtensionContext): void {
  context.subscriptions.push(vscode.chat.createChatParticipant('parrot.chat', answer));
}
