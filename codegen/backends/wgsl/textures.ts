import type { Checked } from '../../check/tree.js';
import { FLOAT, INT, scalarCount, typeName, UINT, vectorOf } from '../../ir/types.js';
import { evaluateConstant } from '../../lower/constants.js';
import { newSampler } from '../runtime/samplers.js';
import { call, construct, infix, swizzle, type Value } from './code.js';
import { scalar } from './constants.js';
import type { Frame } from './frame.js';
import { NoWgsl } from './module.js';
import { type Node, symbolOf } from './survey.js';

// Texel (0, 0) is the first in memory in both languages, so no coordinate is flipped. What differs is where a render
// pass draws it: at the bottom in WebGL, and at the top in WebGPU.

const OFFSET_RANGE = [-8, 7];

const components = (count: number): number[] => [0, 1, 2].slice(0, count);

/** WGSL takes an array's layer and a shadow's reference as arguments of their own. */
function coordinatesOf({ at, args }: Node<'builtin'>, position: Value, frame: Frame): Value[] {
  const { is3D, isArray, isCube, isShadow } = newSampler(typeName(args[0].type));
  const axes = is3D || isCube ? 3 : 2;
  const isProjected = at.text.includes('Proj');
  if (!isProjected && !isArray && !isShadow) return [position];
  const whole = frame.shared(position);
  const part = (picked: number[]): Value => {
    const value = swizzle(whole, picked);
    return isProjected ? infix(value, '/', swizzle(whole, [scalarCount(whole.type) - 1]), value.type) : value;
  };
  const rounded = (layer: Value): Value =>
    construct(INT, [call('floor', [infix(layer, '+', scalar('float', 0.5), FLOAT)], FLOAT)]);
  return [
    part(components(axes)),
    ...(isArray ? [rounded(part([2]))] : []),
    ...(isShadow ? [part([isArray ? 3 : axes])] : []),
  ];
}

function filteredRead(node: Node<'builtin'>, [texture, position, ...rest]: Value[], frame: Frame): Value {
  const { at, args, type } = node;
  const { isInteger, isShadow } = newSampler(typeName(texture.type));
  if (isInteger) throw new NoWgsl(at, `WGSL has no ${at.text} for a texture of integers. Use texelFetch`);
  const sampler = frame.samplers.get(symbolOf(args[0])) as Value;
  const levelCount = at.text.includes('Grad') ? 2 : Number(at.text.includes('Lod'));
  const level = rest.slice(0, levelCount);
  const offset = at.text.includes('Offset') ? [rest[levelCount]] : [];
  for (const given of offset.length > 0 ? [args[2 + levelCount]] : []) {
    const [least, most] = OFFSET_RANGE;
    if (given.isConstant && evaluateConstant(given).every((texels) => texels >= least && texels <= most)) continue;
    throw new NoWgsl(given.at, `WGSL takes only a constant offset from ${least} to ${most}`);
  }
  const first = [texture, sampler, ...coordinatesOf(node, position, frame)];
  if (isShadow) {
    const isAtZero = (given: Checked): boolean =>
      given.isConstant && evaluateConstant(given).every((each) => each === 0);
    if (!args.slice(2, 2 + levelCount).every(isAtZero))
      throw new NoWgsl(at, 'WGSL can choose only level 0 of a shadow map');
    return call('textureSampleCompareLevel', [...first, ...offset], type);
  }
  if (levelCount === 0) {
    // textureSample would tie the function to fragment shaders, and to uniform control flow.
    frame.module.note(at, `${at.text} reads level 0 in WGSL, as in a vertex shader. For mipmaps use textureGrad`);
    level.push(scalar('float', 0));
  }
  return call(levelCount === 2 ? 'textureSampleGrad' : 'textureSampleLevel', [...first, ...level, ...offset], type);
}

export function textureRead(node: Node<'builtin'>, args: Value[], frame: Frame): Value {
  const { at, type } = node;
  const [texture, position, level, offset] = args;
  const { isArray } = newSampler(typeName(texture.type));
  if (at.text === 'textureSize') {
    const size = call('textureDimensions', args, type);
    const layers = call('textureNumLayers', [texture], UINT);
    return construct(type, [isArray ? construct(vectorOf('uint', 3), [size, layers]) : size]);
  }
  if (!at.text.startsWith('texelFetch')) return filteredRead(node, args, frame);
  const whole = isArray ? frame.shared(position) : position;
  const [place, ...layer] = isArray ? [swizzle(whole, components(2)), swizzle(whole, [2])] : [whole];
  return call('textureLoad', [texture, offset ? infix(place, '+', offset, place.type) : place, ...layer, level], type);
}
