import { DISCARDED } from '../../../codegen/check/implicit.js';
import { BUILT_IN_TYPES } from '../../../codegen/front/keywords.js';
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

// Arguments come from an integer texture and results leave as integers, bit for bit. So any signature fits:
// attributes would stop at 64 numbers, and there are no bool or struct attributes or bool varyings.

/** Texels in a row of the input texture: the least size that WebGL2 guarantees. */
export const INPUT_WIDTH = 2048;

/** A kernel gets globals in place of these, which the wrapper can assign and read in either stage. */
const BUILT_IN_VARIABLES = Object.entries({
  gl_VertexID: 'int',
  gl_InstanceID: 'int',
  gl_Position: 'vec4',
  gl_PointSize: 'float',
  gl_FragCoord: 'vec4',
  gl_FrontFacing: 'bool',
  gl_PointCoord: 'vec2',
  gl_FragDepth: 'float',
  gl_FragDepthEXT: 'float',
  gl_FragColor: 'vec4',
  gl_FragData: 'vec4[8]',
});

const SAMPLER_TYPES = [...BUILT_IN_TYPES].filter(([, type]) => type.kind === 'sampler').map(([name]) => name);
/** The wrapper's own, and what holds in a kernel until its precision statements say otherwise. */
const HIGH_PRECISION = ['float', 'int', ...SAMPLER_TYPES].map((type) => `precision highp ${type};`);
const LOW_PRECISION = ['precision mediump float;', 'precision mediump int;', 'precision lowp sampler2D;'];

export interface Scalar {
  kind: ScalarKind;
  /** The GLSL that reads or assigns it. */
  place: string;
}

/** Where a call's `inout` arguments live: in the variables that were read, or in copies that leave those intact. */
type InOut = 'argument' | 'copy';

/** Writes the GLSL around a kernel. Its uniforms stay real uniforms; all its other inputs are assigned. */
export class Wrapper {
  readonly prefix: string = 'ckw_';

  constructor(private readonly kernel: Kernel) {
    for (let i = 0; kernel.glsl.includes(this.prefix); i++) this.prefix = `ckw${i}_`;
  }

  /** The inputs that the wrapper assigns, each with its place among the words of a call. */
  inputs(): (Scalar & { word: number })[] {
    return this.inputWords().flatMap((scalar, word) => (scalar ? [{ ...scalar, word }] : []));
  }

  outputs(inOut: InOut): Scalar[] {
    return outputsOf(this.kernel.signature).flatMap((output) => scalarsOf(this.variable(output, inOut), output.type));
  }

  /** The uniform of each texture. */
  samplers(): string[] {
    return this.samplerParameters().map((sampler) => this.variable(sampler, 'argument'));
  }

  bitsOf({ kind, place }: Scalar): string {
    return kind === 'float' ? `${this.prefix}bits(${place})` : `uint(${place})`;
  }

  readInputs(callIndex: string): string[] {
    const { prefix } = this;
    const inputs = this.inputs();
    const texels = new Set(inputs.map(({ word }) => word >> 2));
    const own = inputsOf(this.kernel.signature).filter(({ storage }) => !storage);
    return [
      `int ${prefix}first = (${callIndex}) * ${Math.ceil(this.inputWords().length / 4)};`,
      ...[...texels].map((i) => `uvec4 ${prefix}in${i} = ${prefix}fetch(${prefix}first + ${i});`),
      ...own.map((input) => `${declare(input.type, this.variable(input, 'argument'))};`),
      ...inputs.map(({ kind, place, word }) => {
        const bits = `${prefix}in${word >> 2}[${word & 3}]`;
        return `${place} = ${kind === 'float' ? `${prefix}float` : kind}(${bits});`;
      }),
    ];
  }

