import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Metafile } from 'esbuild';

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

interface Manifest {
  name: string;
  version: string;
  license?: string;
  licenses?: { type: string }[];
  author?: string | { name: string };
}

function sectionOf(folder: string): string {
  const { name, version, license, licenses, author }: Manifest = JSON.parse(
    readFileSync(join(folder, 'package.json'), 'utf8'),
  );
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim().replaceAll('\r', ''));
  const kind = license ?? licenses?.map(({ type }) => type).join(' or ');
  if (!kind && texts.length === 0) throw new Error(`${name} has no licence, so it cannot be bundled.`);
  const by = typeof author === 'object' ? author.name : author;
  const quoted = texts.map((text) => text.replace(/^(?=.)/gm, '    '));
  return [`## ${name} ${version}`, `Licence: ${kind ?? 'as below'}.${by ? ` By ${by}.` : ''}`, ...quoted].join('\n\n');
}

/** A page with the licence of each package that has code in these bundles. */
export function licencesOf(bundles: Metafile[]): string {
  const folders = bundles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((path) => PACKAGE_FOLDER.exec(path)?.[0] ?? []);
  const sections = new Set([...new Set(folders)].map(sectionOf).sort());
  return `# The libraries bundled in cullkit\n\n${[...sections].join('\n\n')}\n`;
}
