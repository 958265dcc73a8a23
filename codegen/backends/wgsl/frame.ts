import type { VariableSymbol } from '../../check/tree.js';
import type { Type } from '../../ir/types.js';
import { Names } from '../names.js';
import { braced, INDENT, type Value } from './code.js';
import type { Module } from './module.js';
import { localName } from './names.js';

const LONGEST_ONE_LINE_IF = 100;

/** The lines and the names of the function being written. No name hides another, so code may move between scopes. */
export class Frame {
  lines: string[] = [];
  readonly variables = new Map<VariableSymbol, Value>();
  /** The `sampler` that goes with each texture that is read through a filter. */
  readonly samplers = new Map<VariableSymbol | undefined, Value>();
  private names: Names;

  /** `taken` holds the names from outside that the function uses. */
  constructor(
    readonly module: Module,
    taken = new Set<string>(),
  ) {
    this.names = new Names(taken);
  }

  claim(wanted: string): string {
    return this.names.claim(localName(wanted));
  }

  emit(statement: string): void {
    for (const [i, line] of statement.split('\n').entries()) this.lines.push(i > 0 ? INDENT + line : line);
  }

  append(lines: string[]): void {
    for (const line of lines) this.emit(line);
  }

  /** The lines that `write` emits, in a scope of their own. */
  scoped(write: () => void): string[] {
    const { lines, names } = this;
    [this.lines, this.names] = [[], new Names(names)];
    write();
    const written = this.lines;
    [this.lines, this.names] = [lines, names];
    return written;
  }

  branch(condition: Value, whenTrue: string[], whenFalse: string[] = []): void {
    const head = `if (${condition.text})`;
    const oneLine = `${head} { ${whenTrue[0]} }`;
    const isShort = whenTrue.length === 1 && oneLine.length <= LONGEST_ONE_LINE_IF && !oneLine.includes('//');
    if (isShort && whenFalse.length === 0) {
      this.emit(oneLine);
      return;
    }
    const isChain = whenFalse[0]?.startsWith('if ') && whenFalse.slice(1).every((line) => /^(?:[ }]|$)/.test(line));
    const [first, ...rest] = isChain ? whenFalse : braced('', whenFalse);
    this.append(braced(head, whenTrue));
    if (whenFalse.length === 0) return;
    this.lines[this.lines.length - 1] += ` else ${first.trimStart()}`;
    this.append(rest);
  }

  /** Names a value as it is now. That also makes a constant expression a run-time one. */
  name(value: Value): Value {
    const text = this.claim('t');
    this.emit(`let ${text} = ${value.text};`);
    return { text, type: value.type, isFixed: true };
  }

  /** The value as it is now, whatever is assigned later. */
  saved(value: Value): Value {
    return value.isFixed || value.type.kind === 'sampler' ? value : this.name(value);
  }

  /** The value in a form that may be repeated. */
  shared(value: Value): Value {
    return /^(?:[\w.[\]]|\(\*\w+\))+$|^\*\w+$/.test(value.text) ? value : this.name(value);
  }

  /** Declares a `var`, which starts as zero if it is given nothing. */
  variable(wanted: string, type: Type, initial?: Value): Value {
    const text = this.claim(wanted);
    this.emit(initial ? `var ${text} = ${initial.text};` : `var ${text}: ${this.module.typeText(type)};`);
    return { text, type };
  }
}
