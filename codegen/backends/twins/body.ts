import { fold } from '../../ir/fold.js';
import type { Expression, IrFunction, Statement } from '../../ir/nodes.js';
import type { Signature, Type } from '../../ir/types.js';
import type { Names } from '../names.js';
import { type ExpressionScope, expressionCode, inputCode, numericCode } from './expressions.js';
import type { TwinModule } from './module.js';
import { findScopes, type Scopes } from './scopes.js';
import { accessCode, boxed, type Precision, type Slot, slotsOf, takesDst } from './shapes.js';

/** A scalar that crosses a call, and the code that reads or writes it. */
interface Port extends Slot {
  code: string;
}

function portsOf(root: string, type: Type): Port[] {
  return slotsOf(type).map((slot) => ({ ...slot, code: accessCode(root, slot) }));
}

/** The scalars of a function's parameters and `dst`, in the IR's flat order. `roots` names each, then `dst`. */
function boundaryOf({ parameters, returns }: Signature, roots: string[]): { inputs: Port[]; outputs: Port[] } {
  const ports = parameters.map(({ type, direction }, i) => portsOf(roots[i], direction === 'in' ? type : boxed(type)));
  const result = takesDst(returns) ? portsOf(roots[parameters.length], returns) : [];
  return {
    inputs: ports.filter((_, i) => parameters[i].direction !== 'out').flat(),
    outputs: [...result, ...ports.filter((_, i) => parameters[i].direction !== 'in').flat()],
  };
}

type Jumpable = Extract<Statement, { kind: 'block' | 'loop' }>;

/** Writes the statements of one twin. */
export class BodyWriter implements ExpressionScope {
  readonly precision: Precision;
  readonly isTyped: boolean;
  private readonly lines: string[] = [];
  private readonly scopes: Scopes;
  private readonly variableNames = new Map<number, string>();
  private readonly inputs: Map<number, Port>;
  private readonly outputs: Port[];
  private readonly enclosing: { statement: Jumpable; name?: string }[] = [];
  private indent = '  ';

  /** `roots` are the identifiers of the parameters, then of `dst`. */
  constructor(
    private readonly ir: IrFunction,
    private readonly roots: string[],
    private readonly names: Names,
    private readonly module: TwinModule,
  ) {
    this.precision = module.options.precision;
    this.isTyped = module.options.language === 'ts';
    this.scopes = findScopes(ir);
    const { inputs, outputs } = boundaryOf(ir.signature, roots);
    this.inputs = new Map(ir.inputs.map((id, i) => [id, inputs[i]]));
    this.outputs = outputs;
    for (const [id, { keys, code }] of this.inputs) if (keys.length === 0) this.variableNames.set(id, code);
  }

  write(): string[] {
    this.statements(this.ir.body);
    if (this.lines.at(-1) === '  return;') this.lines.pop();
    return this.lines;
  }

  variable(id: number): string {
    const name = this.variableNames.get(id) ?? this.names.claim(this.ir.variables[id].name);
    this.variableNames.set(id, name);
    return name;
  }

  array(id: number): string {
    return this.module.array(this.ir, this.ir.arrays[id]);
  }

  sampler(place: number): string {
    return this.roots.filter((_, i) => this.ir.signature.parameters[i]?.type.kind === 'sampler')[place];
  }

  private line(text: string): void {
    this.lines.push(this.indent + text);
  }

  private nested(body: Statement[]): void {
    const { indent } = this;
    this.indent += '  ';
    this.statements(body);
    this.indent = indent;
  }

  private statements(body: Statement[]): void {
    for (const statement of body) {
      const declared = new Set<number>();
      for (const id of this.scopes.declaredAt.get(statement) ?? []) {
        const input = this.inputs.get(id);
        if (input) this.load(id, input);
        else if (statement.kind === 'assign' || statement.kind === 'call') declared.add(id);
        else this.assign(id, this.ir.variables[id].type === 'bool' ? 'false' : '0', 'let');
      }
      this.statement(statement, (id) =>
        declared.has(id) ? (this.scopes.assignments[id] > 1 ? 'let' : 'const') : undefined,
      );
    }
  }

  private load(id: number, { code, scalar, isBoolean, keys }: Port): void {
    const value = inputCode(code, scalar, isBoolean, this.precision);
    if (keys.length > 0) this.assign(id, value, this.scopes.assignments[id] > 0 ? 'let' : 'const');
    else if (value !== code) this.assign(id, value, undefined);
  }

  private assign(id: number, value: string, keyword: 'let' | 'const' | undefined): void {
    // Inside a loop TypeScript cannot always infer a type from values that depend on one another.
    const needsType = keyword && this.enclosing.some(({ statement }) => statement.kind === 'loop');
    const type = needsType ? this.module.typed(this.ir.variables[id].type === 'bool' ? ': boolean' : ': number') : '';
    this.line(`${keyword ? `${keyword} ` : ''}${this.variable(id)}${type} = ${value};`);
  }

