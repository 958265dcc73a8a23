import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve } from 'node:path';
import { decodeText } from './decode.js';
import { InputError, type Source } from './errors.js';
import { describeFileError } from './fileErrors.js';
import { findInLibrary, type LibraryFile, readLibrary } from './library.js';
import { formatCount, limits } from './limits.js';
import type { ReadOptions } from './shaderContext.js';
import { threeChunkOf, threeChunkPath } from './threeChunks.js';

const CHUNK_NAME = /^\w+$/;

/** `.glsl` may be left out. */
function spellingsIn(folder: string, name: string): string[] {
  const path = join(folder, name.replaceAll('\\', '/'));
  return [path, `${path}.glsl`];
}

const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();

/** An installed file's path as errors show it: from the working folder if it lies under that. */
export function shortPath(path: string): string {
  const short = relative('.', path);
  return short.startsWith('..') ? path : short;
}

/** Where Node would look for a package: up from the file, then up from the working folder. */
export function packageFolders(file: string): string[] {
  const folders = new Set<string>();
  // pnpm puts a package's dependencies beside its real folder, not beside the link to it.
  for (const start of [dirname(existsSync(file) ? realpathSync(file) : resolve(file)), resolve('.')]) {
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
    const chunk = quoted ? undefined : this.threeChunk(name, from);
    if (chunk) return chunk;
    const path = this.find(name, from);
    if (path) return this.read(path);

    const elsewhere = 'add --include-path with the folder that holds it';
    if (quoted || !CHUNK_NAME.test(name)) {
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

  /** The file of that name on an include path or in a package. */
  findInstalled(name: string, from: Source): string | undefined {
    const folders = [...(this.options.includePaths ?? []), ...packageFolders(from.path)];
    return folders.flatMap((folder) => spellingsIn(folder, name)).find(isFile);
  }

  /** Looks beside the including file first. A name that can mean only one place gives it, even if no file is there. */
  private find(name: string, from: Source): string | undefined {
    const beside = spellingsIn(isAbsolute(name) ? '' : dirname(from.path), name);
    const isRelative = /^\.\.?[/\\]/.test(name);
    const found = beside.find(isFile) ?? (isRelative ? undefined : this.findInstalled(name, from));
    if (found || isRelative || isAbsolute(name) || existsSync(beside[0])) return found ?? beside[0];
    // A watcher must notice when it appears.
    const elsewhere = (this.options.includePaths ?? []).flatMap((folder) => spellingsIn(folder, name));
    for (const missing of [...beside, ...elsewhere]) this.options.onRead?.(missing);
    return undefined;
  }

  /** The chunk of that name in the user's three.js, if that is the host. */
  threeChunk(name: string, from: Source): Source | undefined {
    if (this.options.host === 'three' && CHUNK_NAME.test(name) && !this.threeChunks.has(name)) {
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
