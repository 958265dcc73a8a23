import { returnsOutputs } from '../../check/callGraph.js';
import type { CompiledFunction, Warning } from '../../ir/program.js';
import { leavesOf, outputsOf, type Parameter, scalarCount, type Type } from '../../ir/types.js';
import { Names } from '../names.js';
import {
  docComment,
  exportedName,
  glslSignature,
  isHidden,
  parameterTypes,
  twinSignature,
} from '../twins/declarations.js';
import type { Extension, TwinModule } from '../twins/module.js';
import { accessCode, boxed, isPassedByValue, isSampler, slotsOf, takesDst, typeCode } from '../twins/shapes.js';
import { readsUniforms } from '../twins/state.js';
import { compileToWasm } from './compiler.js';
import { Kernels, type Planned } from './kernels.js';

const SIMD = 'many$simd';

/** The TypeScript type of one value, or of a flat array of them. */
function inputType(type: Type): string {
  const flat = leavesOf(type).some(({ scalar }) => scalar === 'bool')
    ? 'ArrayLike<number | boolean>'
    : 'ArrayLike<number>';
  const one = typeCode(type, 'read');
  if (one.startsWith('ArrayLike<number')) return flat;
  return type.kind === 'struct' ? `${one} | ${one}[] | ${flat}` : `${one} | ${flat}`;
}

/** The class of the array that a result gets when there is no `dst`. */
function resultClass(type: Type): string {
  const [scalar, ...others] = new Set(leavesOf(type).map((leaf) => leaf.scalar));
  return others.length > 0 ? 'Float64Array' : typeCode(boxed({ kind: 'scalar', scalar }), 32);
}

const objectType = (fields: Parameter[], typeOf: (type: Type) => string): string =>
  `{ ${fields.map(({ name, type }) => `${name}: ${typeOf(type)}`).join('; ')} }`;

/** Writes one `nameMany`: a thin function over `callMany`, which it gives a way to call the scalar twin. */
class ManyWriter {
  private readonly names: Names;
  /** The identifier of each of the twin's parameters. */
  private readonly roots: string[];
  private readonly dst: string;
  private readonly isMain: boolean;

  constructor(
    private readonly compiled: CompiledFunction,
    private readonly planned: Planned,
    private readonly module: TwinModule,
  ) {
    this.names = new Names(module.names);
    this.roots = twinSignature(compiled).parameters.map(({ name }) => this.names.claim(name));
    this.dst = this.names.claim('dst');
    this.isMain = returnsOutputs(compiled.symbol);
  }

  /** @param start All before the parameters, as in `export function waveMany`. */
  write(start: string): string {
    const { compiled, planned, module, roots, dst } = this;
    const signature = twinSignature(compiled);
    const attributes = planned.inputs.filter(({ storage }) => storage === 'input');
    const types = signature.parameters.map((parameter, i) => {
      if (parameter.storage) return attributes.length > 0 ? objectType(attributes, inputType) : 'object';
      if (isSampler(parameter)) return parameterTypes(signature, module)[i];
      return parameter.direction === 'in' ? inputType(parameter.type) : 'Out';
    });
    const hasResult = signature.returns.kind !== 'void';
    const [written, made] = this.isMain
      ? [objectType(planned.outputs, () => 'Out'), objectType(planned.outputs, resultClass)]
      : ['Out', hasResult ? resultClass(signature.returns) : ''];

    const parameters = roots.map((root, i) => root + module.typed(`: ${types[i]}`));
    if (hasResult) parameters.push(dst + module.typed('?: T'));
    const generic = hasResult ? module.typed(`<T extends ${written} = ${made}>`) : '';
    const jsDoc = [
      ...roots.map((root, i) => `@param {${types[i]}} ${root}`),
      ...(hasResult ? [`@template {${written}} [T=${made}]`, `@param {T} [${dst}]`, '@returns {T}'] : []),
    ];
    return [
      ...docComment([
        `${compiled.name} for many items at once. Each input is one flat array with a value for each item, or one value`,
        'that all share. The results are flat too.',
        '',
        `GLSL: \`${glslSignature(compiled)}\``,
        ...(module.options.language === 'js' ? jsDoc : []),
      ]),
      `${start}${generic}(${parameters.join(', ')})${module.typed(hasResult ? ': T' : ': void')} {`,
      ...this.body(hasResult).map((line) => `  ${line}`),
      '}',
    ].join('\n');
  }

  /** The caller's array for an input or an output. */
  private given({ name, storage }: Parameter): string {
    const { parameters } = this.compiled.signature;
    if (storage === 'uniform') return this.module.state(name);
    if (storage) return `${storage === 'input' ? this.roots[parameters.length] : this.dst}?.${name}`;
    return this.roots[parameters.findIndex((parameter) => parameter.name === name)] ?? this.dst;
  }

