import { readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { decodeText } from './decode.js';
import { InputError, type Source } from './errors.js';
import { describeFileError } from './fileErrors.js';
import { findInLibrary, type LibraryFile, readLibrary } from './library.js';
import { formatCount, limits } from './limits.js';

/** Reads each file once, however its path is spelled. */
export class Sources {
  private readonly byRealPath = new Map<string, Source>();
  private library: Map<string, LibraryFile> | undefined;

  constructor(private readonly onRead?: (path: string) => void) {}

  read(path: string): Source {
    this.onRead?.(path);
    try {
      const realPath = realpathSync(path);
      const source = this.byRealPath.get(realPath) ?? { path, text: readText(realPath) };
      this.byRealPath.set(realPath, source);
      return source;
    } catch (error) {
      throw new InputError(`cannot read ${path}: ${describeFileError(error)}`);
    }
  }

  include(name: string, from: Source): Source {
    if (!name.startsWith('cullkit/')) {
      const path = name.replaceAll('\\', '/');
      return this.read(isAbsolute(path) ? path : join(dirname(from.path), path));
    }
    this.library ??= readLibrary();
    return Object.assign(findInLibrary(this.library, name), { library: true });
  }
}

function readText(path: string): string {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(stats.isDirectory() ? 'it is a folder' : 'it is not a regular file');
  // No encoding takes more than four bytes a character.
  if (stats.size > 4 * limits.sourceSize) {
    throw new Error(`it passes the limit of ${formatCount(limits.sourceSize)} characters. Split it up`);
  }
  return decodeText(readFileSync(path));
}