  private valueFor(port: Port, value: Expression): string {
    return port.isBoolean ? expressionCode(value, this) : numericCode(value, this);
  }

  private statement(statement: Statement, keywordFor: (id: number) => 'let' | 'const' | undefined): void {
    switch (statement.kind) {
      case 'assign':
        this.assign(statement.target, expressionCode(statement.value, this), keywordFor(statement.target));
        break;
      case 'store': {
        const index = expressionCode(statement.index, this);
        this.line(`${this.array(statement.array)}[${index}] = ${numericCode(statement.value, this)};`);
        break;
      }
      case 'if':
        this.line(`if (${expressionCode(statement.condition, this)}) {`);
        this.nested(statement.whenTrue);
        if (statement.whenFalse.length > 0) this.line('} else {');
        this.nested(statement.whenFalse);
        this.line('}');
        break;
      case 'block':
      case 'loop':
        this.jumpable(statement);
        break;
      case 'break':
        this.break(statement.label);
        break;
      case 'call':
        this.call(statement, keywordFor);
        break;
      case 'return':
        this.return(statement.values);
        break;
    }
  }

  /** The condition of a loop that starts by testing it. */
  private leadingTest({ kind, label, body: [first] }: Jumpable): Expression | undefined {
    if (kind !== 'loop' || first?.kind !== 'if' || first.whenFalse.length > 0) return undefined;
    const [exit] = first.whenTrue;
    const isPlain = exit?.kind === 'break' && exit.label === label && !this.scopes.declaredAt.has(first);
    return isPlain ? fold('not', 'bool', [first.condition]) : undefined;
  }

  private jumpable(statement: Jumpable): void {
    const test = this.leadingTest(statement);
    const opening = statement.kind === 'block' ? '{' : `while (${test ? expressionCode(test, this) : 'true'}) {`;
    const place = this.lines.length;
    this.line(opening);
    this.enclosing.push({ statement });
    this.nested(statement.body.slice(test ? 1 : 0));
    const name = this.enclosing.pop()?.name;
    if (name) this.lines[place] = `${this.indent}${name}: ${opening}`;
    this.line('}');
  }

  private break(label: number): void {
    const target = this.enclosing.findLast(({ statement }) => statement.label === label);
    if (target && target !== this.enclosing.findLast(({ statement }) => statement.kind === 'loop')) {
      target.name ??= this.names.claim(target.statement.kind);
      this.line(`break ${target.name};`);
    } else {
      this.line('break;');
    }
  }

  private call(
    statement: Extract<Statement, { kind: 'call' }>,
    keywordFor: (id: number) => 'let' | 'const' | undefined,
  ): void {
    const { callee } = statement;
    const signature = this.module.signature(callee);
    const { parameters, returns } = signature;
    const samplers = [...statement.samplers];
    const args = parameters.map(({ name, type, direction }, i) => {
      if (type.kind === 'sampler') return this.sampler(samplers.shift() ?? 0);
      return direction === 'in' && type.kind === 'scalar' ? String(i) : this.module.room(callee, name, boxed(type));
    });
    if (takesDst(returns)) args.push(this.module.room(callee, 'return', returns));

    const { inputs, outputs } = boundaryOf(signature, args);
    inputs.forEach((port, i) => {
      const value = this.valueFor(port, statement.inputs[i]);
      // A scalar is passed directly. Until now its argument has held its own place in the list.
      if (port.keys.length === 0) args[Number(port.code)] = value;
      else this.line(`${port.code} = ${value};`);
    });
    const call = `${this.module.identifier(callee)}(${args.join(', ')})`;
    const results = outputs.map(({ code, scalar, isBoolean }) =>
      scalar === 'bool' && !isBoolean ? `!!${code}` : code,
    );
    if (returns.kind === 'scalar') results.unshift(call);
    else this.line(`${call};`);
    for (const [i, id] of statement.targets.entries()) {
      if (this.scopes.read.has(id)) this.assign(id, results[i], keywordFor(id));
      else if (results[i] === call) this.line(`${call};`);
    }
  }

  private return(values: Expression[]): void {
    const { parameters, returns } = this.ir.signature;
    const first = returns.kind === 'scalar' ? 1 : 0;
    for (const [i, port] of this.outputs.entries())
      this.line(`${port.code} = ${this.valueFor(port, values[first + i])};`);
    const result = first ? expressionCode(values[0], this) : this.roots[parameters.length];
    this.line(result ? `return ${result};` : 'return;');
  }
}
