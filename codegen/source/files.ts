import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { decodeText } from './decode.js';
import { InputError, type Source } from './errors.js';
import { describeFileError } from './fileErrors.js';
import { findInLibrary, type LibraryFile, readLibrary } from './library.js';
import { formatCount, limits } from './limits.js';
import type { ReadOptions } from './shaderContext.js';
import { threeChunkOf, threeChunkPath } from './threeChunks.js';

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** An installed file's path as errors show it: from the working folder if it lies under that. */
export function shortPath(path: string): string {
  const short = relative('.', path);
  return short.startsWith('..') ? path : short;
}

/** Where Node would look for a package: up from the file, then up from the working folder. */
function packageFolders(file: string): string[] {
  const folders = new Set<string>();
  // pnpm puts a package's dependencies beside its real folder, not beside the link to it.
  for (const start of [existsSync(file) ? dirname(realpathSync(file)) : resolve('.'), resolve('.')]) {
    for (let folder = start; !folders.has(folder); folder = dirname(folder)) folders.add(folder);
  }
  return [...folders].map((folder) => shortPath(join(folder, 'node_modules')));
}

/** Finds includes, and reads each file once, however its path is spelled. */
export class Sources {
  private readonly byRealPath = new Map<string, Source>();
  private readonly threeChunks = new Map<string, Source>();
  private library: Map<string, LibraryFile> | undefined;

  constructor(private readonly options: ReadOptions = {}) {
    for (const folder of options.includePaths ?? []) {
      if (!existsSync(folder)) throw new InputError(`--include-path ${folder}: there is no such folder.`);
      if (isFile(folder)) throw new InputError(`--include-path ${folder}: it is a file. Name its folder.`);
    }
  }

  read(path: string): Source {
    this.options.onRead?.(path);
    try {
      const realPath = realpathSync(path);
      const source = this.byRealPath.get(realPath) ?? { path, text: readText(realPath) };
      this.byRealPath.set(realPath, source);
      return source;
    } catch (error) {
      throw new InputError(`cannot read ${path}: ${describeFileError(error)}`);
    }
  }

  include(name: string, from: Source, quoted: boolean): Source {
    if (name.startsWith('cullkit/')) {
      this.library ??= readLibrary();
      return Object.assign(findInLibrary(this.library, name), { library: true });
    }
    const mayBeThrees = !quoted && /^\w+$/.test(name);
    const chunk = mayBeThrees && this.options.host === 'three' ? this.threeChunk(name, from) : undefined;
    if (chunk) return chunk;
    const path = this.find(name, from.path);
    if (path) return this.read(path);

    const elsewhere = 'add --include-path with the folder that holds it';
    if (!mayBeThrees) {
      const advice = /^[^/\\]+[/\\]/.test(name) ? `Install its package, or ${elsewhere}` : `If it exists, ${elsewhere}`;
      const beside = join(dirname(from.path), name);
      throw new InputError(`cannot read ${beside}: there is no such file, nor is it in a package. ${advice}`);
    }
    throw new InputError(
      this.options.host === 'three'
        ? `your three.js has no chunk <${name}>. If it is your own, save it as ${name}.glsl and ${elsewhere}`
        : `cannot find <${name}>. If it is a chunk of three.js, add --host three. Otherwise ${elsewhere}`,
    );
  }

  /**
   * The file that an include names: beside the including file, on an include path, or in a package. `.glsl` may be left
   * out. A name that can mean only one place gives that place, whether or not a file is there.
   */
  find(name: string, from: string): string | undefined {
    const path = name.replaceAll('\\', '/');
    const inFolder = (folder: string): string[] => [join(folder, path), join(folder, `${path}.glsl`)];
    const beside = inFolder(isAbsolute(path) ? '' : dirname(from));
    if (/^\.\.?\//.test(path)) return beside.find(isFile) ?? beside[0];
    const own = [...beside, ...(this.options.includePaths ?? []).flatMap(inFolder)];
    const found = own.find(isFile) ?? packageFolders(from).flatMap(inFolder).find(isFile);
    if (found || isAbsolute(path) || existsSync(beside[0])) return found ?? beside[0];
    // A watcher must notice when it appears.
    for (const missing of own) this.options.onRead?.(missing);
    return undefined;
  }

  private threeChunk(name: string, from: Source): Source | undefined {
    if (!this.threeChunks.has(name)) {
      const path = threeChunkPath(name, packageFolders(from.path));
      if (path) this.threeChunks.set(name, threeChunkOf({ path, text: readText(path) }));
    }
    return this.threeChunks.get(name);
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
