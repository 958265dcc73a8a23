import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../source/packageRoot.js';

interface Helper {
  name: string;
  text: string;
}

let helpers: Helper[] | undefined;

/** The declarations of runtime/, read as source so that the compiler and its twins share one definition. */
function allHelpers(): Helper[] {
  helpers ??= ['scalars.ts', 'textures.ts', 'overloads.ts']
    .flatMap((file) => readFileSync(join(packageRoot, 'codegen/backends/runtime', file), 'utf8').split(/\r?\n\r?\n/))
    .flatMap((text) => {
      const name = /^(?:export )?(?:function|const|interface) (\w+)/m.exec(text)?.[1];
      return name
        ? [
            {
              name,
              text: text
                .replaceAll('\r', '')
                .trim()
                .replace(/^export (?=function)/m, ''),
            },
          ]
        : [];
    });
  return helpers;
}

export function runtimeNames(): string[] {
  return allHelpers().map(({ name }) => name);
}

function inJavaScript(text: string): string {
  const members = /^export interface (\w+) \{([^}]*)\}/m.exec(text.replace(/\/\*.*?\*\//g, ''));
  if (!members) return text.replace(/: (number|Texture|unknown)\b/g, '');
  return `/** @typedef {{${members[2].replace(/\s+/g, ' ')}}} ${members[1]} */`;
}

/** The declarations that `code` needs. No name in a twin shadows one, so a mention outside comments is a use. */
export function runtimeFor(code: string, language: 'ts' | 'js'): string[] {
  const withoutComments = (text: string): string => text.replace(/\/\*[\s\S]*?\*\//g, '');
  const needed: string[] = [];
  let users = withoutComments(code) + (code.includes('@param {Texture}') ? ' Texture' : '');
  // A helper is declared after those that it uses.
  for (const { name, text } of [...allHelpers()].reverse()) {
    if (!new RegExp(`(?<![\\w.$])${name}\\b(?![:$])`).test(users)) continue;
    needed.unshift(text);
    users += withoutComments(text);
  }
  return language === 'ts' ? needed : needed.map(inJavaScript);
}
