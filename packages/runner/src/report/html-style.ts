/** What the reports of tests, of timings and of leaks have in common. */
export const pageStyle = `
:root { color-scheme: light dark; --ink: #1f2328; --faint: #59636e; --line: #d1d9e0; --page: #f6f8fa; --card: #fff;
  --failed: #c5221f; --passed: #17752f; --flaky: #8f5c00; --accent: #0969da; }
@media (prefers-color-scheme: dark) { :root { --ink: #e6edf3; --faint: #9ba5b0; --line: #3d444d; --page: #0d1117;
  --card: #161b22; --failed: #ff7b72; --passed: #56d364; --flaky: #e3b341; --accent: #58a6ff; } }
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 20px 24px; max-width: 1400px; font: 14px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--page); }
pre, code { font: 12.5px/1.45 ui-monospace, Menlo, Consolas, monospace; }
pre { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere; }
small { color: var(--faint); font-size: 12px; font-weight: normal; }
a { color: inherit; }
h2 { font-size: 16px; margin: 24px 0 8px; }
h4 { font-size: 13px; margin: 12px 0 6px; }
summary { cursor: pointer; }
.failed { --tone: var(--failed); } .passed { --tone: var(--passed); } .flaky { --tone: var(--flaky); } .skipped { --tone: var(--faint); }
b, h1 { color: var(--tone); }
header { display: flex; flex-wrap: wrap; align-items: baseline; gap: 8px 20px; margin-bottom: 16px; }
header h1, header p { margin: 0; }
header h1 { font-size: 24px; }
.note { flex: 100%; color: var(--faint); }
.card, .file { background: var(--card); border: 1px solid var(--line); border-radius: 6px; margin-bottom: 8px; }
.card { border-left: 4px solid var(--tone); }
`;

