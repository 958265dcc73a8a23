import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../source/packageRoot.js';

/** One declaration of runtime/ in each language, with the names of the others that it needs there. */
export type Helper = Record<'ts' | 'js', { text: string; needs: string[] }>;

/** Where the build puts them, by name, so that the compiler and its twins share one definition. */
export const RUNTIME_FILE = 'dist/twinRuntime.json';

let helpers: Map<string, Helper> | undefined;

function allHelpers(): Map<string, Helper> {
  helpers ??= new Map(Object.entries<Helper>(JSON.parse(readFileSync(join(packageRoot, RUNTIME_FILE), 'utf8'))));
  return helpers;
}

export function runtimeNames(): string[] {
  return [...allHelpers().keys()];
}

/** The words of a twin's code, but for those in strings and comments. JSDoc's types count. */
function wordsOf(code: string): string[] {
  const kept = code.replace(/\/\*[\s\S]*?\*\/|\/\/.*|'.*?'/g, (skipped) => skipped.match(/@\w+ \{.*\}/g)?.join() ?? '');
  return kept.match(/(?<![\w.$])[A-Za-z]\w*\b(?![:$])/g) ?? [];
}

/** The declarations that `code` needs. No name in a twin shadows one, so a mention is a use. */
export function runtimeFor(code: string, language: 'ts' | 'js'): string[] {
  const mentioned = new Set(wordsOf(code));
  for (const word of mentioned)
    for (const needed of allHelpers().get(word)?.[language].needs ?? []) mentioned.add(needed);
  return [...allHelpers()].filter(([name]) => mentioned.has(name)).map(([, helper]) => helper[language].text);
}
