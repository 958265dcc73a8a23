import type { Builtin } from './builtin.js';
import { common } from './common.js';
import { geometric } from './geometric.js';
import { matrices } from './matrices.js';
import { packing } from './packing.js';
import { textures } from './textures.js';

export const builtins: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({ ...common, ...packing, ...geometric, ...matrices, ...textures }),
);

const DERIVATIVES = ['dFdx', 'dFdy', 'fwidth'];

/** With the GLSL ES 1.00 names, which three.js and Babylon.js define in WebGL2 shaders. */
const FILTERED_LOOKUPS = `texture textureProj textureLod textureOffset textureProjOffset textureLodOffset textureProjLod
  textureProjLodOffset textureGrad textureGradOffset textureProjGrad textureProjGradOffset texture2D textureCube`;

/** The built-ins that cannot have a twin, with the reason. */
export const impureBuiltins: ReadonlyMap<string, string> = new Map([
  ...DERIVATIVES.map(
    (name) => [name, 'it needs neighbouring fragments. Pass the derivative in as an argument'] as const,
  ),
  ...FILTERED_LOOKUPS.split(/\s+/).map(
    (name) => [name, "it needs the sampler's filter and wrap mode. Use texelFetch, or pass the sample in"] as const,
  ),
]);
