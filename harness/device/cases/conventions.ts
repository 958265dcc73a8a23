import { mat4, vec3 } from 'gl-matrix';
import { type Parameter, typeName } from '../../../codegen/ir/types.js';
import { projectBoxClipped, transformAabb } from '../../../src/generated/f64.js';
import type { Contract } from '../../shared/plan.js';
import type { Random } from '../../shared/random.js';
import type { ObjectView } from './views.js';

interface Box {
  min: number[];
  max: number[];
}

/** A view as one function sees it. */
export interface Subject extends ObjectView {
  /** In the function's space. */
  box: Box;
  random: Random;
  /** The function tests clip-space w against `znear`, which an orthographic camera has to give as 0. */
  takesViewProjection: boolean;
}

/** Stands in for an infinite far plane where a function takes the distance. */
const FAR_AWAY = 1e30;

export function boxOf({ object, viewpoint }: ObjectView, space: Contract['space']): Box {
  if (space === 'object') return object;
  const matrix = space === 'view' ? mat4.multiply([], viewpoint.camera.view, object.world) : object.world;
  const box = { min: [0, 0, 0], max: [0, 0, 0] };
  transformAabb(object.min, object.max, matrix, box.min, box.max);
  return box;
}

export function stretched({ min, max }: Box, stretch?: number[]): Box {
  if (!stretch) return { min, max };
  return {
    min: min.map((bound, axis) => bound - stretch[axis]),
    max: max.map((bound, axis) => bound + stretch[axis + 3]),
  };
}

function halfExtent({ box }: Subject): number[] {
  return box.max.map((max, axis) => (max - box.min[axis]) / 2);
}

function rectOf(subject: Subject): ArrayLike<number> {
  const { min, max } = boxOf(subject, 'world');
  return projectBoxClipped(min, max, subject.viewpoint.vp, subject.viewpoint.depthRange);
}

function nearOf({ viewpoint: { camera }, takesViewProjection }: Subject): number {
  return takesViewProjection && camera.lens.type === 'orthographic' ? 0 : camera.lens.znear;
}

function axisOf({ random }: Subject): number[] {
  const angle = random.chance(0.25) ? random.pick([0, Math.PI / 2]) : random.between(0, 2 * Math.PI);
  return [Math.cos(angle), Math.sin(angle)];
}

const VIEWPORTS = [
  [1920, 1080],
  [1170, 2532],
  [1001, 777],
];

export interface Convention {
  value(subject: Subject): ArrayLike<number>;
  /** Whether it comes from the camera, so that each camera of a scene makes a new case. */
  ofCamera?: boolean;
  /** Whether the name alone shows that a function of the user's is about bounds and cameras. */
  telling?: boolean;
}

const camera = (value: Convention['value'], telling = true): Convention => ({ value, ofCamera: true, telling });

/** The parameters that the whole catalogue names alike, by their declaration. */
const CONVENTIONS: Record<string, Convention | undefined> = {
  'vec3 bmin': { value: ({ box, empty }) => (empty ? box.max : box.min), telling: true },
  'vec3 bmax': { value: ({ box, empty }) => (empty ? box.min : box.max), telling: true },
  'vec3 c': { value: ({ box }) => vec3.lerp([], box.min, box.max, 0.5) },
  'vec3 e': { value: halfExtent },
  'float r': { value: (subject) => [subject.radius ?? vec3.length(halfExtent(subject))] },
  'vec3 p': { value: ({ box, random }) => box.min.map((min, i) => min + (box.max[i] - min) * random.between(-1, 2)) },
  'mat4 m': { value: ({ object }) => object.world },
  'mat4 model': { value: ({ object }) => object.world },
  'vec2 axis': { value: axisOf },
  'vec2 viewport': { value: ({ random }) => random.pick(VIEWPORTS) },
  'ivec2 tileSize': { value: ({ random }) => [random.pick([8, 16, 32, 64]), random.pick([16, 32, 13])] },
  'vec4 rect': camera(rectOf, false),
  'vec3 eye': camera(({ viewpoint }) => viewpoint.camera.eye, false),
  'mat4 view': camera(({ viewpoint }) => viewpoint.camera.view),
  'mat4 projection': camera(({ viewpoint }) => viewpoint.projection),
  'mat4 vp': camera(({ viewpoint }) => viewpoint.vp),
  'vec4[6] planes': camera(({ viewpoint }) => viewpoint.planes),
  'float znear': camera((subject) => [nearOf(subject)]),
  'float zfar': camera(({ viewpoint }) => [viewpoint.camera.lens.zfar ?? FAR_AWAY]),
  'float P00': camera(({ viewpoint }) => [viewpoint.projection[0]]),
  'float P11': camera(({ viewpoint }) => [viewpoint.projection[5]]),
  'int depthRange': camera(({ viewpoint }) => [viewpoint.depthRange]),
};

export function conventionOf({ name, type }: Parameter): Convention | undefined {
  return CONVENTIONS[`${typeName(type)} ${name}`];
}
