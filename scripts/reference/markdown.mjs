/** A help text as Markdown: its flags as code, and nothing in it taken for markup. */
export function prose(text) {
  const escaped = text
    .split(/((?<![\w-])--[a-z]\w*)/)
    .map((part, index) => (index % 2 === 1 ? code(part) : part.replace(/[\\`*_<>[\]]/g, '\\$&')))
    .join('');
  return escaped.replace(/\s+/g, ' ');
}

export function code(text) {
  return `\`${text}\``;
}

export function table(headings, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [headings, headings.map(() => '---'), ...rows].map(line).join('\n');
}

/** A link to a heading of the same page, whose anchor is made as GitHub makes it. */
export function linkTo(heading) {
  const anchor = heading
    .toLowerCase()
    .replace(/[^\w\s-]/g, '')
    .replaceAll(' ', '-');
  return `[${heading}](#${anchor})`;
}

export function page(...blocks) {
  return `${blocks.flat(Infinity).filter(Boolean).join('\n\n')}\n`;
}
