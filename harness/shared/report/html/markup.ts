import { printableLines } from '../text.js';
import { toneOf, type Verdict } from '../verdict.js';
import { STYLE } from './style.js';

/** Markup that is safe to put in a page. Only `html` makes it. */
class Markup {
  constructor(readonly text: string) {}
}

export type { Markup };

type Content = Markup | string | number | false | undefined | Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === false || content === undefined) return '';
  return printableLines(String(content)).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

/** A template whose every string is escaped, so that what a device or a file says stays text. */
export function html(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, i) => part.replace(/\n\s+/g, '\n') + render(contents[i])).join(''));
}

/** A card that a phone shows as one line until it is tapped. A wide screen shows it whole, where the browser can. */
export function fold(summary: Content, body: Content, open = false): Markup {
  return html`<details class="card fold" ${open && 'open'}><summary>${summary}</summary>${body}</details>`;
}

/** A name that may break between its words, to leave a phone's width to other things. */
export function wrappable(name: string): Markup {
  const words = name.match(/[A-Z]+[^A-Z]*|[^A-Z]+/g) ?? [];
  return html`<code title="${name}">${words.map((word, i) => (i > 0 ? html`<wbr>${word}` : word))}</code>`;
}

const MARKS = { pass: 'M6 12.5l4 4 8-9', fail: 'M7 7l10 10M17 7L7 17', incomplete: 'M12 6v7M12 17.5v.1' };

/** A whole page that opens with its verdict. It loads nothing and runs nothing. */
export function page(kind: string, verdict: Verdict, body: Content): string {
  return html`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
    <link rel="icon" href="data:,">
    <title>${verdict.headline}: cullkit ${kind}</title>
    <style>${new Markup(STYLE)}</style>
    </head>
    <body>
    <main>
    <header class="verdict ${toneOf(verdict)}">
      <svg viewBox="0 0 24 24" aria-hidden="true"><circle cx="12" cy="12" r="12"/><path d="${MARKS[toneOf(verdict)]}"/></svg>
      <div><h1>${verdict.headline}</h1><p>${verdict.detail}</p></div>
      <span class="brand">cullkit ${kind}</span>
    </header>
    ${body}
    </main>
    </body>
    </html>
  `.text;
}