  call(inOut: InOut): string[] {
    const { returns } = this.kernel.signature;
    const parameters = this.kernel.signature.parameters.filter(({ storage }) => !storage);
    const declarations = parameters.flatMap((parameter) => {
      const declaration = declare(parameter.type, this.variable(parameter, inOut));
      if (parameter.direction === 'out') return `${declaration};`;
      const copied = parameter.direction === 'inout' && inOut === 'copy';
      return copied ? `${declaration} = ${this.variable(parameter, 'argument')};` : [];
    });
    const args = parameters.map((each) => this.variable(each, inOut));
    const call = `${this.renamed(this.kernel.glslName)}(${args.join(', ')});`;
    if (this.kernel.glsl.includes('ck_startsGlobals')) declarations.push('ck_startGlobals();');
    return [...declarations, returns.kind === 'void' ? call : `${declare(returns, `${this.prefix}result`)} = ${call}`];
  }

  /** A whole shader. Without `withKernel` it has none of the kernel's text. */
  source(declarations: string[], main: string[], withKernel = true): string {
    const { prefix } = this;
    const samplers = this.samplerParameters().filter(({ storage }) => !storage);
    // Built-in functions are used only above the kernel, which may declare names that hide them.
    return [
      '#version 300 es',
      ...HIGH_PRECISION,
      `uniform usampler2D ${prefix}inputs;`,
      ...samplers.map((sampler) => `uniform ${typeName(sampler.type)} ${this.variable(sampler, 'argument')};`),
      ...declarations,
      `uvec4 ${prefix}fetch(int i) {`,
      `    return texelFetch(${prefix}inputs, ivec2(i & ${INPUT_WIDTH - 1}, i >> ${Math.log2(INPUT_WIDTH)}), 0);`,
      '}',
      `float ${prefix}float(uint bits) { return uintBitsToFloat(bits); }`,
      `uint ${prefix}bits(float x) { return floatBitsToUint(x); }`,
      ...(withKernel ? this.kernelLines() : []),
      'void main() {',
      ...main.map((line) => `    ${line}`),
      '}',
      '',
    ].join('\n');
  }

  private kernelLines(): string[] {
    const { glsl, glslName, isChunk } = this.kernel;
    if (isChunk) return [...LOW_PRECISION, glsl, ...HIGH_PRECISION];
    const builtIns = BUILT_IN_VARIABLES.filter(([name]) => glsl.includes(name));
    const macros = [...builtIns.map(([name]) => name), ...(glslName === 'main' ? ['main'] : [])];
    return [
      ...builtIns.map(([name, type]) => `${this.precisionOf(name)}${type} ${this.renamed(name)};`),
      ...macros.map((name) => `#define ${name} ${this.renamed(name)}`),
      glsl,
      ...macros.map((name) => `#undef ${name}`),
      ...HIGH_PRECISION,
    ];
  }

  private precisionOf(variable: string): string {
    const precision = this.kernel.signature.parameters.find(({ name }) => name === variable)?.precision;
    return precision ? `${precision} ` : '';
  }

  private renamed(name: string): string {
    return name === 'main' || name.startsWith('gl_') ? this.prefix + name : name;
  }

  /** One entry for each word of a call. Those of uniforms are empty. */
  private inputWords(): (Scalar | undefined)[] {
    return inputsOf(this.kernel.signature).flatMap((input) =>
      scalarsOf(this.variable(input, 'argument'), input.type).map((scalar) =>
        input.storage === 'uniform' ? undefined : scalar,
      ),
    );
  }

  private samplerParameters(): Parameter[] {
    return this.kernel.signature.parameters.filter(({ type }) => type.kind === 'sampler');
  }

  private variable(parameter: Parameter, inOut: InOut): string {
    // A pixel that is discarded writes nothing, so one that writes this was not.
    if (parameter.name === DISCARDED) return 'false';
    if (parameter.storage) return this.renamed(parameter.name);
    const index = this.kernel.signature.parameters.indexOf(parameter);
    if (index < 0) return `${this.prefix}result`;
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
