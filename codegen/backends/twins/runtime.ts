import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../source/packageRoot.js';

interface Helper {
  name: string;
  text: string;
}

let helpers: Helper[] | undefined;

/** The declarations of runtime/, read as source so that the compiler and its twins share one definition. */
function allHelpers(): Helper[] {
  const folder = join(packageRoot, 'codegen/backends/runtime');
  helpers ??= readdirSync(folder)
    .sort()
    .flatMap((file) => readFileSync(join(folder, file), 'utf8').replaceAll('\r', '').split('\n\n'))
    .flatMap((block) => {
      const name = /^(?:export )?(?:function|const|let|interface|type) (\w+)/m.exec(block)?.[1];
      return name ? [{ name, text: block.trim().replace(/^export (?!interface)/m, '') }] : [];
    });
  return helpers;
}

export function runtimeNames(): string[] {
  return allHelpers().map(({ name }) => name);
}

/** The helpers keep to what this can strip: a type is a name, in a declaration or after `as`. */
function inJavaScript(text: string): string {
  const members = /^export interface (\w+) \{([^}]*)\}/m.exec(text.replace(/\/\*.*?\*\//g, ''));
  if (members) return `/** @typedef {{${members[2].replace(/\s+/g, ' ')}}} ${members[1]} */`;
  if (/^(type|interface) /m.test(text)) return '';
  return text
    .replace(/\bfunction \w+\([^{]*|\b(?:const|let) \w+: [\w[\]]+/g, (head) => head.replace(/: \w+(\[\])*/g, ''))
    .replace(/ as (?:unknown|number|[A-Z]\w+)(?=[,;)])/g, '');
}

/** The words of some code, but for those in strings and comments. JSDoc's types count. */
function wordsOf(code: string): string[] {
  const kept = code.replace(/\/\*[\s\S]*?\*\/|\/\/.*|'.*?'/g, (skipped) => skipped.match(/@\w+ \{.*\}/g)?.join() ?? '');
  return kept.match(/(?<![\w.$])[A-Za-z]\w*\b(?![:$])/g) ?? [];
}

/** The declarations that `code` needs. No name in a twin shadows one, so a mention is a use. */
export function runtimeFor(code: string, language: 'ts' | 'js'): string[] {
  const texts = new Map(allHelpers().map(({ name, text }) => [name, language === 'ts' ? text : inJavaScript(text)]));
  const mentioned = new Set(wordsOf(code));
  for (const word of mentioned) for (const needed of wordsOf(texts.get(word) ?? '')) mentioned.add(needed);
  return [...texts].filter(([name]) => mentioned.has(name)).map(([, text]) => text);
}
