import { type NamedLeaf, namedLeaves, variableOf } from '../../../codegen/ir/leaves.js';
import { HOUR } from '../../../codegen/ir/plausibleRanges.js';
import { inputsOf } from '../../../codegen/ir/types.js';
import type { RecordedDraw, RecordedProgram, RecordedTexture } from '../recording.js';
import { Desktop } from './desktop.js';
import { type Fragment, Primitives, type Vertex } from './primitives.js';
import { CLOCK_SHARES, type Frame, type Inputs, type Sample } from './samples.js';
import { type StandIn, wavesImage } from './standIns.js';
import type { Subject } from './subject.js';

/** A leaf of the inputs, and where the recording keeps its value. */
interface Leaf extends NamedLeaf {
  slot: number;
  isUniform: boolean;
  key: string;
  component: number;
}

function leavesOf({ compiled }: Subject, recorded: RecordedProgram): Leaf[] {
  const counts = new Map<string, number>();
  let slot = 0;
  return inputsOf(compiled.ir.signature).flatMap((parameter) =>
    namedLeaves([parameter]).map((leaf) => {
      const { name, storage, block, isBlock } = parameter;
      const own = variableOf(leaf);
      const inBlock = `${block}.${isBlock ? own.slice(name.length + 1) : own}`;
      const key = block && inBlock in recorded.uniforms ? inBlock : own;
      const component = counts.get(key) ?? 0;
      counts.set(key, component + 1);
      return { ...leaf, slot: slot++, isUniform: storage === 'uniform', key, component };
    }),
  );
}

/** What WebGL reads where no texture is bound. */
const BLACK = { width: 1, height: 1, data: [0, 0, 0, 1] };
const UNBOUND: RecordedTexture = {
  ...BLACK,
  depth: 1,
  wrap: 'clamp',
  filter: 'nearest',
  hasMipmaps: false,
  isNormalized: true,
  copy: BLACK,
};

function standInsOf({ samplers }: Subject, { textures }: RecordedDraw): StandIn[] {
  return samplers.map(({ name, isInteger }) => {
    const texture = textures[name] ?? UNBOUND;
    return { ...texture, image: texture.copy ?? wavesImage(false), range: [0, isInteger && !texture.copy ? 255 : 1] };
  });
}

/**
 * The first frames are the draws as they were recorded. In the later ones the clocks run on for up to an hour, and
 * uniforms that are single numbers take the least and the greatest values that were seen.
 */
function uniformsOf(leaves: Leaf[], recorded: RecordedProgram, index: number, age: number): number[] {
  const { draws, clocks, uniforms } = recorded;
  const draw = draws[index % draws.length];
  const later = index - draws.length;
  const seconds = later < 0 ? 0 : age * CLOCK_SHARES[later % CLOCK_SHARES.length] * HOUR;
  return leaves.map(({ key, component }) => {
    const value = draw.uniforms[key]?.[component] ?? 0;
    if (clocks[key]) return value + seconds * (clocks[key][component] ?? 0);
    return later >= 0 && later % 4 > 1 && uniforms[key]?.low.length === 1
      ? uniforms[key][later % 2 ? 'high' : 'low'][0]
      : value;
  });
}

/** Inputs from what a page drew. A fragment shader's varyings come from running its vertex shader. */
export function recordedInputs(subject: Subject, recorded: RecordedProgram, vertexShader?: Subject): Inputs {
  const leaves = leavesOf(subject, recorded);
  const varying = leaves.filter(({ isUniform }) => !isUniform);
  const before = vertexShader && { desktop: new Desktop(vertexShader), inputs: recordedInputs(vertexShader, recorded) };

  function verticesOf(index: number, age: number): Vertex[] {
    if (!before) return [];
    const frame = before.inputs.frame(index, { age });
    return recorded.draws[index % recorded.draws.length].vertices.map((_, i) => {
      const { outputs } = before.desktop.run(frame.sample(i) as Sample);
      return Object.fromEntries(vertexShader.outputs.map(({ name }, slot) => [name, outputs[slot]]));
    });
  }

  function frame(index: number, { age = 1 } = {}): Frame {
    const draw = recorded.draws[index % recorded.draws.length];
    const [uniforms, textures] = [uniformsOf(leaves, recorded, index, age), standInsOf(subject, draw)];
    function sampleOf(
      source?: Partial<Fragment> & { inputAt(leaf: Leaf, dx: number, dy: number): number },
    ): Sample | undefined {
      const at = (dx: number, dy: number): number[] => {
        const values = uniforms.slice();
        for (const leaf of varying) values[leaf.slot] = source?.inputAt(leaf, dx, dy) ?? 0;
        return values;
      };
      return source && { textures, primitive: source.primitive, at };
    }
    const primitives = new Primitives(verticesOf(index, age), draw);
    function vertex(number: number): Sample | undefined {
      const attributes = draw.vertices[number];
      return attributes && sampleOf({ inputAt: ({ key, component }: Leaf) => attributes[key]?.[component] });
    }
    return {
      size: draw.viewport,
      sample: before ? (number) => sampleOf(primitives.sample(number + 1009 * index)) : vertex,
      pixel: (u, v) => sampleOf(primitives.at(u, v)),
    };
  }

  const vertices = verticesOf(0, 1);
  const movable = varying
    .filter(({ name, scalar }) => before && scalar === 'float' && !name.startsWith('gl_'))
    .map(({ name, slot }) => {
      const values = vertices.map((vertex) => vertex[name] ?? 0);
      return { slot, min: Math.min(...values), max: Math.max(...values), isCertain: false };
    });
  const clocks = leaves.filter(({ key, component }) => recorded.clocks[key]?.[component]);
  const frameCount = recorded.draws.length + (Object.keys(recorded.clocks).length > 0 ? CLOCK_SHARES.length : 4);
  const lastUniforms = uniformsOf(leaves, recorded, recorded.draws.length + 1, 1);
  const assumed = clocks.map(({ name, slot, key, component }) => {
    const ends = [recorded.uniforms[key].low[component], lastUniforms[slot]];
    return { name, min: Math.min(...ends), max: Math.max(...ends) };
  });
  return { frameCount, frame, assumed, hasGuesses: false, clock: clocks[0], movable, directions: [] };
}
