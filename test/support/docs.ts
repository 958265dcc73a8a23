import { readFileSync } from 'node:fs';

/** The fenced blocks of a page, given from the project's root, each with the heading above it. */
export function codeBlocks(page: string): { language: string; heading: string; code: string }[] {
  const text = readFileSync(new URL(`../../${page}`, import.meta.url), 'utf8');
  const blocks = [];
  let heading = '';
  for (const [, title, language, code] of text.matchAll(/^#+ (.*)$|^```(\w*).*\n([\s\S]*?)^```$/gm)) {
    if (title === undefined) blocks.push({ language, heading, code });
    else heading = title;
  }
  return blocks;
}
