import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const CHUNK_FOLDERS = ['dist/glsl', 'glslify'];

/** A class's static members, after a dot, and its methods and accessors, after a hash. */
function membersOf(type): string[] {
  const members = Object.getOwnPropertyNames(type).map((name) => `.${name}`);
  for (let level = type.prototype; level; level = Object.getPrototypeOf(level)) {
    members.push(...Object.getOwnPropertyNames(level).map((name) => `#${name}`));
  }
  return members;
}

/** What a built checkout offers, a line for each item. Private methods are among them: leave those out of the fixture. */
export async function surfaceOf(root: string): Promise<string[]> {
  const { exports, bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const lines = Object.keys(exports).map((entry) => `entry ${entry}`);
  for (const [entry, path] of Object.entries<string>(exports).filter(([, path]) => path.endsWith('.js'))) {
    for (const [name, value] of Object.entries(await import(pathToFileURL(join(root, path)).href))) {
      const item = `export ${entry} ${name}`;
      lines.push(`${item}: ${typeof value}`);
      if (/^class\b/.test(String(value))) lines.push(...membersOf(value).map((member) => item + member));
      if (typeof value === 'object') lines.push(...Object.entries(value).map(([key, n]) => `${item}.${key} = ${n}`));
    }
  }

  for (const folder of CHUNK_FOLDERS) {
    const files = readdirSync(join(root, folder)).filter((name) => name.endsWith('.glsl') && !name.startsWith('ck_'));
    lines.push(...files.map((name) => `file ${folder}/${name}`));
  }
  for (const file of readdirSync(join(root, 'dist/glsl'))) {
    const text = readFileSync(join(root, 'dist/glsl', file), 'utf8').replaceAll('highp ', '');
    const declared = text.match(/^\w+ (?!ck_)\w+\([^)]*\)|^const \w+ (?!ck_)\w+ = [^;]+/gm) ?? [];
    const own = declared.filter((line) => line.startsWith('const') || line.includes(` ${file.slice(0, -5)}(`));
    lines.push(...own.map((line) => `chunk ${file} ${line.replace(/\s+/g, ' ')}`));
  }

  const help = (...words) =>
    execFileSync(process.execPath, [join(root, bin.cullkit), ...words, '--help'], { encoding: 'utf8' });
  for (const [, command] of help()
    .split('Commands:')[1]
    .split('\n\n')[0]
    .matchAll(/^ {2}(?!help)(\w+)/gm)) {
    for (const [, flag, value] of help(command).matchAll(/^ {2}(?:-\w, )?(--[\w-]+)( <)?/gm)) {
      lines.push(`flag ${command} ${flag}${value ? ' VALUE' : ''}`);
    }
  }
  return [...new Set(lines)].sort();
}
