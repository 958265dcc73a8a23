import type { Checked, FunctionSymbol, VariableSymbol } from '../../check/tree.js';
import { componentKind, sameType, scalarCount } from '../../ir/types.js';
import { builtinCall, fittedArguments } from './builtins.js';
import { call, construct, infix, postfix, prefix, type Value } from './code.js';
import { dividesOrShiftsSafely, folded, literal, staysAsWritten } from './constants.js';
import { assembled, converted } from './constructors.js';
import type { Frame } from './frame.js';
import { binary, fittedOperands, isNative, unary } from './operators.js';
import { elementOf, memberOf, type Place, store } from './places.js';
import { extrasOf, type Node, operandsOf, symbolOf, textureFor } from './survey.js';

/** Names what is declared at module scope, and has it written. */
export interface Globals {
  functionName(symbol: FunctionSymbol): string;
  variableName(symbol: VariableSymbol): string;
}

const TOTAL_BUILTINS = /^(?:abs|sign|min|max|floor|ceil|fract|dot|cross|any|all|not|step|(?:less|greater)Than\w*)$/;

/** Whether it may be worked out though it is not chosen: it is cheap, and has no domain that a condition might guard. */
function isHarmless(node: Checked): boolean {
  if (node.isConstant) return true;
  if (node.hasEffects || node.kind === 'call' || node.kind === 'index') return false;
  if (node.kind === 'ternary') return isSelect(node) && isHarmless(node.condition);
  if (node.kind === 'builtin' && !TOTAL_BUILTINS.test(node.at.text)) return false;
  if (node.kind === 'binary' && node.operator === '/' && !node.right.isConstant) return false;
  return operandsOf(node).every(isHarmless);
}

/** `select` takes only scalars and vectors, and works out both arms. */
function isSelect({ type, whenTrue, whenFalse }: Node<'ternary'>): boolean {
  return (type.kind === 'scalar' || type.kind === 'vector') && isHarmless(whenTrue) && isHarmless(whenFalse);
}

export const needsBranch = (node: Checked): node is Node<'ternary'> =>
  node.kind === 'ternary' && !node.isConstant && !isSelect(node);

function rootOf(node: Checked): VariableSymbol | undefined {
  return node.kind === 'part' || node.kind === 'index' ? rootOf(node.base) : symbolOf(node);
}

/** The token that an expression starts with, brackets aside. */
export function firstToken(node: Checked): Checked['at'] {
  const [first] = operandsOf(node);
  return first && first.at.offset < node.at.offset ? firstToken(first) : node.at;
}

/** In WGSL an assignment is a statement. So an expression may emit statements, and gives what is left of it. */
export class ExpressionWriter {
  constructor(
    private readonly frame: Frame,
    private readonly globals: Globals,
  ) {}

  value(node: Checked): Value {
    const { frame } = this;
    if (node.isConstant && node.kind !== 'variable' && !staysAsWritten(node)) return folded(node, frame.module);
    switch (node.kind) {
      case 'literal':
        return literal(node);
      case 'variable':
      case 'part':
      case 'index':
        return this.locate(node, node.hasEffects).value;
      case 'construct':
        return this.construct(node);
      case 'unary':
        return unary(node.operator, this.value(node.operand));
      case 'binary':
        return node.operator === '&&' || node.operator === '||' ? this.shortCircuit(node) : this.binary(node);
      case 'assign':
        return this.assign(node, true);
      case 'ternary':
        return this.ternary(node);
      case 'sequence': {
        for (const part of node.parts.slice(0, -1)) this.perform(part);
        // Named, since GLSL does not count a sequence as constant, and WGSL would.
        return frame.name(this.value(node.parts[node.parts.length - 1]));
      }
      case 'builtin':
        return node.builtin.writesLast ? this.modf(node) : builtinCall(node, this.list(fittedArguments(node)), frame);
      case 'call':
        return this.call(node);
    }
  }

  /** Emits what an expression does, when nothing takes its value. */
  perform(node: Checked): void {
    const { frame } = this;
    if (node.kind === 'assign') this.assign(node, false);
    else if (node.kind === 'sequence') for (const part of node.parts) this.perform(part);
    else if (needsBranch(node)) this.branch(node, (arm) => this.perform(arm));
    else if (node.kind === 'call' || node.hasEffects) {
      const { text, isFixed } = this.value(node);
      if (!isFixed) frame.emit(node.kind === 'call' ? `${text};` : `_ = ${text};`);
    }
  }

