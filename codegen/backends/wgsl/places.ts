import { scalarCount, vectorOf } from '../../ir/types.js';
import { construct, element, postfix, range, swizzle, type Value } from './code.js';
import { scalar } from './constants.js';
import type { Frame } from './frame.js';
import { fieldName } from './names.js';
import type { Node } from './survey.js';

/** Something that can be read and assigned. */
export interface Place {
  value: Value;
  /** Set for a swizzle of several components, which WGSL can read but not assign. */
  swizzled?: { vector: Value; lanes: number[] };
}

/** A field or a swizzle. */
export function memberOf(base: Place, { at, slots, type }: Node<'part'>): Place {
  if (base.value.type.kind === 'struct') return { value: postfix(base.value, `.${fieldName(at.text)}`, type) };
  const { vector, lanes: outer } = base.swizzled ?? { vector: base.value, lanes: range(4) };
  const lanes = (Array.isArray(slots) ? slots : [slots.first]).map((slot) => outer[slot]);
  const keepsLetters = !base.swizzled && /^[rgba]+$/.test(at.text);
  const value = keepsLetters ? postfix(vector, `.${at.text}`, type) : swizzle(vector, lanes);
  return { value, swizzled: lanes.length > 1 ? { vector, lanes } : undefined };
}

export function elementOf({ value, swizzled }: Place, index: Value): Place {
  if (!swizzled) return { value: element(value, index.text) };
  const lanes = swizzled.lanes.map((lane) => scalar('int', lane));
  const lane = element(construct(vectorOf('int', lanes.length), lanes), index.text);
  return { value: element(swizzled.vector, lane.text) };
}

export function store({ value: target, swizzled }: Place, value: Value, frame: Frame): void {
  if (!swizzled) {
    frame.emit(`${target.text} = ${value.text};`);
    return;
  }
  const { vector, lanes } = swizzled;
  if (lanes.every((lane, i) => lane === lanes[0] + i)) {
    const kept = (some: number[]): Value[] => (some.length > 0 ? [swizzle(vector, some)] : []);
    const all = range(scalarCount(vector.type));
    const parts = [...kept(all.slice(0, lanes[0])), value, ...kept(all.slice(lanes[0] + lanes.length))];
    store({ value: vector }, parts.length > 1 ? construct(vector.type, parts) : value, frame);
    return;
  }
  const source = frame.saved(value);
  for (const [i, lane] of lanes.entries()) store({ value: swizzle(vector, [lane]) }, swizzle(source, [i]), frame);
}
