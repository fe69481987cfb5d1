import { readFileSync } from 'node:fs';
import type { FailureDetails } from '@extest-ui/runner/out/events/protocol';
import * as vscode from 'vscode';
import type { Project } from './project';
import { uriOf } from './test-tree';

/** The screenshots of a failure, embedded as data URLs because the next run replaces their files. */
function picturesOf({ comparison, screenshot }: FailureDetails): vscode.MarkdownString | undefined {
  const named = comparison
    ? { Expected: comparison.expected, Actual: comparison.actual, Difference: comparison.difference }
    : { 'The window at the failure': screenshot };
  // Without a height, VS Code shows a screenshot of the window at full size, and only a corner of it fits.
  const size = comparison ? '' : '|height=300';
  const parts = Object.entries(named).flatMap(([name, file]) =>
    file ? `**${name}**\n\n![${name}](data:image/png;base64,${readFileSync(file, 'base64')}${size})` : [],
  );
  return parts.length > 0 ? new vscode.MarkdownString(parts.join('\n\n')) : undefined;
}

/**
 * The messages for a failure, both placed at the failing line: the error, with its diff if any, and the screenshots.
 */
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