  /** Hands the value to `take`, once in each branch if it has to branch. */
  deliver(node: Checked, take: (value: Value) => void): void {
    if (needsBranch(node)) this.branch(node, (arm) => this.deliver(arm, take));
    else take(this.value(node));
  }

  private branch({ condition, whenTrue, whenFalse }: Node<'ternary'>, write: (arm: Checked) => void): void {
    const test = this.value(condition);
    const [first, second] = [whenTrue, whenFalse].map((arm) => this.frame.scoped(() => write(arm)));
    this.frame.branch(test, first, second);
  }

  /** Operands from left to right. Up to the last that assigns they are saved, so what is left may go in any order. */
  private inOrder(operands: Checked[]): Value[] {
    const lastEffect = operands.length > 1 ? operands.findLastIndex(({ hasEffects }) => hasEffects) : -1;
    return operands.map((operand, i) => {
      const value = this.value(operand);
      return i <= lastEffect && !operand.isConstant ? this.frame.saved(value) : value;
    });
  }

  /** Arguments, with the GLSL's line breaks. */
  private list(args: Checked[]): Value[] {
    const startsLine = (arg: Checked): boolean => args.length > 1 && breaksBefore(firstToken(arg));
    return this.inOrder(args).map((value, i) => ({ ...value, startsLine: startsLine(args[i]) }));
  }

  /** With `staysPut`, it is the same place whatever is assigned later. */
  private locate(node: Checked, staysPut: boolean): Place {
    const held = (operand: Checked): Value =>
      staysPut && !operand.isConstant ? this.frame.saved(this.value(operand)) : this.value(operand);
    if (node.kind === 'variable') return { value: this.variable(node) };
    if ((node.kind !== 'part' && node.kind !== 'index') || (node.isConstant && !staysAsWritten(node))) {
      return { value: held(node) };
    }
    const base = this.locate(node.base, staysPut);
    if (node.kind === 'part' && (!node.index || base.swizzled)) return memberOf(base, node);
    return elementOf(base, held(node.index as Checked));
  }

  private variable({ symbol, type }: Node<'variable'>): Value {
    const isFixed = symbol.constantValue !== undefined;
    return this.frame.variables.get(symbol) ?? { text: this.globals.variableName(symbol), type, isFixed };
  }

  private construct({ type, args }: Node<'construct'>): Value {
    const kind = componentKind(type);
    if (!kind) return call(this.frame.module.typeText(type), this.list(args), type);
    const [{ type: given }] = args;
    if (args.length === 1 && sameType(given, type)) return this.value(args[0]);
    const keepsSize = given.kind !== 'matrix' && type.kind !== 'matrix' && scalarCount(given) === scalarCount(type);
    if (args.length === 1 && keepsSize) return construct(type, this.list(args));
    return assembled(type, this.list(args.map((arg) => converted(arg, kind))), this.frame);
  }

  private binary({ operator, left, right, type, at }: Node<'binary'>): Value {
    const [a, b] = this.inOrder(fittedOperands(operator, left, right));
    const second = dividesOrShiftsSafely(operator, right) ? b : this.frame.name(b);
    const startsLine = breaksBefore(at) || breaksBefore(firstToken(right));
    return binary(a, operator, second, { type, startsLine }, this.frame);
  }

  private shortCircuit({ operator, left, right, type, at }: Node<'binary'>): Value {
    const { frame } = this;
    const first = this.value(left);
    let second = first;
    const prelude = frame.scoped(() => {
      second = this.value(right);
    });
    if (prelude.length === 0) return infix(first, operator, second, type, breaksBefore(at));
    // The prelude may have taken a name that is still free out here.
    let name = frame.claim('holds');
    while (prelude.some((line) => line.includes(` ${name} `) || line.includes(` ${name}:`)))
      name = frame.claim('holds');
    const result = { text: name, type };
    frame.emit(`var ${name} = ${first.text};`);
    const rest = frame.scoped(() => store({ value: result }, second, frame));
    frame.branch(operator === '&&' ? result : prefix('!', result), [...prelude, ...rest]);
    return result;
  }

