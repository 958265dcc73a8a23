import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { Matrix4, Vector3 } from 'three';
import { z } from 'zod';
import { decodeText } from '../../codegen/source/decode.js';
import { InputError } from '../../codegen/source/errors.js';
import { checkShape, parseJson } from '../../harness/host/files/json.js';
import { readInput } from '../../harness/host/files/readInput.js';
import { readScene } from '../../harness/host/scene/files.js';
import { walkThrough } from '../../harness/host/scene/walk.js';
import { serveFolder } from '../../test/support/browser.js';
import type { ModelSource, Walk } from './walks.js';

const DECODERS = 'node_modules/three/examples/jsm/libs';
const LARGEST_WALK = 2 ** 24;
const point = z.array(z.number()).length(3);
const WALK = z.object({
  fov: z.number().gt(0).lt(180),
  near: z.number().positive(),
  far: z.number().positive(),
  frames: z.int().positive(),
  keys: z.array(z.object({ eye: point, target: point })).min(1),
});

function readWalk(path: string): Walk {
  const input = readInput(path, LARGEST_WALK);
  if ('fault' in input) throw new InputError(`${path}: cannot read this walk: ${input.fault}.`);
  const walk = checkShape(WALK, parseJson(decodeText(input.bytes), path, 'not a walk', InputError), '');
  if ('fault' in walk) throw new InputError(`${path}: not a walk: ${walk.fault}.`);
  return walk.data;
}

/** The spiral on which `cullkit validate` looks at a scene. */
async function spiralThrough(path: string): Promise<Walk> {
  const keys = walkThrough((await readScene(path)).objects).map(({ view }) => {
    const toWorld = new Matrix4().fromArray(view).invert();
    const [eye, target] = [0, -1].map((z) => new Vector3(0, 0, z).applyMatrix4(toWorld));
    return { eye, target };
  });
  const size = keys[0].eye.distanceTo(keys[keys.length - 1].eye);
  const far = keys.map(({ eye, target }) => ({
    eye: eye.toArray(),
    target: target.sub(eye).multiplyScalar(size).add(eye).toArray(),
  }));
  return { fov: 60, near: size / 2000, far: 3 * size, frames: 360, keys: far };
}

export interface Model {
  name: string;
  source: ModelSource;
  close(): Promise<unknown>;
}

/** Serves a glTF file's folder on loopback. Its walk is by default the `.walk.json` beside it, or else a spiral. */
export async function openModel(path: string, walkPath?: string): Promise<Model> {
  if (!existsSync(path)) throw new InputError(`${path}: there is no such file.`);
  const beside = path.replace(/(\.gl(b|tf))?$/i, '.walk.json');
  const walk = walkPath || existsSync(beside) ? readWalk(walkPath ?? beside) : await spiralThrough(path);
  const headers = { 'access-control-allow-origin': '*', 'cross-origin-resource-policy': 'cross-origin' };
  const [files, decoders] = await Promise.all([dirname(path), DECODERS].map((each) => serveFolder(each, { headers })));
  return {
    name: basename(path),
    source: { url: files.url + encodeURIComponent(basename(path)), walk, decodersUrl: decoders.url },
    close: () => Promise.all([files.close(), decoders.close()]),
  };
}
