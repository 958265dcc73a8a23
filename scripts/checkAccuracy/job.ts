import { groupBy } from '../../codegen/backends/groupBy.js';
import { variableOf } from '../../codegen/ir/leaves.js';
import type { Program } from '../../codegen/ir/program.js';
import { inputsOf, scalarCount, typeName } from '../../codegen/ir/types.js';
import { rangedInputs } from '../../harness/shared/check/rangedInputs.js';
import type { Sample } from '../../harness/shared/check/samples.js';
import { wavesImage } from '../../harness/shared/check/standIns.js';
import { Subject } from '../../harness/shared/check/subject.js';
import { type DriverJob, TILE } from './driver.page.js';

const [ROWS, COLUMNS] = [12, 24];
const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 0],
  [1, 1],
  [0, 1],
];

export const inMediump = (text: string): string => text.replace(/\bprecision\s+highp\b/g, 'precision mediump');

const inHighp = (text: string): string =>
  text
    .replace(/\b(mediump|lowp)\b/g, 'highp')
    .replace(/precision\s+highp\s+float;/g, '$& precision highp int; precision highp sampler2D;');

/** Has a driver draw the frames that `check` tries: the same uniforms, varyings and textures. Gives a reason if it cannot. */
export function jobFor(program: Program, text: string): DriverJob | string {
  const main = program.functions.find(({ name }) => name === 'main');
  if (!main) return 'main has no twin';
  const { signature } = main.ir;
  const subject = new Subject(program, main, 'fragment');
  const inputs = rangedInputs(subject, {});
  const varyings = inputsOf(signature).filter(({ storage, name }) => storage === 'input' && !name.startsWith('gl_'));
  if (signature.parameters.some(({ type }) => type.kind === 'sampler' && type.name !== 'sampler2D')) {
    return 'it needs a texture that is not 2D';
  }
  if (/\b(textureSize|texelFetch|gl_PointCoord)\b/.test(main.glsl()))
    return 'it depends on the size of a texture or a point';
  if (varyings.some(({ type }) => !/^(float|vec\d)$/.test(typeName(type))))
    return 'it has a varying that is no float or vector';

  const { size } = inputs.frame(0);
  const [attribute, varying] = program.version === 300 ? ['in', 'out'] : ['attribute', 'varying'];
  // The driver wants every varying that is named, also in a function that is never called.
  const declared = program.declarations.filter(({ kind, name }) => kind === 'input' && !name.startsWith('gl_'));
  const vertex = [
    `#version ${program.version === 300 ? '300 es' : '100'}`,
    ...[undefined, ...varyings].map((_, i) => `${attribute} vec4 a${i};`),
    ...declared.map(({ name, type }) => `${varying} ${typeName(type)} ${name};`),
    `void main() { gl_Position = vec4(2.0 * a0.xy / vec2(${size}) - 1.0, 0.0, 1.0);`,
    ...varyings.map(({ name, type }, i) => `${name} = ${typeName(type)}(a${i + 1});`),
    '}',
  ].join('\n');
  const slots = groupBy(subject.inputs.keys(), (slot) => variableOf(subject.inputs[slot]));

  const frames = Array.from({ length: inputs.frameCount }, (_, index) => {
    const frame = inputs.frame(index);
    const tiles = Array.from({ length: ROWS * COLUMNS }, (_, i): [number, number] => {
      const row = Math.floor(i / COLUMNS);
      const [u, v] = [((i % COLUMNS) + ((0.618 * (row + index)) % 0.8)) / COLUMNS, (row + (index + 0.3) / 9) / ROWS];
      return [Math.floor(u * (size[0] - TILE)), Math.floor(v * size[1])];
    });
    const vertices = tiles.flatMap(([x, y]) => {
      const { at } = frame.pixel((x + 0.5) / size[0], (y + 0.5) / size[1]) as Sample;
      return CORNERS.flatMap(([right, up]) => {
        const values = at(TILE * right - 0.5, TILE * up - 0.5);
        const vec4s = varyings.flatMap(({ name, type }) =>
          [0, 1, 2, 3].map((i) => (i < scalarCount(type) ? values[slots.get(name)?.[i] ?? 0] : 0)),
        );
        return [x + TILE * right, y + TILE * up, 0, 0, ...vec4s];
      });
    });
    const { at, textures } = frame.sample(0) as Sample;
    const values = at(0, 0);
    const uniforms = Object.fromEntries([...slots].map(([name, own]) => [name, own.map((slot) => values[slot])]));
    return { uniforms, hasHoles: textures[0]?.image === wavesImage(true), tiles, vertices };
  });
  return { vertex, mediump: text, highp: inHighp(text), size, attributes: 1 + varyings.length, frames };
}
