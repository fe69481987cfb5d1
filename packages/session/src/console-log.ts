import { format } from 'node:util';
import { windowScriptName } from '@extest-ui/page-objects/capture';
import type { logging, WebDriver } from 'selenium-webdriver';

export interface ConsoleLine {
  source: 'window' | 'webview' | 'extension host';
  level: 'debug' | 'info' | 'warning' | 'error';
  /** In ms since the epoch. */
  time: number;
  text: string;
}

const levels: Record<string, ConsoleLine['level']> = { SEVERE: 'error', WARNING: 'warning', INFO: 'info' };
const hostPrefix = '[Extension Host] ';
const textLimit = 4000;

/** What the workbench itself says, short of an error. */
export function isChatter({ source, level }: ConsoleLine): boolean {
  return source === 'window' && level !== 'error';
}

/** The driver gives the arguments of a console call in one line: texts as JSON, and the rest as bare words. */
function formatted(args: string): string {
  if (!args.startsWith('"')) return args;
  const values = [...args.matchAll(/"(?:[^"\\]|\\.)*"|\S+/gs)].map(([word]): string => {
    try {
      return word.startsWith('"') ? (JSON.parse(word) as string) : word;
    } catch {
      return word;
    }
  });
  return format(...values);
}

function isOfWindow(origin: string): boolean {
  const isOfWorkbench = /^vscode-file:|\/(static|build)\/out\/|^http:\/\/[^/]+\/(\?|$|stable-|insider-)/.test(origin);
  return origin === windowScriptName || (isOfWorkbench && !origin.includes('/webview/'));
}

/** Undefined for a line that only repeats another, or that every run has. */
function toConsoleLine({
  message,
  level,
  timestamp,
}: Pick<logging.Entry, 'message' | 'level' | 'timestamp'>): ConsoleLine | undefined {
  const [, origin = '', position, rest = message] = /^(\S+) ([\d:]+|-) (.*)$/s.exec(message) ?? [];
  const text = position === '-' ? `${rest} (${origin.slice(0, 200)})` : formatted(rest).trim();
  // The served editors go without these by design.
  if (/@vscode\/native-watchdog|\/vsda|in a same-origin iframe/.test(message)) return undefined;
  // The workbench writes an error of the extension host's a second time, through its own log.
  if (text.startsWith(`ERR ${hostPrefix}`)) return undefined;
  const source = text.startsWith(hostPrefix) ? 'extension host' : isOfWindow(origin) ? 'window' : 'webview';
  const shown = source === 'extension host' ? text.slice(hostPrefix.length) : text;
  return { source, level: levels[level.name] ?? 'debug', time: timestamp, text: shown.slice(0, textLimit) };
}

/** What has been logged since that time. The driver keeps the log, so a run that never asks pays nothing here. */
export async function readConsole(driver: WebDriver, since: number): Promise<ConsoleLine[]> {
  const askedAt = Date.now();
  const clockThere = await driver.executeScript<number>('return Date.now()').catch(() => askedAt);
  // A Grid node has a clock of its own.
  const skew = clockThere < askedAt ? clockThere - askedAt : Math.max(0, clockThere - Date.now());
  const entries = await driver.manage().logs().get('browser');
  return entries.flatMap((entry) => {
    const line = entry.timestamp - skew >= since ? toConsoleLine(entry) : undefined;
    return line ? { ...line, time: line.time - skew } : [];
  });
}
