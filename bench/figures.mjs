export function median(values) {
  const sorted = values.toSorted((first, second) => first - second);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

const whole = (value) => Math.round(value).toLocaleString('en');

/** The median, with the least and the greatest. */
export function spread(values) {
  return `${whole(median(values))} (${whole(Math.min(...values))}–${whole(Math.max(...values))})`;
}

export function ratio(first, second) {
  const value = median(first) / median(second);
  return `${value.toFixed(value < 2 ? 2 : 1)}x`;
}

/** Prints a Markdown table, as the wiki has it. */
export function printTable(head, rows) {
  console.log(['', ...[head, head.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`), ''].join('\n'));
}
