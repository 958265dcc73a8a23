import { fieldName, samplerType, textureType } from '../../../codegen/backends/wgsl/names.js';
import { inputsOf, leavesOf, outputsOf, type Parameter, type ScalarKind, typeName } from '../../../codegen/ir/types.js';
import type { Kernel } from '../../shared/gpu.js';
import { KernelError } from '../kernelError.js';

// Arguments and results are words in storage buffers, bit for bit, so no signature has a layout to mind.

export const WORKGROUP_SIZE = 64;

/** Each texture takes two bindings, for itself and for its sampler. */
export const BINDINGS = { inputs: 0, outputs: 1, settings: 2, firstTexture: 3 };

/** What a dispatch tells the shader. */
export interface Settings {
  invocations: number;
  /** Calls in the batch. Invocations beyond it start again from the first. */
  cases: number;
  repeats: number;
}

/** As the shader's struct lays them out. The compiler cannot know that the last two are 0 and 1. */
export function settingsWords({ invocations, cases, repeats }: Settings): Uint32Array<ArrayBuffer> {
  const words = Uint32Array.of(invocations, cases, repeats, 0, 0, 0, 0, 0);
  new Float32Array(words.buffer)[4] = 1;
  return words;
}

interface Scalar {
  kind: ScalarKind;
  /** The WGSL that reads or assigns it. */
  place: string;
}

function bitsOf({ kind, place }: Scalar): string {
  return kind === 'float' ? `bitcast<u32>(${place})` : `u32(${place})`;
}

function fromBits(kind: ScalarKind, bits: string): string {
  return `${{ float: 'bitcast<f32>', int: 'i32', uint: 'u32', bool: 'bool' }[kind]}(${bits})`;
}

/** Calls the kernel once in each invocation. */
export function agreementShader(kernel: Kernel): string {
  const wrapper = new Wrapper(kernel);
  const { prefix } = wrapper;
  const outputs = wrapper.outputs();
  return wrapper.finish([
    ...wrapper.call(),
    ...outputs.map((output, i) => `${prefix}outputs[${prefix}id * ${outputs.length}u + ${i}u] = ${bitsOf(output)};`),
  ]);
}

/**
 * Calls the kernel `repeats` times in each invocation. Before each call every input is multiplied by a uniform 1 or
 * XORed with a uniform 0, so nothing can be hoisted out of the loop, and every output is summed, so nothing can be
 * removed. The empty form does all of that around no call.
 * @param loops If false, it calls once, whatever `repeats` is.
 */
export function timingShader(kernel: Kernel, form: 'kernel' | 'empty', loops: boolean): string {
  const wrapper = new Wrapper(kernel);
  const { prefix } = wrapper;
  const [sum, mask, repeat, settings] = ['sum', 'mask', 'repeat', 'settings'].map((name) => prefix + name);
  const inputs = wrapper.inputs();
  const standIn = (i: number): string => (inputs.length > 0 ? bitsOf(inputs[i % inputs.length]) : mask);
  const loop = [
    `let ${mask} = ${repeat} & ${settings}.zero;`,
    ...inputs.map((input) => {
      const { kind, place } = input;
      return kind === 'float'
        ? `${place} *= ${settings}.one;`
        : `${place} = ${fromBits(kind, `${bitsOf(input)} ^ ${mask}`)};`;
    }),
    ...(form === 'kernel' ? wrapper.call() : []),
    ...wrapper.outputs().map((output, i) => `${sum} += ${form === 'kernel' ? bitsOf(output) : standIn(i)};`),
  ];
  return wrapper.finish([
    `var ${sum} = 0u;`,
    loops ? `for (var ${repeat} = 0u; ${repeat} < ${settings}.repeats; ${repeat}++) {` : `{ let ${repeat} = 0u;`,
    ...loop.map((line) => `    ${line}`),
    '}',
    // Keeps the upkeep of an input alive in both forms, whether or not the kernel reads it.
    ...inputs.map((input) => `${sum} ^= ${bitsOf(input)};`),
    `${prefix}outputs[${prefix}id] = ${sum};`,
  ]);
}

class Wrapper {
  /** Starts every name that the wrapper declares, and occurs nowhere in the kernel. */
  readonly prefix: string = 'ckw_';
  private readonly wgsl: NonNullable<Kernel['wgsl']>;
  /** The signature's parameters in the order in which the WGSL takes them, each with its type there. */
  private readonly passed: [Parameter, string][];
  private readonly textures: Parameter[];

