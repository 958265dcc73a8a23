import { returnsOutputs } from '../../check/callGraph.js';
import { DISCARDED } from '../../check/implicit.js';
import { arrangeBranches } from '../../ir/branches.js';
import type { CompiledFunction } from '../../ir/program.js';
import { type Parameter, scalarCount, typeName, VOID } from '../../ir/types.js';
import { Names } from '../names.js';
import { BodyWriter } from './body.js';
import { boundaryOf, checkCode, lastOfEach } from './boundary.js';
import {
  docComment,
  docLines,
  isHidden,
  parameterTypes,
  twinSignature,
  typedSignature,
  withExport,
} from './declarations.js';
import { inputCode } from './expressions.js';
import type { TwinModule } from './module.js';
import { preparedIr } from './prepared.js';
import { isPassedByValue, isSampler, newValueCode, takesDst, typeCode } from './shapes.js';
import { mayDiscard, outputsIn, readsUniforms, startOfCall, stateIn } from './state.js';

export interface FunctionCode {
  /** For the top of the module. */
  shared: string[];
  /** For inside `withUniforms`, if it reads any. */
  bound?: string;
}

/** Writes one twin: the function that users call, and its body if that is apart. */
class FunctionWriter {
  private readonly names: Names;
  /** The identifiers of the twin's parameters, then of `dst`. */
  private readonly roots: string[];
  /** The library's private functions are called only by its own code. */
  private readonly checksAs: string | undefined;

  constructor(
    private readonly compiled: CompiledFunction,
    private readonly module: TwinModule,
  ) {
    const { parameters, returns } = twinSignature(compiled);
    this.names = new Names(module.names);
    this.roots = [...parameters.map(({ name }) => name), ...(takesDst(returns) ? ['dst'] : [])].map((name) =>
      this.names.claim(name),
    );
    this.checksAs = compiled.name.startsWith('ck_') ? undefined : compiled.name;
  }

  write(): FunctionCode {
    const { compiled, module } = this;
    const { shared, lines } = module.hasBodyApart(compiled) ? this.apart() : { shared: [], lines: this.together() };
    const declaration = (keyword: string): string[] => [
      ...docComment(docLines(compiled, this.roots, module)),
      `${keyword} ${module.identifier(compiled.name)}${this.head()} {`,
      ...lines,
      '}',
    ];
    if (isHidden(compiled)) return { shared: shared.length > 0 ? shared : [declaration('function').join('\n')] };
    if (readsUniforms(compiled)) return { shared, bound: declaration('function').join('\n') };
    return { shared: [withExport(compiled.name, declaration, module), ...shared] };
  }

  private head(): string {
    const { module, roots } = this;
    const signature = twinSignature(this.compiled);
    const parameters = [...roots];
    if (takesDst(signature.returns)) {
      const fresh = newValueCode(signature.returns, module.options.precision);
      parameters[roots.length - 1] += `${module.typed(': T')} = ${fresh}${module.typed(' as unknown as T')}`;
    }
    return (
      module.typed(typedSignature(signature, roots, parameters.at(-1) ?? '', module)) || `(${parameters.join(', ')})`
    );
  }

  private room({ name, type }: Pick<Parameter, 'name' | 'type'>): string {
    return this.module.room(this.compiled.name, name, type);
  }

  /** The statement that takes a caller's texture. */
  private samplerCode(parameter: Parameter, root: string): string[] {
    const what = `'${this.compiled.name}: ${typeName(parameter.type)} ${parameter.name}'`;
    if (!this.module.options.plainTextures) return [`  readSampler(${root}, ${this.room(parameter)}, ${what});`];
    return this.checksAs ? [`  if (!${root}?.levels) checkTexture(${root}, ${what});`] : [];
  }

  private samplerOf(parameter: Parameter, root: string): string {
    return this.module.options.plainTextures ? root : this.room(parameter);
  }

  private together(): string[] {
    const { compiled, module, checksAs } = this;
    const { parameters } = compiled.signature;
    const roots = this.roots.map((root, i) =>
      parameters[i] && isSampler(parameters[i]) ? this.samplerOf(parameters[i], root) : root,
    );
    const ir = compiled.twinIr();
    // Only for the catalogue: users read the twins of their own functions in a debugger.
    const isTuned = compiled.place.path.startsWith('glsl/');
    if (isTuned) arrangeBranches(ir);
    const writer = new BodyWriter(ir, { roots, boxesScalars: false, checksAs }, this.names, module);
    const lines = writer.write();
    // A bundler turns the module's own into a `var`, which V8 must check again after each branch.
    if (isTuned && lines.some((line) => line.includes('fround('))) lines.unshift('  const fround = Math.fround;');
    return [...[...writer.samplersUsed].flatMap((i) => this.samplerCode(parameters[i], this.roots[i])), ...lines];
  }