export const testsStyle = `
[hidden] { display: none !important; }
h2 { margin-top: 16px; }
button, input { font: inherit; color: inherit; }
button { cursor: pointer; }
header { margin-bottom: 0; }
header .message { flex: 100%; }
header input { flex: 1 240px; padding: 5px 10px; border: 1px solid var(--line); border-radius: 6px; background: var(--card); }
.counts { display: flex; flex-wrap: wrap; gap: 4px; }
.counts button { padding: 5px 12px; border: 1px solid var(--line); border-radius: 6px; background: var(--card); font-weight: 600; }
.counts [aria-pressed=true] { border-color: var(--accent); box-shadow: 0 0 0 1px var(--accent); }
.counts span, .diff .failed, .diff .passed { color: var(--tone); }
.facts { flex: auto; text-align: right; color: var(--faint); }
.bar { flex: 100%; display: flex; gap: 2px; height: 6px; margin-bottom: 4px; }
.bar i { background: var(--tone); min-width: 6px; border-radius: 3px; }
.card, .file { margin-bottom: 6px; }
.card:not([open]), .file:not([open]) { content-visibility: auto; contain-intrinsic-size: auto 48px; }
.card > summary, .file > summary { padding: 7px 16px; }
.card > summary .title { font-weight: 600; }
.title { overflow-wrap: anywhere; margin-right: 8px; }
.headline, .try > summary, .caption { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.headline { display: block; margin-left: 32px; color: var(--tone); }
.card[open] > summary .headline { display: none; }
.failure { padding: 0 16px 14px; }
.failure details { margin-top: 6px; }
.try { border-top: 1px solid var(--line); }
.try > summary { padding: 7px 16px; font-weight: 600; }
.cause, .scene { display: grid; gap: 6px 20px; align-items: start; }
@media (width > 900px) { .cause:has(.excerpt) { grid-template-columns: 2fr 3fr; } .scene { grid-template-columns: 1fr 1fr; } }
.scene > div { min-width: 0; }
.message, .diff { background: var(--page); padding: 8px 12px; border-radius: 4px; max-height: 320px; overflow: auto; }
.message { color: var(--tone); }
.diff, .stack { margin-top: 6px; }
.diff ins { color: var(--passed); } .diff del { color: var(--failed); } .diff ins, .diff del { text-decoration: none; margin-right: 8px; }
.stack { color: var(--faint); }
.excerpt { width: 100%; border-collapse: collapse; background: var(--page); }
.excerpt caption { padding: 6px 12px 2px; background: var(--page); border-radius: 4px 4px 0 0; color: var(--faint); font-size: 12px; text-align: left; }
.excerpt td { padding: 0 12px 0 0; vertical-align: baseline; tab-size: 2; }
.excerpt td:first-child { width: 1%; padding-left: 12px; color: var(--faint); font-size: 12px; text-align: right; user-select: none; }
.failing { background: color-mix(in srgb, var(--failed) 14%, transparent); box-shadow: inset 3px 0 var(--failed); }
.strip { position: relative; display: flex; gap: 6px; margin-top: 12px; padding: 3px; overflow-x: auto; }
.strip button { position: relative; flex: none; width: 120px; min-height: 60px; padding: 0; border: 0; outline: 1px solid var(--line); background: var(--page); overflow: hidden; }
.strip button[aria-pressed=true] { outline: 3px solid var(--accent); }
.strip img, .screen img { display: block; width: 100%; }
.strip img:not([src]) { visibility: hidden; height: 60px; }
.scrubber { display: block; width: 100%; margin: 6px 0 0; accent-color: var(--accent); }
.screen { position: relative; outline: 1px solid var(--line); overflow: hidden; cursor: zoom-in; }
mark { position: absolute; outline: 3px solid #ff2d8a; background: #ff2d8a30; pointer-events: none; }
.strip mark { outline-width: 2px; }
.scene.wide { grid-template-columns: 1fr; }
.scene.wide .screen { cursor: zoom-out; }
.comparison { display: flex; flex-wrap: wrap; gap: 0 20px; }
.comparison > div { max-width: max(300px, 25% - 15px); } .comparison.wide > div { max-width: 100%; }
.comparison img { display: block; max-width: 100%; outline: 1px solid var(--line); cursor: zoom-in; }
.slider { --split: 50%; position: relative; display: grid; width: fit-content; }
.slider > img, .slider > div { grid-area: 1 / 1; }
.slider > div { clip-path: inset(0 calc(100% - var(--split)) 0 0); background: var(--card); }
.slider::after { content: ''; position: absolute; inset: 0 auto 0 calc(var(--split) - 1px); border-left: 2px solid var(--failed); pointer-events: none; }
.slider input { width: 100%; min-width: 0; margin: 6px 0 0; accent-color: var(--failed); }
.scroll { overflow: auto; max-height: 400px; }
.scroll:has(.console) { max-height: 200px; }
.scroll:has(iframe) { max-height: none; margin-top: 6px; }
iframe { border: 1px solid var(--line); box-sizing: content-box; background: #fff; }
.steps { position: relative; margin: 0; padding: 0; list-style: none; }
.steps li { display: grid; grid-template-columns: 1fr auto; gap: 0 12px; padding: 4px 8px; border-bottom: 1px solid var(--line); overflow-wrap: anywhere; }
.steps .place { grid-column: 1 / -1; }
.steps li.failed, .steps li.failed small { color: var(--failed); }
.steps li[aria-current=true], .steps li:has(button:hover) { background: var(--page); }
.steps li[aria-current=true], .console .fresh { box-shadow: inset 3px 0 var(--accent); }
.steps button { border: 0; padding: 0; background: none; text-align: left; }
.console { border-collapse: collapse; width: 100%; font-size: 12px; }
.console td { padding: 3px 4px 3px 8px; vertical-align: baseline; white-space: nowrap; border-top: 1px solid var(--line); }
.console td:first-child { color: var(--faint); }
.console td:last-child { width: 100%; }
.console .source { font-weight: 600; }
.console .error { color: var(--failed); } .console .warning { color: var(--flaky); }
.leniencies { margin: 0; padding: 0 16px 10px 34px; list-style: none; overflow-wrap: anywhere; }
.leniencies li { padding: 4px 0; }
.file ul { margin: 0; padding: 0 16px 10px 34px; list-style: none; }
.file li { display: flex; gap: 8px; padding: 2px 0; overflow-wrap: anywhere; }
.file li small { margin-left: auto; white-space: nowrap; }
`;