  constructor(private readonly kernel: Kernel) {
    const { parameters } = kernel.signature;
    if (!kernel.wgsl) throw new KernelError('The plan has no WGSL for it.');
    this.wgsl = kernel.wgsl;
    for (let i = 0; this.wgsl.code.includes(this.prefix); i++) this.prefix = `ckw${i}_`;
    const own = parameters.filter(({ storage }) => !storage);
    this.passed = this.wgsl.parameters.map(({ name, type }, i) => {
      const parameter = own[i] ?? parameters.find((each) => each.storage && each.name === name);
      if (!parameter) throw new KernelError(`The plan has no value for ${name}.`);
      return [parameter, type];
    });
    this.textures = parameters.filter(({ type }) => type.kind === 'sampler');
  }

  inputs(): Scalar[] {
    return inputsOf(this.kernel.signature).flatMap((input) => this.scalarsOf(input, 'in'));
  }

  outputs(): Scalar[] {
    return outputsOf(this.kernel.signature).flatMap((output) => this.scalarsOf(output, 'out'));
  }

  /** An `inout` argument is copied, so that the inputs stay as they were read. */
  call(): string[] {
    const { passed, wgsl } = this;
    const written = passed.filter(([{ direction }]) => direction !== 'in');
    const args = passed.map(([each]) =>
      each.direction === 'in' ? this.variable(each, 'in') : `&${this.variable(each, 'out')}`,
    );
    const samplers = wgsl.samplers.map((place) => `${this.variable(passed[place][0], 'in')}Sampler`);
    const call = `${wgsl.name}(${[...args, ...samplers].join(', ')});`;
    return [
      ...written.map(([each, type]) => {
        // Spelled out, as some drivers keep a variable's last value when a loop declares it again.
        const initial = each.direction === 'inout' ? this.variable(each, 'in') : `${type}()`;
        return `var ${this.variable(each, 'out')} = ${initial};`;
      }),
      this.kernel.signature.returns.kind === 'void' ? call : `let ${this.prefix}result = ${call}`,
    ];
  }

  finish(main: string[]): string {
    const { prefix } = this;
    const inputs = this.inputs();
    const read = this.passed.filter(([{ direction, type }]) => direction !== 'out' && type.kind !== 'sampler');
    const bind = (binding: number, declaration: string): string => `@group(0) @binding(${binding}) var${declaration};`;
    const body = [
      `let ${prefix}id = ${prefix}invocation.x;`,
      `if (${prefix}id >= ${prefix}settings.invocations) { return; }`,
      `let ${prefix}first = ${prefix}id % ${prefix}settings.cases * ${inputs.length}u;`,
      ...read.map(([input, type]) => `var ${this.variable(input, 'in')}: ${type};`),
      `var ${prefix}unused = 0u;`,
      ...inputs.map(({ kind, place }, i) => `${place} = ${fromBits(kind, `${prefix}inputs[${prefix}first + ${i}u]`)};`),
      ...main,
    ];
    return [
      // First, so that a driver's line numbers are the kernel's.
      this.wgsl.code,
      `struct ${prefix}Settings { invocations: u32, cases: u32, repeats: u32, zero: u32, one: f32 }`,
      bind(BINDINGS.inputs, `<storage, read> ${prefix}inputs: array<u32>`),
      bind(BINDINGS.outputs, `<storage, read_write> ${prefix}outputs: array<u32>`),
      bind(BINDINGS.settings, `<uniform> ${prefix}settings: ${prefix}Settings`),
      ...this.textures.flatMap((texture, i) => [
        bind(BINDINGS.firstTexture + 2 * i, ` ${this.variable(texture, 'in')}: ${textureType(typeName(texture.type))}`),
        bind(
          BINDINGS.firstTexture + 2 * i + 1,
          ` ${this.variable(texture, 'in')}Sampler: ${samplerType(typeName(texture.type))}`,
        ),
      ]),
      `@compute @workgroup_size(${WORKGROUP_SIZE})`,
      `fn ${prefix}main(@builtin(global_invocation_id) ${prefix}invocation: vec3u) {`,
      ...body.map((line) => `    ${line}`),
      '}',
      '',
    ].join('\n');
  }

  private variable(parameter: Parameter, side: 'in' | 'out'): string {
    const index = this.kernel.signature.parameters.indexOf(parameter);
    return this.prefix + (index < 0 ? 'result' : side + index);
  }

  private scalarsOf(parameter: Parameter, side: 'in' | 'out'): Scalar[] {
    // The signature may have state that the WGSL does not take, such as the struct around a sampler.
    const isUnused = parameter.storage && !this.passed.some(([each]) => each === parameter);
    return leavesOf(parameter.type).map(({ scalar, path }) => {
      if (isUnused) return { kind: 'uint', place: `${this.prefix}unused` };
      const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${fieldName(step)}`));
      return { kind: scalar, place: this.variable(parameter, side) + steps.join('') };
    });
  }
}