  private ternary(node: Node<'ternary'>): Value {
    const { frame } = this;
    if (isSelect(node)) {
      const [condition, whenTrue, whenFalse] = this.inOrder(operandsOf(node));
      return call('select', [whenFalse, whenTrue, condition], node.type);
    }
    const result = frame.variable('chosen', node.type);
    this.deliver(node, (value) => store({ value: result }, value, frame));
    return result;
  }

  private assign(node: Node<'assign'>, isUsed: boolean): Value {
    const { frame } = this;
    const { operator, target, type, at } = node;
    const isSwizzle = target.kind === 'part' && Array.isArray(target.slots) && target.slots.length > 1;
    const place = this.locate(target, isUsed || isSwizzle || target.hasEffects || node.value.hasEffects);
    if (!operator) {
      this.deliver(node.value, (value) =>
        store(place, node.value.hasEffects && isSwizzle ? frame.saved(value) : value, frame),
      );
      return place.value;
    }
    const old = node.value.hasEffects || (isUsed && node.givesOld) ? frame.saved(place.value) : place.value;
    let value = this.value(fittedOperands(operator, target, node.value)[1]);
    if (node.value.hasEffects || !dividesOrShiftsSafely(operator, node.value)) value = frame.name(value);
    if (place.swizzled || node.value.hasEffects || !isNative(operator, type, value.type)) {
      store(place, binary(old, operator, value, { type }, frame), frame);
    } else if (/^(?:\+\+|--)$/.test(at.text) && type.kind === 'scalar' && type.scalar !== 'float') {
      frame.emit(`${postfix(place.value, at.text, type).text};`);
    } else {
      frame.emit(`${place.value.text} ${operator}= ${value.text};`);
    }
    return node.givesOld ? old : place.value;
  }

  private modf({ args: [x, whole], type }: Node<'builtin'>): Value {
    const parts = this.frame.name(call('modf', [this.value(x)], type));
    store(this.locate(whole, true), postfix(parts, '.whole', type), this.frame);
    return { ...postfix(parts, '.fract', type), isFixed: true };
  }

  /**
   * GLSL copies `out` arguments back when the call ends. A pointer does the same only to a whole local variable that is
   * passed once, so any other argument goes through a copy.
   */
  private call(node: Node<'call'>): Value {
    const { frame } = this;
    const { callee, args, type } = node;
    const { parameters } = callee.signature;
    const lastEffect = args.findLastIndex(({ hasEffects }) => hasEffects);
    const written = args.filter((_, i) => parameters[i].direction !== 'in').map(rootOf);
    const copies: [Place, Value][] = [];
    const values = args.map((arg, i): Value => {
      const { direction, name } = parameters[i];
      if (direction === 'in') {
        const value = this.value(arg);
        const held = i <= lastEffect && args.length > 1 && !arg.isConstant ? frame.saved(value) : value;
        return { ...held, startsLine: breaksBefore(firstToken(arg)) };
      }
      const place = this.locate(arg, true);
      const symbol = symbolOf(arg);
      const isAlone = written.indexOf(symbol) === written.lastIndexOf(symbol);
      if (symbol && !symbol.storage && isAlone && i > lastEffect) return addressOf(place.value);
      const copy = frame.variable(name, arg.type, direction === 'inout' ? place.value : undefined);
      copies.push([place, copy]);
      return addressOf(copy);
    });
    const { passed, filtered } = extrasOf(callee);
    for (const symbol of passed) {
      const value = frame.variables.get(symbol) as Value;
      values.push(symbol.storage === 'output' ? addressOf(value) : value);
    }
    for (const texture of filtered) values.push(frame.samplers.get(textureFor(texture, node)) as Value);

    let result = call(this.globals.functionName(callee), values, type);
    if (copies.length === 0) return result;
    if (type.kind === 'void') frame.emit(`${result.text};`);
    else result = frame.name(result);
    for (const [place, copy] of copies) store(place, copy, frame);
    return { ...result, isFixed: true };
  }
}

function addressOf(variable: Value): Value {
  return variable.text.startsWith('*') ? { ...variable, text: variable.text.slice(1) } : prefix('&', variable);
}

/** Whether only white space stands before a token on its line. Every token of a macro is at the macro's name. */
function breaksBefore({ source, offset, text, startsLine }: Checked['at']): boolean {
  return startsLine && source.text.startsWith(text, offset);
}
