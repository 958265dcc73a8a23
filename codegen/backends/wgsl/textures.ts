import { scalarCount, vectorOf } from '../../ir/types.js';
import { evaluateConstant } from '../../lower/constants.js';
import { call, construct, infix, swizzle, type Value } from './code.js';
import { scalar } from './constants.js';
import type { Frame } from './frame.js';
import { NoWgsl } from './module.js';
import { type Node, symbolOf } from './survey.js';

// Texel (0, 0) is the first in memory in both languages, so no coordinate is flipped. What differs is where a render
// pass draws it: at the bottom in WebGL, and at the top in WebGPU.

const OFFSET_RANGE = [-8, 7];

function filteredRead(node: Node<'builtin'>, [texture, position, ...rest]: Value[], frame: Frame): Value {
  const { at, args, type } = node;
  const sampler = frame.samplers.get(symbolOf(args[0])) as Value;
  let uv = position;
  if (at.text.includes('Proj')) {
    const projective = frame.shared(position);
    const divisor = swizzle(projective, [scalarCount(position.type) - 1]);
    uv = infix(swizzle(projective, [0, 1]), '/', divisor, vectorOf('float', 2));
  }
  const levelCount = at.text.includes('Grad') ? 2 : Number(at.text.includes('Lod'));
  const level = rest.slice(0, levelCount);
  const offset = at.text.includes('Offset') ? [rest[levelCount]] : [];
  for (const given of offset.length > 0 ? [args[2 + levelCount]] : []) {
    const [least, most] = OFFSET_RANGE;
    if (given.isConstant && evaluateConstant(given).every((texels) => texels >= least && texels <= most)) continue;
    throw new NoWgsl(given.at, `WGSL takes only a constant offset from ${least} to ${most}`);
  }
  if (levelCount === 0) {
    // textureSample would tie the function to fragment shaders, and to uniform control flow.
    frame.module.note(at, `${at.text} reads level 0 in WGSL, as in a vertex shader. For mipmaps use textureGrad`);
    level.push(scalar('float', 0));
  }
  const name = levelCount === 2 ? 'textureSampleGrad' : 'textureSampleLevel';
  return call(name, [texture, sampler, uv, ...level, ...offset], type);
}

export function textureRead(node: Node<'builtin'>, args: Value[], frame: Frame): Value {
  const { at, type } = node;
  if (at.text === 'textureSize') return construct(type, [call('textureDimensions', args, type)]);
  if (!at.text.startsWith('texelFetch')) return filteredRead(node, args, frame);
  const [texture, position, level, offset] = args;
  return call('textureLoad', [texture, offset ? infix(position, '+', offset, position.type) : position, level], type);
}
