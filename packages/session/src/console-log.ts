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

/** Whether a line is routine logging by the workbench itself: anything from its window that is not an error. */
export function isWorkbenchNoise({ source, level }: ConsoleLine): boolean {
  return source === 'window' && level !== 'error';
}

/** Formats a console call as the console would. The driver logs its strings as JSON, and other values as bare words. */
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

/** Parses an entry of the driver's log. Returns undefined for a duplicate, or for noise that every run has. */
function toConsoleLine({
  message,
  level,
  timestamp,
}: Pick<logging.Entry, 'message' | 'level' | 'timestamp'>): ConsoleLine | undefined {
  const [, origin = '', position, rest = message] = /^(\S+) ([\d:]+|-) (.*)$/s.exec(message) ?? [];
  const text = position === '-' ? `${rest} (${origin.slice(0, 200)})` : formatted(rest).trim();
  // The web and standalone editors lack these modules by design, and complain in every run.
  if (/@vscode\/native-watchdog|\/vsda|in a same-origin iframe/.test(message)) return undefined;
  // The workbench writes an error of the extension host's a second time, through its own log.
  if (text.startsWith(`ERR ${hostPrefix}`)) return undefined;
  const source = text.startsWith(hostPrefix) ? 'extension host' : isOfWindow(origin) ? 'window' : 'webview';
  const shown = source === 'extension host' ? text.slice(hostPrefix.length) : text;
  return { source, level: levels[level.name] ?? 'debug', time: timestamp, text: shown.slice(0, textLimit) };
}

/** The console lines logged after `since`, in ms since the epoch. The driver buffers them until they are asked for. */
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
