import type { Builder } from '../../ir/builder.js';
import type { Expression } from '../../ir/nodes.js';
import { type Builtin, componentwise } from './builtin.js';
import { common } from './common.js';
import { geometric } from './geometric.js';
import { matrices } from './matrices.js';
import { packing } from './packing.js';
import { textures } from './textures.js';

function derivative(formula: (b: Builder, x: Expression) => Expression): Builtin {
  return { ...componentwise(['F = F'], formula), isDerivative: true, stepsPerScalar: 8 };
}

const fwidth = (b: Builder, x: Expression): Expression =>
  b.operation('add', b.operation('abs', b.derivative('dFdx', x)), b.operation('abs', b.derivative('dFdy', x)));

export const builtins: ReadonlyMap<string, Builtin> = new Map(
  Object.entries({
    ...common,
    ...packing,
    ...geometric,
    ...matrices,
    ...textures,
    dFdx: derivative((b, x) => b.derivative('dFdx', x)),
    dFdy: derivative((b, x) => b.derivative('dFdy', x)),
    fwidth: derivative(fwidth),
  }),
);

/** It knows the GLSL ES 1.00 names of lookups too, which three.js and Babylon.js define in WebGL2 shaders. */
export function builtinNamed(name: string): Builtin | undefined {
  return builtins.get(name.replace(/^texture(?:2D|Cube)(\w*?)(?:EXT)?$/, 'texture$1'));
}
