// Plain-text layout: columns and wrapped paragraphs.

export function columns(rows: readonly (readonly string[])[], gap = 2): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, cell.length)));
  return rows.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at] + gap))
      .join('')
      .trimEnd(),
  );
}

/** Breaks at blanks where it can. Later lines hang under the first's indent, plus `hang`. */
export function wrap(text: string, width: number, hang = 0): string[] {
  if (text.length <= width) return [text];
  const indent = ' '.repeat(Math.min(text.length - text.trimStart().length + hang, Math.floor(width / 2)));
  const lines: string[] = [];
  let rest = text;
  while (rest.length > width) {
    const blank = rest.lastIndexOf(' ', width);
    const cut = blank > indent.length ? blank : Math.max(width, 1);
    lines.push(rest.slice(0, cut));
    rest = indent + rest.slice(cut).trimStart();
  }
  return [...lines, rest];
}

export function expandTabs(line: string, stop = 8): string {
  return line.split('\t').reduce((left, right) => left + ' '.repeat(stop - (left.length % stop)) + right);
}

/** Text too long to be made whole. */
export interface LongText {
  length: number;
  lines(first: number, count: number): string[];
}
