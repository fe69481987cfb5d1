import type * as vscode from 'vscode';

// The compiler's `import *` hands out a copy, made by reading every property. Tests get the API object itself.
// eslint-disable-next-line @typescript-eslint/no-require-imports
export const api = require('vscode') as typeof vscode;
