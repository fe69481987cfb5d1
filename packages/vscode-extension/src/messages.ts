import { readFileSync } from 'node:fs';
import type { FailureDetails } from '@extest-ui/runner/out/events/protocol';
import * as vscode from 'vscode';
import type { Project } from './project';
import { uriOf } from './test-tree';

/** The pictures go into the message itself, since the next run replaces their files. */
function picturesOf({ comparison, screenshot }: FailureDetails): vscode.MarkdownString | undefined {
  const named = comparison
    ? { Expected: comparison.expected, Actual: comparison.actual, Difference: comparison.difference }
    : { 'The window at the failure': screenshot };
  // VS Code would show the whole window at its own size, of which only a corner fits.
  const size = comparison ? '' : '|height=300';
  const parts = Object.entries(named).flatMap(([name, file]) =>
    file ? `**${name}**\n\n![${name}](data:image/png;base64,${readFileSync(file, 'base64')}${size})` : [],
  );
  return parts.length > 0 ? new vscode.MarkdownString(parts.join('\n\n')) : undefined;
}

/** The error, with its diff if it has one, and then its pictures. Both stand at the line that has failed. */
export function messagesOf(failure: FailureDetails, item: vscode.TestItem, project: Project): vscode.TestMessage[] {
  const { message, stack, place, expected, actual, comparison } = failure;
  const isDiff = expected !== undefined && actual !== undefined;
  const pictures = picturesOf(failure);
  const messages = [
    isDiff
      ? vscode.TestMessage.diff(message, expected, actual)
      : new vscode.TestMessage(`${message}\n${stack}`.trimEnd()),
    ...(pictures ? [new vscode.TestMessage(pictures)] : []),
  ];
  const range = item.range ?? item.parent?.range;
  const location = place
    ? new vscode.Location(uriOf(project, place.file), new vscode.Position(place.line - 1, place.column - 1))
    : item.uri && range && new vscode.Location(item.uri, range.start);
  const contextValue = comparison?.baseline && 'extest.newPicture';
  return messages.map((each) => Object.assign(each, { location, contextValue }));
}
