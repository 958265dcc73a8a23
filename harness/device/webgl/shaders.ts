import {
  inputsOf,
  leavesOf,
  outputsOf,
  type Parameter,
  type ScalarKind,
  type Type,
  typeName,
} from '../../../codegen/ir/types.js';
import type { Kernel } from '../../shared/gpu.js';

// Arguments come from an integer texture and results leave as integer varyings, bit for bit. So any signature
// fits: attributes would stop at 64 numbers, and there are no bool or struct attributes or bool varyings.

/** Texels in a row of the input texture: the least size that WebGL2 guarantees. */
export const INPUT_WIDTH = 2048;

/** Vectors that one draw returns. WebGL2 guarantees 15 varyings, and some drivers count the position among them. */
const PAGE_VECTORS = 14;

export interface VertexShader {
  source: string;
  /** Starts every name that the wrapper declares, and occurs nowhere in the kernel. */
  prefix: string;
  /** `uvec4`s, to be captured interleaved. */
  varyings: string[];
}

interface Scalar {
  kind: ScalarKind;
  /** The GLSL that reads or assigns it. */
  place: string;
}

/** Calls the kernel once for each vertex. A draw returns one page of the outputs, chosen by the uniform `page`. */
export function agreementShader(kernel: Kernel): VertexShader {
  const wrapper = new Wrapper(kernel);
  const { prefix } = wrapper;
  const vectors = inFours(wrapper.outputs('argument').map((scalar) => wrapper.bitsOf(scalar)));
  const varyings = vectors.slice(0, PAGE_VECTORS).map((_, i) => `${prefix}out${i}`);
  const main = [
    ...wrapper.readInputs('gl_VertexID'),
    ...wrapper.call('argument'),
    ...vectors.map((vector, i) => {
      const page = Math.floor(i / PAGE_VECTORS);
      return `${page > 0 ? `if (${prefix}page == ${page}) ` : ''}${varyings[i % PAGE_VECTORS]} = ${vector};`;
    }),
  ];
  return wrapper.finish([`uniform int ${prefix}page;`], kernel.glsl, varyings, main);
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
  ];
  const uniforms = [
    `uniform int ${prefix}cases, ${prefix}repeats;`,
    `uniform uint ${prefix}zero;`,
    `uniform float ${prefix}one;`,
  ];
  // Without structs the empty form needs none of the kernel's text, and kernels of one signature can share it.
  const needsText = form === 'kernel' || kernel.signature.parameters.some(({ type }) => holdsStruct(type));
  return wrapper.finish(uniforms, needsText ? kernel.glsl : '', [`${prefix}out0`], main);
}

/** Where a call's `inout` arguments live: in the variables that were read, or in copies that leave those intact. */
type InOut = 'argument' | 'copy';

class Wrapper {
  readonly prefix: string = 'ckw_';

  constructor(private readonly kernel: Kernel) {
    for (let i = 0; kernel.glsl.includes(this.prefix); i++) this.prefix = `ckw${i}_`;
  }

  inputs(): Scalar[] {
    return inputsOf(this.kernel.signature).flatMap((input) => scalarsOf(this.variable(input, 'argument'), input.type));
  }

  outputs(inOut: InOut): Scalar[] {
    return outputsOf(this.kernel.signature).flatMap((output) => scalarsOf(this.variable(output, inOut), output.type));
  }

  bitsOf({ kind, place }: Scalar): string {
    return kind === 'float' ? `${this.prefix}bits(${place})` : `uint(${place})`;
  }

  private fromBits(kind: ScalarKind, bits: string): string {
    return kind === 'float' ? `${this.prefix}float(${bits})` : `${kind}(${bits})`;
  }

