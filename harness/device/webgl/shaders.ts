import type { Signature, Type } from '../../../codegen/ir/types.js';
import type { Kernel } from '../../shared/gpu.js';
import type { Side } from './pixelTarget.js';
import { INPUT_WIDTH, Wrapper } from './wrapper.js';

/** Vectors that one draw returns. WebGL2 guarantees 15 varyings, and some drivers count the position among them. */
const PAGE_VECTORS = 14;

const POINT = ['gl_Position = vec4(0.0, 0.0, 0.0, 1.0);', 'gl_PointSize = 1.0;'];

export interface VertexShader {
  source: string;
  /** The fragment shader, if the kernel is in that. */
  fragment?: string;
  /** Starts every name that the wrapper declares, and occurs nowhere in the kernel. */
  prefix: string;
  /** `uvec4`s, to be captured interleaved. */
  varyings: string[];
  /** The uniform of each texture. */
  samplers: string[];
  signature: Signature;
}

/** Calls the kernel once for each vertex. A draw returns one page of the outputs, chosen by the uniform `page`. */
export function vertexShader(kernel: Kernel): VertexShader {
  const wrapper = new Wrapper(kernel);
  const { prefix } = wrapper;
  const vectors = outputVectors(wrapper);
  const varyings = vectors.slice(0, PAGE_VECTORS).map((_, i) => `${prefix}out${i}`);
  const main = [
    ...wrapper.readInputs(`${prefix}start + gl_VertexID`),
    ...wrapper.call('argument'),
    ...vectors.map((vector, i) => {
      const page = Math.floor(i / PAGE_VECTORS);
      return `${page > 0 ? `if (${prefix}page == ${page}) ` : ''}${varyings[i % PAGE_VECTORS]} = ${vector};`;
    }),
    ...POINT,
  ];
  const declarations = [
    `uniform int ${prefix}page, ${prefix}start;`,
    ...varyings.map((name) => `flat out uvec4 ${name};`),
  ];
  const source = wrapper.source(declarations, main);
  return { source, prefix, varyings, samplers: wrapper.samplers(), signature: kernel.signature };
}

/** Vertices that cover one quad with two triangles. */
export const QUAD_VERTICES = 6;

/**
 * Calls the kernel for each pixel, which keeps four words of its outputs. The pixels lie in cells of `side` by `side`.
 * With 1, each is a point of its own, so all derivatives are 0 and `texture` reads level 0, as the twin does. With 2,
 * four calls in a row are the pixels of one quad.
 */
export function fragmentShader(kernel: Kernel, side: Side = 1): VertexShader {
  const wrapper = new Wrapper(kernel);
  const { prefix } = wrapper;
  const [cell, rows] = [`${prefix}cell`, `${prefix}rows`];
  const vectors = outputVectors(wrapper);
  const columns = INPUT_WIDTH / side;
  const source = `#version 300 es
uniform int ${prefix}start, ${rows};
flat out int ${cell};
void main() {
    int vertex = ${prefix}start + gl_VertexID;
    ${cell} = vertex / ${side === 1 ? 1 : QUAD_VERTICES};
    int corner = vertex % 3 + vertex / 3 % 2;
    vec2 within = ${side === 1 ? 'vec2(0.5)' : 'vec2(corner & 1, corner >> 1)'};
    vec2 place = (vec2(${cell} & ${columns - 1}, ${cell} >> ${Math.log2(columns)}) + within) * ${side}.0;
    gl_Position = vec4(place / vec2(${INPUT_WIDTH}, ${rows}) * 2.0 - 1.0, 0.0, 1.0);
    gl_PointSize = 1.0;
}
`;
  const pixel = '(int(gl_FragCoord.x) & 1) + 2 * (int(gl_FragCoord.y) & 1)';
  const main = [
    `int ${prefix}call = ${cell} / ${vectors.length};`,
    ...wrapper.readInputs(side === 1 ? `${prefix}call` : `4 * ${prefix}call + ${pixel}`),
    ...wrapper.call('argument'),
    ...vectors.map(
      (vector, i) =>
        `${i > 0 ? `if (${cell} == ${prefix}call * ${vectors.length} + ${i}) ` : ''}${prefix}out = ${vector};`,
    ),
  ];
  const fragment = wrapper.source([`flat in int ${cell};`, `out uvec4 ${prefix}out;`], main);
  return { source, fragment, prefix, varyings: [], samplers: wrapper.samplers(), signature: kernel.signature };
}

/**
 * Calls the kernel `repeats` times for each vertex. Before each call every input is multiplied by a uniform 1 or
 * XORed with a uniform 0, so nothing can be hoisted out of the loop, and every output is summed into the varying, so
 * nothing can be removed. The empty form does all of that around no call.
 */
export function timingShader(kernel: Kernel, form: 'kernel' | 'empty'): VertexShader {
  const wrapper = new Wrapper(kernel);
  const { prefix } = wrapper;
  const [sum, mask, repeat] = ['sum', 'mask', 'repeat'].map((name) => prefix + name);
  const inputs = wrapper.inputs().map((scalar) => ({ ...scalar, bits: wrapper.bitsOf(scalar) }));
  const outputs = wrapper.outputs('copy');
  const results = outputs.map((output, i) =>
    form === 'kernel' ? wrapper.bitsOf(output) : (inputs[i % inputs.length]?.bits ?? mask),
  );
  const loop = [
    `uint ${mask} = uint(${repeat}) & ${prefix}zero;`,
    // Floats stay in the float units: a GPU may run integer work beside them for free, and too much would be subtracted.
    ...inputs.map(({ place, kind, bits }) =>
      kind === 'float' ? `${place} *= ${prefix}one;` : `${place} = ${kind}(${bits} ^ ${mask});`,
    ),
    ...(form === 'kernel' ? wrapper.call('copy') : []),
    ...results.map((bits) => `${sum} += ${bits};`),
  ];
  const main = [
    ...wrapper.readInputs(`gl_VertexID % ${prefix}cases`),
    `uint ${sum} = 0u;`,
    `for (int ${repeat} = 0; ${repeat} < ${prefix}repeats; ${repeat}++) {`,
    ...loop.map((line) => `    ${line}`),
    '}',
    // Keeps the upkeep of an input alive in both forms, whether or not the kernel reads it.
    ...inputs.map(({ bits }) => `${sum} ^= ${bits};`),
    `${prefix}out0 = uvec4(${sum});`,
    ...POINT,
  ];
  const declarations = [
    `uniform int ${prefix}cases, ${prefix}repeats;`,
    `uniform uint ${prefix}zero;`,
    `uniform float ${prefix}one;`,
    `flat out uvec4 ${prefix}out0;`,
  ];
  // Without structs or attributes the empty form needs none of the kernel's text, and kernels of one signature share it.
  const { signature } = kernel;
  const needsText = form === 'kernel' || signature.parameters.some(({ type, storage }) => storage || holdsStruct(type));
  const source = wrapper.source(declarations, main, needsText);
  return { source, prefix, varyings: [`${prefix}out0`], samplers: wrapper.samplers(), signature };
}

function holdsStruct(type: Type): boolean {
  return (type.kind === 'array' ? type.element : type).kind === 'struct';
}

function outputVectors(wrapper: Wrapper): string[] {
  const words = wrapper.outputs('argument').map((scalar) => wrapper.bitsOf(scalar));
  return Array.from({ length: Math.max(1, Math.ceil(words.length / 4)) }, (_, vector) => {
    return `uvec4(${[0, 1, 2, 3].map((i) => words[vector * 4 + i] ?? '0u').join(', ')})`;
  });
}
