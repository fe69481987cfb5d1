import type * as vscode from 'vscode';

// `import *` compiles to a copy, made by reading every property. `require` gives tests the API object itself.
// eslint-disable-next-line @typescript-eslint/no-require-imports
export const api = require('vscode') as typeof vscode;
