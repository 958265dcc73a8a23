import type { FunctionSymbol, VariableSymbol } from '../../check/tree.js';
import type { Token } from '../../front/lexer.js';
import { type Type, typeName, VOID } from '../../ir/types.js';
import { braced, indented, prefix } from './code.js';
import { commentAbove, headerLines, remarksBetween } from './comments.js';
import { ExpressionWriter, type Globals } from './expressions.js';
import { Frame } from './frame.js';
import { type Declaration, Module, NoWgsl } from './module.js';
import { samplerType } from './names.js';
import { alwaysJumps, constantType, StatementWriter } from './statements.js';
import { contentsUnder, extrasOf, isPassed } from './survey.js';

const LONGEST_SIGNATURE = 118;
/** WGSL §2.4, "Limits". */
const MOST_PARAMETERS = 255;
const DEEPEST_STATEMENT = 127;

/** How deep statements go, as Chrome counts: a statement and its block are a level each, and so is every `else if`. */
function depthOf(lines: string[]): number {
  const outer: number[] = [];
  let [depth, deepest] = [2, 0];
  for (const line of lines) {
    const code = line.split('//')[0].trim();
    if (code.startsWith('} else if')) depth++;
    else if (code === '}') depth = outer.pop() ?? depth;
    else if (code.endsWith('{') && !code.startsWith('}')) {
      outer.push(depth);
      depth += 2;
    }
    deepest = Math.max(deepest, code.endsWith('; }') ? depth + 2 : depth);
  }
  return deepest;
}

/** Writes functions, and the constants and variables at module scope that they use. */
export class Translator implements Globals {
  readonly module = new Module();

  declare(symbol: FunctionSymbol): Declaration {
    return this.module.need(symbol, symbol.at.text, (name) => this.function(symbol, name));
  }

  functionName(symbol: FunctionSymbol): string {
    return this.declare(symbol).name;
  }

  variableName(symbol: VariableSymbol): string {
    return this.declareVariable(symbol).name;
  }

  declareVariable(symbol: VariableSymbol): Declaration {
    return this.module.need(symbol, symbol.name, (name) => this.variable(symbol, name));
  }

  private variable(symbol: VariableSymbol, name: string): string[] {
    const frame = new Frame(this.module);
    const initializer = symbol.global?.initializer;
    if (initializer && !initializer.isConstant) {
      throw new NoWgsl(symbol.at, `WGSL can start the global ${symbol.name} only as a constant. Make it a function`);
    }
    const initial = initializer && new ExpressionWriter(frame, this).value(initializer);
    const assignment = initial ? ` = ${initial.text}` : '';
    if (initial && symbol.constantValue) frame.emit(`const ${name}${constantType(initial, frame)}${assignment};`);
    else frame.emit(`var<private> ${name}: ${this.module.typeText(symbol.type)}${assignment};`);
    return [...headerLines(commentAbove(symbol.at)), ...frame.lines];
  }

  /** The names at module scope, and the built-ins, that a local variable of the function must not hide. */
  private namesUsedBy({ definition, signature }: FunctionSymbol): Set<string> {
    const { module } = this;
    const { nodes, declared } = contentsUnder(definition?.body ?? []);
    const names = new Set<string>();
    const types: Type[] = [signature.returns, ...signature.parameters.map(({ type }) => type), ...declared];
    for (const node of nodes) {
      types.push(node.type);
      if (node.kind === 'builtin') names.add(node.at.text);
      if (node.kind === 'call') names.add(module.nameOf(node.callee, node.at.text));
      const isGlobal =
        node.kind === 'variable' && (node.symbol.global || node.symbol.storage) && !isPassed(node.symbol);
      if (isGlobal) names.add(module.nameOf(node.symbol, node.symbol.name));
    }
    const seen = new Set(types);
    for (const type of seen) {
      if (type.kind === 'array') seen.add(type.element);
      if (type.kind !== 'struct') continue;
      names.add(module.nameOf(type, type.name));
      for (const field of type.fields) seen.add(field.type);
    }
    return names;
  }

  private parameters(symbol: FunctionSymbol, frame: Frame): string[] {
    const { passed, filtered } = extrasOf(symbol);
    const variables = [...(symbol.definition?.parameters ?? []), ...passed];
    const names = variables.map(({ name }) => frame.claim(name));
    const list = variables.map((variable, i) => {
      const { type, writes, storage } = variable;
      const value = { text: names[i], type, isFixed: true };
      const isPointer = storage ? storage === 'output' : symbol.signature.parameters[i].direction !== 'in';
      // A parameter cannot be assigned.
      const local = !isPointer && writes > 0 ? frame.variable(variable.name, type, value) : value;
      frame.variables.set(variable, isPointer ? prefix('*', value) : local);
      const typeText = this.module.typeText(type);
      return `${names[i]}: ${isPointer ? `ptr<function, ${typeText}>` : typeText}`;
    });
    for (const texture of filtered) {
      const text = frame.claim(`${texture.name}Sampler`);
      frame.samplers.set(texture, { text, type: VOID });
      list.push(`${text}: ${samplerType(typeName(texture.type))}`);
    }
    return list;
  }

  private function(symbol: FunctionSymbol, name: string): string[] {
    const { declarations, definition, signature } = symbol;
    const body = definition?.body ?? [];
    const frame = new Frame(this.module, this.namesUsedBy(symbol));
    const parameters = this.parameters(symbol, frame);

    const tokens = declarations.find((declaration) => declaration.tokens.at(-1)?.text === '}')?.tokens ?? [];
    const remarks = remarksBetween(tokens.find(({ text }) => text === '{') as Token, tokens[tokens.length - 1]);
    new StatementWriter(frame, new ExpressionWriter(frame, this), remarks).statements(body);
    const returns = signature.returns.kind === 'void' ? '' : this.module.typeText(signature.returns);
    // GLSL lets a function end with no result.
    if (returns && !alwaysJumps(body)) frame.emit(`return ${returns}();`);

    if (depthOf(frame.lines) > DEEPEST_STATEMENT) {
      throw new NoWgsl(
        symbol.at,
        `its statements nest past WGSL's limit of ${DEEPEST_STATEMENT} levels. Move some into a function`,
      );
    }
    if (parameters.length > MOST_PARAMETERS) {
      throw new NoWgsl(
        symbol.at,
        `with the uniforms that it reads, it passes WGSL's limit of ${MOST_PARAMETERS} parameters`,
      );
    }

    const comment = tokens[0].comment ?? declarations.find((each) => each.tokens[0].comment)?.tokens[0].comment;
    const result = returns && ` -> ${returns}`;
    const oneLine = `fn ${name}(${parameters.join(', ')})${result}`;
    if (oneLine.length <= LONGEST_SIGNATURE) return [...headerLines(comment), ...braced(oneLine, frame.lines)];
    const list = indented(parameters.map((parameter) => `${parameter},`));
    return [...headerLines(comment), `fn ${name}(`, ...list, ...braced(`)${result}`, frame.lines)];
  }
}
