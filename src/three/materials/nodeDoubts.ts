// Judges the WGSL or GLSL that WebGPURenderer has built from nodes.
import { Trait } from '../../scene/Trait.js';
import { Kind } from './kind.js';
import { ShaderText } from './ShaderText.js';
import { DISCARDS, type Doubt, MOVES, NOT_HIDEABLE, READS_INDEX, unknownCode, WRITES_DEPTH } from './Verdict.js';

/** What the code was built for. */
export interface Build {
  vertexShader: string;
  fragmentShader: string;
  kind: number;
  isDisplaced: boolean;
  /** Whether three.js itself sets the depth. */
  writesDepth: boolean;
  /** How many times three.js itself discards, for clipping planes. */
  clippingDiscards: number;
  /** How many attributes come from nodes, and not from the geometry. Any may have a value for each instance. */
  nodeAttributes: number;
}

const STORES = unknownCode(NOT_HIDEABLE, 'Its shader writes to a storage buffer or texture');
const MOVED = unknownCode(MOVES | Trait.PlainShadows, 'Its nodes change where its vertices are drawn');

/** An `ArrayCamera` has its matrices in arrays. With `highPrecision`, the view and the model are one matrix. */
const PROJECTED =
  /^(\w*cameraProjectionMatrix|\w+\[\])\*((\w*cameraViewMatrix|\w+\[\])\*)?\w*(nodeUniform\d+|highp\w+)\*positionLocal$/;
const INDEX = /\b(instanceIndex|gl_InstanceID|gl_DrawID|nodeUniformDrawId)\b/g;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
const read = (source: string): ShaderText => new ShaderText(source.replace(/\/\*[\s\S]*?\*\/|\/\/.*|^\s*#.*/gm, ' '));

export function nodeDoubts(build: Build): Doubt[] {
  const [vertex, fragment] = [read(build.vertexShader), read(build.fragmentShader)];
  const [moving, shading] = [vertex, fragment].map((stage) => stage.withCallees(stage.main.join('')));
  const doubts: Doubt[] = [];
  // Hand-written GLSL may hide anything in a macro.
  if (/^\s*#\s*define/m.test(build.vertexShader + build.fragmentShader)) doubts.push(MOVED, READS_INDEX);
  // A sprite has slots of its own for all that can move it.
  if (!(build.kind & Kind.Sprite) && !staysInPlace(vertex, build)) doubts.push(MOVED);
  if (count(shading, /\b(discard|sample_mask|gl_SampleMask)\b/g) > build.clippingDiscards) doubts.push(DISCARDS);
  if (count(shading, /\b(output\.depth|gl_FragDepth)\b/g) > +build.writesDepth) doubts.push(WRITES_DEPTH);
  if (/\bread_write\b|\btextureStore\b/.test(build.vertexShader + build.fragmentShader)) doubts.push(STORES);
  if (readsIndex(moving, build)) doubts.push(READS_INDEX);
  return doubts;
}

/**
 * three.js copies the attribute to `positionLocal`, changes that a known number of times, and multiplies it by the
 * matrices of the model and the camera.
 */
function staysInPlace(vertex: ShaderText, { kind, isDisplaced, vertexShader }: Build): boolean {
  const output = /@builtin\( ?position ?\) (\w+)/.exec(vertexShader)?.[1];
  // Fields of the result are followed as variables of their own, and types are left out.
  const statements = vertex.main.map((each) => each.replace(/\bvaryings\./g, '').replace(/^(var \w+):[\w<>]+=/, '$1='));
  const writers = (name: string) => statements.filter((each) => vertex.writtenBy(each).includes(name));
  const changes = [Kind.Instanced, Kind.Batched, Kind.Skinned, Kind.Morphed, Kind.Morphed].filter((bit) => kind & bit);
  const local = writers('positionLocal');
  if (local[0] !== 'positionLocal=position;' || local.length !== 1 + changes.length + +isDisplaced) return false;
  if (statements.slice(0, -1).some((each) => /\breturn\b/.test(each))) return false;

  const inline = (name: string, depth: number): string => {
    const [first, ...others] = name === 'positionLocal' ? [] : writers(name);
    if (!first) return name;
    const value = /^[\w ]+=(.*);$/.exec(first)?.[1];
    // Old releases assign a varying more than once, with the same value.
    if (!value || depth > 8 || others.some((other) => other !== first)) return '?';
    return value.replace(/\[[^\]]*\]/g, '[]').replace(/\b[A-Za-z_]\w*/g, (inner) => inline(inner, depth + 1));
  };
  const product = inline(output ?? 'gl_Position', 0).replace(
    /vec4(<f32>)?|,1\.0\)|\.xyz|\.value|\b(render|object)\.|[()]/g,
    '',
  );
  return PROJECTED.test(product);
}

/** three.js reads the index to find an instance's matrix and colour, or else has those as attributes. */
function readsIndex(code: string, { kind, nodeAttributes }: Build): boolean {
  if (kind & Kind.Batched) {
    const calls = /getIndirectIndex\((\w+\()*(instanceIndex|gl_DrawID|nodeUniformDrawId)/g;
    // Some releases read it twice, for a texel's column and row.
    const once = code.replace(/(instanceIndex|gl_DrawID|nodeUniformDrawId)\)+\/nodeConst/, '');
    return count(once, INDEX) > (count(code, calls) || 1) || nodeAttributes > 0;
  }
  const lookup = /([\w.]+)\[(?:uint\()?(?:instanceIndex|gl_InstanceID)\)?\]/g;
  const buffers = new Set([...code.matchAll(lookup)].map(([, buffer]) => buffer));
  const matrixColumns = /mat4(x4<f32>)?\(nodeAttribute/.test(code) ? 4 : 1;
  const sources = matrixColumns + (kind & Kind.InstanceColors ? 1 : 0);
  return count(code.replace(lookup, ''), INDEX) > 0 || buffers.size + nodeAttributes > sources;
}
