import { existsSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { filesUnder } from '../build/step.js';

const ORIGIN = 'https://site.invalid';

/**
 * The links, pictures and scripts of a built site that lead to no file, or to no id in it. Other sites are not visited.
 * @param base The path that the site is served under, with a slash at each end.
 */
export function brokenLinks(folder: string, base = '/'): string[] {
  const pages = filesUnder(folder).filter((path) => path.endsWith('.html'));
  const texts = new Map(pages.map((path) => [path, readFileSync(path, 'utf8')]));
  return [...texts].flatMap(([path, html]) => {
    const page = relative(folder, path).replaceAll('\\', '/');
    const links = new Set([...html.matchAll(/<\w+\s(?:[^>]*\s)?(?:href|src)="([^"]*)"/g)].map(([, link]) => link));
    const isBroken = (link: string): boolean => {
      const { origin, pathname, hash } = new URL(link, ORIGIN + base + page);
      if (origin !== ORIGIN) return false;
      if (!pathname.startsWith(base)) return true;
      const target = join(folder, decodeURIComponent(pathname.slice(base.length - 1)).replace(/\/$/, '/index.html'));
      return hash ? !texts.get(target)?.includes(` id="${decodeURIComponent(hash.slice(1))}"`) : !existsSync(target);
    };
    return [...links].filter(isBroken).map((link) => `${page}: ${link}`);
  });
}
