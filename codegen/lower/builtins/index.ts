import { type Builtin, overloads } from './builtin.js';
import { common } from './common.js';
import { geometric } from './geometric.js';
import { matrices } from './matrices.js';
import { packing } from './packing.js';
import { textures } from './textures.js';

const derivative: Builtin = {
  resultType: overloads(['F = F']),
  obstacle: 'it needs neighbouring fragments. Pass the derivative in as an argument',
  lower() {
    throw new Error('the checker let a derivative through');
  },
};

export const builtins: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    ...common,
    ...packing,
    ...geometric,
    ...matrices,
    ...textures,
    dFdx: derivative,
    dFdy: derivative,
    fwidth: derivative,
  }),
);

/** It knows the GLSL ES 1.00 names of lookups too, which three.js and Babylon.js define in WebGL2 shaders. */
export function builtinNamed(name: string): Builtin | undefined {
  return builtins.get(name.replace(/^texture(?:2D|Cube)(\w*?)(?:EXT)?$/, 'texture$1'));
}
