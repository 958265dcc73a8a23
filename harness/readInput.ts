import { readFileSync, statSync } from 'node:fs';

const MEBIBYTE = 2 ** 20;

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is a file, not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
};

/** The cause of a file system error, in words. */
export function describeFileError(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** The bytes of a file, or why not. Looks before reading, so that a device or a huge file is refused at once. */
export function readInput(path: string, maxBytes: number): { bytes: Uint8Array } | { fault: string } {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) return { fault: stats.isDirectory() ? CAUSES.EISDIR : 'it is not a regular file' };
    if (stats.size > maxBytes) return { fault: `it is larger than the limit of ${maxBytes / MEBIBYTE} MiB` };
    return { bytes: readFileSync(path) };
  } catch (error) {
    return { fault: describeFileError(error) };
  }
}
