import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../../codegen/source/errors.js';
import { describeFileError } from '../../../codegen/source/fileErrors.js';
import { writeWhole } from './writeWhole.js';

function findObstacle(path: string): string | undefined {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory() || /[/\\]$/.test(path)) return 'it is a folder; give a file name';
  // Saving replaces what is at the path, which must never happen to a device such as /dev/null.
  if (existing && !existing.isFile()) return 'it is not a regular file';
  let folder = dirname(resolve(path));
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  if (!statSync(folder).isDirectory()) return `${folder} is a file, not a folder`;
  accessSync(folder, constants.W_OK);
  return undefined;
}

function whileWriting(path: string, step: () => string | undefined): void {
  let obstacle: string | undefined;
  try {
    obstacle = step();
  } catch (error) {
    obstacle = describeFileError(error);
  }
  if (obstacle) throw new InputError(`${path}: cannot write there: ${obstacle}.`);
}

/** Throws an InputError if a file could not be saved at `path`. Creates nothing. */
export function checkWritable(path: string): void {
  whileWriting(path, () => findObstacle(path));
}

/** Saves whole or not at all. A symbolic link is followed, not replaced. */
export function saveText(path: string, text: string): void {
  checkWritable(path);
  whileWriting(path, () => void writeWhole(existsSync(path) ? realpathSync(path) : path, text));
}