  private apart(): { shared: string[]; lines: string[] } {
    const { compiled, module, checksAs } = this;
    const { parameters, returns } = compiled.signature;
    const names = new Names(module.names);
    const roots = parameters.map((parameter) =>
      isPassedByValue(parameter) ? this.room(parameter) : names.claim(parameter.name),
    );
    if (returns.kind !== 'void')
      roots.push(takesDst(returns) ? names.claim('dst') : this.room({ name: 'return', type: returns }));
    const { ir, opening } = preparedIr(compiled, module);
    const writer = new BodyWriter(ir, { roots, boxesScalars: true, checksAs }, names, module);
    const body = [...opening, ...writer.write()];

    const types = parameterTypes(compiled.signature, module);
    const samplerType = module.options.plainTextures ? 'Texture' : 'Sampler';
    const declared = parameters.flatMap((parameter, i) =>
      isPassedByValue(parameter) ? [] : roots[i] + module.typed(`: ${isSampler(parameter) ? samplerType : types[i]}`),
    );
    if (takesDst(returns)) declared.push(roots.at(-1) + module.typed(`: ${typeCode(returns, 'write')}`));
    const text = [
      `/** The statements of ${compiled.name}. */`,
      `function ${module.bodyOf(compiled)}(${declared.join(', ')}) {`,
      ...body,
      '}',
    ];
    return { shared: [text.join('\n')], lines: isHidden(compiled) ? [] : this.entry(writer) };
  }

  /** What users call, where the body is apart. */
  private entry(writer: BodyWriter): string[] {
    const { compiled, module, roots, checksAs } = this;
    const { parameters, returns } = compiled.signature;
    const lines = this.start();
    const args = parameters.flatMap((parameter, i) => {
      if (isSampler(parameter) && writer.samplersUsed.has(i)) lines.push(...this.samplerCode(parameter, roots[i]));
      if (isSampler(parameter)) return this.samplerOf(parameter, roots[i]);
      if (!isPassedByValue(parameter)) return roots[i];
      if (!writer.reads(this.room(parameter))) return [];
      const [port] = boundaryOf({ parameters: [parameter], returns: VOID }, [roots[i]], false).inputs;
      const check = checksAs && checkCode(port, 'read', checksAs);
      const value = port.isBoolean
        ? `${roots[i]} ? 1 : 0`
        : inputCode(roots[i], port.scalar, false, module.options.precision);
      lines.push(...(check ? [`  ${check}`] : []), `  ${this.room(parameter)}[0] = ${value};`);
      return [];
    });
    const dst = roots[roots.length - 1];
    lines.push(`  ${module.bodyOf(compiled)}(${[...args, ...(takesDst(returns) ? [dst] : [])].join(', ')});`);
    if (mayDiscard(compiled)) lines.push(`  if (${module.state(DISCARDED)}[0]) return null;`);
    if (returnsOutputs(compiled.symbol)) return [...lines, ...this.outputs(dst), `  return ${dst};`];
    if (returns.kind !== 'scalar') return takesDst(returns) ? [...lines, `  return ${dst};`] : lines;
    return [
      ...lines,
      `  return ${returns.scalar === 'bool' ? '!!' : ''}${this.room({ name: 'return', type: returns })}[0];`,
    ];
  }

  private start(): string[] {
    const { name, symbol, signature } = this.compiled;
    const attributes = this.roots[signature.parameters.length];
    const inputs = stateIn(symbol, 'input').map((input) => input.name);
    const check = `if (typeof ${attributes} !== 'object' || !${attributes}) throw unfitValue(${attributes}, '${name}: ${attributes}', '{ ${inputs.join(', ')} }');`;
    return [...(inputs.length > 0 ? [check] : []), ...startOfCall(symbol, attributes, this.module)].map(
      (line) => `  ${line}`,
    );
  }

  /** Copies the shader's outputs to the result. */
  private outputs(dst: string): string[] {
    const { compiled, module } = this;
    const { outputs } = boundaryOf({ parameters: [], returns: twinSignature(compiled).returns }, [dst], false);
    const values = outputsIn(compiled.symbol).flatMap(({ name, type }) =>
      Array.from({ length: scalarCount(type) }, (_, i) => `${module.state(name)}[${i}]`),
    );
    const checks = [...lastOfEach(outputs).values()].flatMap((port) => checkCode(port, 'write', compiled.name) ?? []);
    return [...checks, ...outputs.map(({ code }, i) => `${code} = ${values[i]};`)].map((line) => `  ${line}`);
  }
}

export function functionCode(compiled: CompiledFunction, module: TwinModule): FunctionCode {
  return new FunctionWriter(compiled, module).write();
}
