export const style = `
:root { color-scheme: light dark; --ink: #1f2328; --faint: #59636e; --line: #d8dee4; --page: #f3f5f7; --card: #fff; --accent: #0969da; --chosen: #ddebfb; --bad: #c5221f; }
@media (prefers-color-scheme: dark) { :root { --ink: #e6edf3; --faint: #9ba5b0; --line: #343b44; --page: #0d1117; --card: #161b22; --accent: #58a6ff; --chosen: #1c3353; --bad: #ff7b72; } }
* { box-sizing: border-box; }
body { margin: 0; height: 100vh; display: grid; grid-template: auto 1fr / minmax(200px, 280px) minmax(0, 1fr); font: 13px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--page); }
a { color: inherit; text-decoration: none; }
small, figure p, .empty { color: var(--faint); }
input, select, button { font: inherit; color: inherit; background: var(--card); border: 1px solid var(--line); border-radius: 6px; padding: 4px 8px; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -1px; }
aside { grid-row: 1 / 3; display: flex; flex-direction: column; gap: 10px; min-height: 0; padding: 12px 12px 0; background: var(--card); border-right: 1px solid var(--line); }
h1 { margin: 0; font-size: 15px; }
.labels { display: flex; flex-wrap: wrap; gap: 4px; }
.labels:empty, .problem:empty, .messages:empty { display: none; }
.label { padding: 0 8px; border: 1px solid var(--line); border-radius: 10px; font-size: 11.5px; color: var(--faint); }
button.label { cursor: pointer; }
button.label[aria-pressed=true] { background: var(--accent); border-color: var(--accent); color: var(--card); }
nav { overflow: auto; margin: 0 -6px; padding-bottom: 12px; }
nav ul { margin: 0; padding: 0; list-style: none; }
nav ul ul { padding-left: 14px; }
nav summary, nav .leaf { display: flex; align-items: center; cursor: pointer; }
nav summary::before, nav .leaf::before { content: '›'; flex: none; width: 18px; text-align: center; color: var(--faint); }
nav [open] > summary::before { rotate: 90deg; }
nav .leaf::before { content: '▫'; } nav .variants::before { content: '▥'; }
nav a { flex: auto; min-width: 0; display: flex; justify-content: space-between; gap: 8px; padding: 3px 6px; border-radius: 5px; }
nav a span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
nav a:hover { background: var(--page); }
nav a[aria-current=true] { background: var(--chosen); font-weight: 600; }
header { display: flex; flex-wrap: wrap; align-items: center; gap: 8px 16px; padding: 8px 24px; background: var(--card); border-bottom: 1px solid var(--line); }
header strong { flex: auto; overflow-wrap: anywhere; }
header label { color: var(--faint); } header label > * { margin-left: 6px; color: var(--ink); }
header input { width: 90px; }
main { overflow: auto; padding: 4px 24px 32px; }
h2 { margin: 20px 0 8px; font-size: 12px; font-weight: 600; color: var(--faint); }
section > :first-child:not(h2), .empty { margin-top: 20px; }
.row, .column { display: flex; flex-wrap: wrap; align-items: flex-start; gap: 16px; } .column { flex-direction: column; }
figure { margin: 0; padding: 8px 12px 12px; background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
figcaption { display: flex; align-items: center; gap: 6px; margin-bottom: 8px; }
figcaption a { font-weight: 600; } figcaption a:hover { color: var(--accent); }
figcaption small { margin-left: auto; padding-left: 12px; font-variant-numeric: tabular-nums; }
figure p { margin: -4px 0 8px; }
.screen { overflow: clip; outline: 1px solid var(--line); }
.screen.loading { width: 200px; height: 80px; background: var(--page); }
iframe { display: block; border: 0; } iframe[hidden] { display: none; }
.problem, .messages { margin: 8px 0 0; max-width: 720px; font: 12px/1.5 ui-monospace, Menlo, Consolas, monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
.problem { color: var(--bad); }
.messages { padding: 0; list-style: none; color: var(--faint); } .messages li::before { content: '→ '; }
`;
