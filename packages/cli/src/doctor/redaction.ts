// Removes secrets from a bug report. Errors and logs quote whatever the editor has printed, so secrets are found both
// by their known values and by their shape.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { unescape } from 'node:querystring';

const hidden = '<hidden>';
const secretName = 'token|secret|passw|passphrase|pwd|credential|cookie|auth(?!or(?!iz))|api[-_.]?key|private[-_.]?key';
/**
 * The minimum length of a value to hide, as a short one is likely to be an ordinary word in a log. The minimum is lower
 * if the value's name marks it as a secret.
 */
const shortest = { anyValue: 8, secret: 4 };

/**
 * The shapes of secrets. In every pattern in this file, the first group is the text before the secret, which is kept.
 */
const shapes = [
  /(\b[a-z][a-z\d+.-]{0,20}:\/\/)[^\s/]*(?=@)/gi,
  /(\bhttps?:\/\/[^\s?"']*\?)[^\s"']+/gi,
  /\b((?:Bearer|Basic) +)[\w+/.~=-]{6,}/g,
  new RegExp(`((?:${secretName})[\\w.-]{0,40}["']?\\s?[=:] *)(?:"[^"\\n]*"|'[^'\\n]*'|[^\\s,;]+)`, 'gi'),
  /\b(?:gh[pousr]_|github_pat_|glpat-|npm_(?=[A-Za-z\d]{20})|sk-|xox[a-z]-|eyJ)[\w.-]{16,}/g,
  // The secrets of ChromeDriver, the bridge and the servers.
  /[\da-f]{32,}/gi,
];

/**
 * Hides all matches. Every pattern runs on the original text: on partly hidden text, it could miss half of a secret.
 */
function hideAll(text: string, patterns: readonly RegExp[]): string {
  const spans = patterns
    .flatMap((pattern) => [...text.matchAll(pattern)])
    .map(({ index, 0: all, 1: lead = '' }) => ({ start: index + lead.length, end: index + all.length }))
    .sort((first, second) => first.start - second.start);
  let result = '';
  let done = -1;
  for (const { start, end } of spans) {
    if (start > done) result += text.slice(Math.max(done, 0), start) + hidden;
    done = Math.max(done, end);
  }
  return result + text.slice(Math.max(done, 0));
}

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** Lists every string in a nested value, with its key path. */
function textsIn(value: unknown, name: string): [name: string, text: string][] {
  if (typeof value === 'string') return [[name, value]];
  if (!value || typeof value !== 'object') return [];
  return Object.entries(value).flatMap(([key, inner]) => textsIn(inner, name ? `${name}.${key}` : key));
}

/** The forms in which a value, or the password of an address, may turn up. */
function formsOf(name: string, value: string): string[] {
  const isPath = path.isAbsolute(value) && existsSync(value);
  const least = new RegExp(`${secretName}|(^|[_.])(key|pass|pat)$`, 'i').test(name)
    ? shortest.secret
    : shortest.anyValue;
  const whole = [value, value.replace(/^(\w+:\/\/)?[^/]*@/, '$1').replace(/\/+$/, ''), ...value.split(/\r?\n/)];
  const [, user = '', password = ''] = /^(?:\w+:\/\/)?([^\s:/]*):(\S+)@/.exec(value) ?? [];
  const login = Buffer.from(unescape(`${user}:${password}`)).toString('base64');
  return [
    ...(isPath ? [] : whole.filter(({ length }) => length >= least)),
    ...(password ? [password, unescape(password), login].filter(({ length }) => length >= shortest.secret) : []),
  ].flatMap((form) => [form, JSON.stringify(form).slice(1, -1)]);
}

/**
 * Returns the function that takes the secrets out of a text.
 * @param given whatever else the user has given that may hold one, such as settings
 */
export function redactor(env: NodeJS.ProcessEnv, given: Record<string, unknown>): (text: string) => string {
  const variables = textsIn(env, '').filter(([, value]) => value !== '');
  const forms = [...variables, ...textsIn(given, '')].flatMap(([name, value]) => formsOf(name, value));
  const patterns = [
    ...shapes,
    ...[...new Set(forms)].map((form) => new RegExp(escaped(form), 'g')),
    // After its variable's name, as when a program prints its environment, even a short value or a path is hidden.
    ...variables.map(([name, value]) => new RegExp(`(\\b${escaped(name)}["']?\\s?[=:] *["']?)${escaped(value)}`, 'g')),
  ];
  const home = homedir();
  const isRootFolder = path.dirname(home) === home;
  const homePattern = new RegExp(`${escaped(home)}(?![\\w-])`, 'gi');
  return (text) => (isRootFolder ? hideAll(text, patterns) : hideAll(text, patterns).replace(homePattern, '~'));
}
