import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type Source } from './errors.js';

const CHUNK_FOLDER = 'src/renderers/shaders/ShaderChunk';

/** The file of one of three.js's chunks, if the installed copy has a chunk of that name. */
export function threeChunkPath(name: string, packageFolders: string[]): string | undefined {
  const three = packageFolders.map((folder) => join(folder, 'three')).find(existsSync);
  if (!three) throw new InputError(`<${name}> comes from three.js, which is not installed here. Run npm install three`);
  const path = join(three, CHUNK_FOLDER, `${name}.glsl.js`);
  return existsSync(path) ? path : undefined;
}

/** The GLSL in the one template literal that a chunk's module exports. It is read, not run, so that it keeps its lines. */
export function threeChunkOf({ path, text }: Source): Source {
  const start = text.indexOf('`', text.indexOf('export default')) + 1;
  return {
    path,
    text: text.slice(start, text.lastIndexOf('`')),
    linesAbove: text.slice(0, start).split('\n').length - 1,
    library: true,
    repeats: true,
  };
}
