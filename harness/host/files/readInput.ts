import { readFileSync, statSync } from 'node:fs';
import { describeFileError } from '../../../codegen/source/fileErrors.js';

const MEBIBYTE = 2 ** 20;

/** The bytes of a file, or why not. Looks before reading, so that a device or a huge file is refused at once. */
export function readInput(path: string, maxBytes: number): { bytes: Uint8Array } | { fault: string } {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return { fault: stats.isDirectory() ? 'it is a folder' : 'it is not a regular file' };
    if (stats.size > maxBytes) return { fault: `it is larger than the limit of ${maxBytes / MEBIBYTE} MiB` };
    return { bytes: readFileSync(path) };
  } catch (error) {
    return { fault: describeFileError(error) };
  }
}
