import { readFileSync, writeFileSync } from 'node:fs';

/** Replaces what stands between `<!-- generated: id -->` and `<!-- end: id -->`, for each id, and nothing else. */
export function replaceSections(page: string, sections: Record<string, string>, pageName = 'the page'): string {
  let text = page;
  for (const [id, markdown] of Object.entries(sections)) {
    const [open, close] = [`<!-- generated: ${id} -->`, `<!-- end: ${id} -->`];
    const start = text.indexOf(open);
    const end = text.indexOf(close, start);
    if (start < 0 || end < 0)
      throw new Error(`${pageName} has no section "${id}". Add the lines ${open} and ${close}.`);
    text = `${text.slice(0, start + open.length)}\n\n${markdown.trim()}\n\n${text.slice(end)}`;
  }
  return text;
}

/** Rewrites generated sections of a Markdown file. If one is missing, the file is left as it was. */
export function writeSections(path: string | URL, sections: Record<string, string>): void {
  writeFileSync(path, replaceSections(readFileSync(path, 'utf8'), sections, String(path)));
}

/** A Markdown table. The columns listed in `alignRight` are for numbers. */
export function markdownTable(header: string[], rows: (string | number)[][], alignRight: number[] = []): string {
  const line = (cells: (string | number)[]): string =>
    `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|')).join(' | ')} |`;
  const rule = header.map((_, column) => (alignRight.includes(column) ? '---:' : '---'));
  return [header, rule, ...rows].map(line).join('\n');
}
