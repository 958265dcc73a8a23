import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type GenerateOptions, generateTwin } from '../../../codegen/index.js';
import { scratchFolder } from '../../support/scratch.js';
import { importText } from '../support.js';

export type Files = Record<string, string | Uint8Array>;

/** Writes the files, and gives the path of the first. */
export function project(files: Files): string {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return join(folder, Object.keys(files)[0]);
}

/** The twins of the first file. */
export function twinsIn(files: Files, options: GenerateOptions = {}) {
  return importText(generateTwin(project(files), { ...options, language: 'js' }).code);
}