  private body(hasResult: boolean): string[] {
    const { compiled, module, names } = this;
    const { plan, inputs, outputs } = this.planned;
    const planName = module.declare(
      plan,
      `${plan.name}$plan`,
      (name) => `const ${name}${module.typed(': ManyPlan')} = ${JSON.stringify(plan).replaceAll('"', "'")};`,
    );
    const [args, given] = [inputs, outputs].map((list) => `[${list.map((each) => this.given(each)).join(', ')}]`);
    const [x, y, results] = ['x', 'y', 'results'].map((name) => names.claim(name));
    const fields = outputs.map(({ name }, i) => `${name}: ${results}[${i}]`).join(', ');
    const result = this.isMain ? `Object.assign(${this.dst} ?? {}, { ${fields} })` : `${results}[0]`;
    return [
      ...(plan.kernels.length > 0 ? module.flatUniforms(compiled).load : []),
      `${hasResult ? `const ${results} = ` : ''}callMany(${SIMD}, ${planName}, ${args}, ${given}, (${x}, ${y}) => {`,
      ...this.scalarCall(x, y).map((line) => `  ${line}`),
      '});',
      ...(hasResult ? [`return ${result}${module.typed(' as unknown as T')};`] : []),
    ];
  }

  /** Calls the scalar twin with the flat inputs in `x`, and writes the flat outputs to `y`. */
  private scalarCall(x: string, y: string): string[] {
    const { compiled, module } = this;
    const { plan, inputs, outputs } = this.planned;
    const { parameters, returns } = twinSignature(compiled);
    const room = ({ name, type }: Pick<Parameter, 'name' | 'type'>): string => module.room(plan.name, name, type);
    const resultRoom = (): string => room({ name: 'return', type: returns });
    const slots = ({ name, type, storage }: Parameter): { code: string; isBoolean: boolean }[] => {
      const holder = storage === 'input' ? room(parameters[parameters.length - 1]) : storage && resultRoom();
      const root = holder ? `${holder}.${name}` : room({ name, type });
      return slotsOf(holder ? type : boxed(type)).map((slot) => ({ ...slot, code: accessCode(root, slot) }));
    };

    const lines: string[] = [];
    const byValue = new Map<string, string>();
    let next = 0;
    for (const input of inputs) {
      const first = next;
      next += scalarCount(input.type);
      if (input.storage === 'uniform') continue;
      const read = (i: number, isBoolean: boolean): string => `${x}[${first + i}]${isBoolean ? ' !== 0' : ''}`;
      if (!input.storage && isPassedByValue(input)) byValue.set(input.name, read(0, slotsOf(input.type)[0].isBoolean));
      else
        for (const [i, { code, isBoolean }] of slots(input).entries()) lines.push(`${code} = ${read(i, isBoolean)};`);
    }
    const args = parameters.map((parameter, i) =>
      isSampler(parameter) ? this.roots[i] : (byValue.get(parameter.name) ?? room(parameter)),
    );
    const twin = readsUniforms(compiled)
      ? `bound.${exportedName(compiled.name, module)}`
      : module.identifier(compiled.name);
    const call = `${twin}(${[...args, ...(takesDst(returns) ? [resultRoom()] : [])].join(', ')})`;
    const results = outputs.flatMap((output, i) =>
      i === 0 && returns.kind === 'scalar' ? [{ code: call, isBoolean: returns.scalar === 'bool' }] : slots(output),
    );
    if (returns.kind !== 'scalar') lines.push(`${call};`);
    return [
      ...lines,
      ...results.map(({ code, isBoolean }, i) => `${y}[${i}] = ${code}${isBoolean ? ' ? 1 : 0' : ''};`),
    ];
  }
}

/** Those of a host's own chunks would only make the module larger, and many fragments are an image. */
function wantsMany(compiled: CompiledFunction): boolean {
  const isHosts = compiled.fromLibrary && !compiled.place.path.startsWith('glsl/');
  return !isHidden(compiled) && !isHosts && !compiled.needsFragment && outputsOf(compiled.ir.signature).length > 0;
}

/** A `nameMany` for each function, and the WebAssembly behind them. `warn` hears of those that get less than that. */
export function manyExtension(
  functions: CompiledFunction[],
  module: TwinModule,
  warn: (warning: Warning) => void,
): Extension {
  const kernels = new Kernels();
  const exported: string[] = [];
  const bound: Extension['bound'] = [];
  const warnings: Warning[] = [];
  // From the last up: those are what users call, so they have the first claim on the budget for inlining.
  for (const compiled of functions.filter(wantsMany).reverse()) {
    const [name, { place }] = [`${compiled.name}Many`, compiled];
    if (module.names.has(name)) {
      warnings.unshift({ message: `no ${name}: that name is taken`, place });
      continue;
    }
    const planned = kernels.add(compiled, module.names.claim(name));
    if (planned.obstacle) {
      warnings.unshift({ message: `${name} loops over the scalar twin, with no SIMD: ${planned.obstacle}`, place });
    }
    const writer = new ManyWriter(compiled, planned, module);
    const isBound = readsUniforms(compiled);
    if (!isBound) exported.unshift(writer.write(`export function ${name}`));
    bound.unshift({ name, code: isBound ? writer.write('function ') : name });
  }
  warnings.forEach(warn);
  const source = kernels.source();
  // Higher levels take time that grows faster than the code, and leave the engine with no less to do.
  const base64 = source && compileToWasm('kernels.ts', { 'kernels.ts': source }, ['-O1']).toString('base64');
  const simd = `const ${SIMD}${module.typed(': SimdModule')} = { base64: '${base64}' };`;
  return { code: [...exported, ...(bound.length > 0 ? [simd] : [])].join('\n\n'), bound };
}
