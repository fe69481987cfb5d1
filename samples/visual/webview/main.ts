import { card } from './card';
import { vscode } from './vscode';

const title = 'Water the plants';
document.body.append(card({ title }, () => vscode.postMessage({ done: title })));