  readInputs(callIndex: string): string[] {
    const { prefix } = this;
    const inputs = this.inputs();
    const texels = Math.ceil(inputs.length / 4);
    return [
      `int ${prefix}first = (${callIndex}) * ${texels};`,
      ...Array.from({ length: texels }, (_, i) => `uvec4 ${prefix}in${i} = ${prefix}fetch(${prefix}first + ${i});`),
      ...inputsOf(this.kernel.signature).map((input) => `${declare(input.type, this.variable(input, 'argument'))};`),
      ...inputs.map(({ kind, place }, i) => `${place} = ${this.fromBits(kind, `${prefix}in${i >> 2}[${i & 3}]`)};`),
    ];
  }

  call(inOut: InOut): string[] {
    const { parameters, returns } = this.kernel.signature;
    const declarations = parameters.flatMap((parameter) => {
      const declaration = declare(parameter.type, this.variable(parameter, inOut));
      if (parameter.direction === 'out') return `${declaration};`;
      const copied = parameter.direction === 'inout' && inOut === 'copy';
      return copied ? `${declaration} = ${this.variable(parameter, 'argument')};` : [];
    });
    const call = `${this.kernel.glslName}(${parameters.map((each) => this.variable(each, inOut)).join(', ')});`;
    return [...declarations, returns.kind === 'void' ? call : `${declare(returns, `${this.prefix}result`)} = ${call}`];
  }

  finish(uniforms: string[], kernelText: string, varyings: string[], main: string[]): VertexShader {
    const { prefix } = this;
    const samplers = this.kernel.signature.parameters.filter(({ type }) => type.kind === 'sampler');
    // Built-ins are used only above the kernel, which may declare names that hide them.
    const source = [
      '#version 300 es',
      ...['float', 'int', 'sampler2D', 'usampler2D'].map((type) => `precision highp ${type};`),
      `uniform usampler2D ${prefix}inputs;`,
      ...samplers.map((sampler) => `uniform sampler2D ${this.variable(sampler, 'argument')};`),
      ...uniforms,
      ...varyings.map((name) => `flat out uvec4 ${name};`),
      `uvec4 ${prefix}fetch(int i) {`,
      `    return texelFetch(${prefix}inputs, ivec2(i & ${INPUT_WIDTH - 1}, i >> ${Math.log2(INPUT_WIDTH)}), 0);`,
      '}',
      `float ${prefix}float(uint bits) { return uintBitsToFloat(bits); }`,
      `uint ${prefix}bits(float x) { return floatBitsToUint(x); }`,
      kernelText,
      'void main() {',
      ...[...main, 'gl_Position = vec4(0.0, 0.0, 0.0, 1.0);', 'gl_PointSize = 1.0;'].map((line) => `    ${line}`),
      '}',
      '',
    ].join('\n');
    return { source, prefix, varyings };
  }

  private variable(parameter: Parameter, inOut: InOut): string {
    const { parameters } = this.kernel.signature;
    const index = parameters.indexOf(parameter);
    if (index < 0) return `${this.prefix}result`;
    if (parameter.type.kind === 'sampler') {
      return `${this.prefix}sampler${parameters.slice(0, index).filter(({ type }) => type.kind === 'sampler').length}`;
    }
    return `${this.prefix}${parameter.direction === 'inout' ? inOut : 'argument'}${index}`;
  }
}

function scalarsOf(variable: string, type: Type): Scalar[] {
  return leavesOf(type).map(({ scalar, path }) => ({
    kind: scalar,
    place: variable + path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join(''),
  }));
}

function declare(type: Type, name: string): string {
  return type.kind === 'array' ? `${typeName(type.element)} ${name}[${type.length}]` : `${typeName(type)} ${name}`;
}

function holdsStruct(type: Type): boolean {
  return (type.kind === 'array' ? type.element : type).kind === 'struct';
}

function inFours(words: string[]): string[] {
  return Array.from({ length: Math.max(1, Math.ceil(words.length / 4)) }, (_, vector) => {
    return `uvec4(${[0, 1, 2, 3].map((i) => words[vector * 4 + i] ?? '0u').join(', ')})`;
  });
}
