import { pairSinesAndCosines } from '../../ir/angles.js';
import { fold } from '../../ir/fold.js';
import type { Expression, IrFunction, Statement } from '../../ir/nodes.js';
import type { CompiledFunction } from '../../ir/program.js';
import { endsInJump, visitReads } from '../../ir/walk.js';
import type { Names } from '../names.js';
import { type Boundary, boundaryOf, checkCode, holderOf, lastOfEach, type Port } from './boundary.js';
import { type ExpressionScope, expressionCode, helperCall, inputCode, numericCode } from './expressions.js';
import type { TwinModule } from './module.js';
import { findScopes, ScopedSet, type Scopes } from './scopes.js';
import { isPassedByValue, isSampler, type Precision, takesDst } from './shapes.js';
import { isReadByItem, slotReaderOf } from './uniforms.js';

type Jumpable = Extract<Statement, { kind: 'block' | 'loop' }>;

export interface BodyOptions {
  /** The identifiers of the parameters, then of `dst`. */
  roots: string[];
  boxesScalars: boolean;
  /** The name that errors about its arguments give. Without one, none is checked. */
  checksAs?: string;
}

/** Writes the statements of one twin. */
export class BodyWriter implements ExpressionScope {
  readonly precision: Precision;
  readonly isTyped: boolean;
  readonly hasPlainTextures: boolean;
  /** The places among the parameters of the samplers that the statements use. */
  readonly samplersUsed = new Set<number>();
  private readonly lines: string[] = [];
  private readonly scopes: Scopes;
  private readonly variableNames = new Map<number, string>();
  private readonly boundary: Boundary;
  private readonly inputs: Map<number, Port>;
  /** Of each array among the arguments, the last element that is read anywhere. */
  private readonly lastRead: Map<string, Port>;
  private readonly loaded = new ScopedSet<number>();
  private readonly checked = new ScopedSet<Port>();
  private readonly enclosing: { statement: Jumpable; name?: string }[] = [];
  /** What the last statement called, whose other results are still at hand. */
  private lastHelperCall = '';
  private indent = '  ';

  constructor(
    private readonly ir: IrFunction,
    private readonly options: BodyOptions,
    private readonly names: Names,
    private readonly module: TwinModule,
  ) {
    this.precision = module.options.precision;
    this.isTyped = module.options.language === 'ts';
    this.hasPlainTextures = module.options.plainTextures ?? false;
    if (this.precision === 32) pairSinesAndCosines(ir);
    this.scopes = findScopes(ir);
    const parameters = ir.signature.parameters.filter(({ storage }) => !storage);
    this.boundary = boundaryOf({ ...ir.signature, parameters }, options.roots, options.boxesScalars);
    const { inputs } = this.boundary;
    this.inputs = new Map(ir.inputs.map((id, i) => [id, inputs[i]]));
    this.lastRead = lastOfEach(inputs.filter((_, i) => this.scopes.read.has(ir.inputs[i])));
    for (const [id, { keys, code }] of this.inputs) if (keys.length === 0) this.variableNames.set(id, code);
  }

  /** Whether the statements read a scalar parameter, by the code of the array that it comes in. */
  reads(room: string): boolean {
    return [...this.inputs].some(([id, { code }]) => code === `${room}[0]` && this.scopes.read.has(id));
  }

  write(): string[] {
    for (const port of lastOfEach(this.boundary.outputs).values()) this.check(port, 'write');
    this.statements(this.ir.body);
    if (this.lines.at(-1) === '  return;') this.lines.pop();
    return this.lines;
  }

  variable(id: number): string {
    const name = this.variableNames.get(id) ?? this.names.claim(this.ir.variables[id].name);
    this.variableNames.set(id, name);
    return name;
  }

  element(id: number, index: string): string {
    const array = this.ir.arrays[id];
    const slot = isReadByItem(array)
      ? `${slotReaderOf(this.module.variable(array.name), this.module)}(${index})`
      : index;
    return `${this.module.array(this.ir, array)}[${slot}]`;
  }

  isGiven(id: number): boolean {
    const { storage } = this.ir.arrays[id];
    return storage === 'uniform' || storage === 'input';
  }

  sampler(place: number): string {
    const { parameters } = this.ir.signature;
    const parameter = parameters.filter(isSampler)[place];
    if (parameter.storage) return this.module.state(parameter.name);
    this.samplersUsed.add(parameters.indexOf(parameter));
    return this.options.roots[parameters.indexOf(parameter)];
  }

  private line(text: string): void {
    this.lines.push(this.indent + text);
    this.lastHelperCall = '';
  }

  private check(port: Port, use: 'read' | 'write'): void {
    const code = this.options.checksAs && checkCode(port, use, this.options.checksAs);
    if (code) this.line(code);
  }

  private nested(body: Statement[]): void {
    const { indent } = this;
    this.indent += '  ';
    this.statements(body);
    this.indent = indent;
  }

  private statements(body: Statement[]): void {
    const [loadedBefore, checkedBefore] = [this.loaded.mark(), this.checked.mark()];
    for (const statement of body) {
      const declared = new Set<number>();
      for (const id of this.scopes.declaredAt.get(statement) ?? []) {
        if (this.inputs.has(id)) {
          if (!this.canLoadLater(id, statement)) this.load(id);
        } else if (statement.kind === 'assign' || statement.kind === 'call') declared.add(id);
        else this.assign(id, this.ir.variables[id].type === 'bool' ? 'false' : '0', 'let');
      }
      const test = statement.kind === 'loop' ? statement.body[0] : undefined;
      visitReads(test?.kind === 'if' ? test : statement, (node) => node.kind === 'variable' && this.load(node.id));
      this.statement(statement, (id) =>
        declared.has(id) ? (this.scopes.assignments[id] > 1 ? 'let' : 'const') : undefined,
      );
    }
    this.loaded.rewind(loadedBefore);
    this.checked.rewind(checkedBefore);
  }

  /** Before an early exit, each path loads for itself only what it comes to need. */
  private canLoadLater(id: number, statement: Statement): boolean {
    const isReadOnly = this.scopes.assignments[id] === 0 && this.inputs.get(id)?.keys.length !== 0;
    return isReadOnly && statement.kind === 'if' && endsInJump(statement.whenTrue);
  }

  /** An argument is checked where it is first read, so that one which a call does not need may be anything. */
  private load(id: number): void {
    const port = this.inputs.get(id);
    if (!port || !this.loaded.add(id)) return;
    const { code, scalar, isBoolean, keys, argument } = port;
    const last = argument && this.lastRead.get(holderOf(port));
    if (last && this.checked.add(last)) this.check(last, 'read');
    const value = argument || scalar === 'bool' ? inputCode(code, scalar, isBoolean, this.precision) : code;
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
        this.assignValue(statement.target, statement.value, keywordFor(statement.target));
        break;
      case 'store': {
        const index = expressionCode(statement.index, this);
        this.line(`${this.element(statement.array, index)} = ${numericCode(statement.value, this)};`);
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

  private assignValue(target: number, value: Expression, keyword: 'let' | 'const' | undefined): void {
    const call = helperCall(value, this);
    const text = call?.lines.join() ?? '';
    if (call && text !== this.lastHelperCall) for (const line of call.lines) this.line(line);
    this.assign(target, call?.value ?? expressionCode(value, this), keyword);
    // A variable that is assigned again may be among the operands.
    if (keyword === 'const') this.lastHelperCall = text;
  }

  /** The condition of a loop that starts by testing it. */
  private leadingTest({ kind, label, body: [first] }: Jumpable): Expression | undefined {
    if (kind !== 'loop' || first?.kind !== 'if' || first.whenFalse.length > 0) return undefined;
    const [exit] = first.whenTrue;
    const isPlain = exit?.kind === 'break' && exit.label === label;
    return isPlain ? fold('not', 'bool', [first.condition]) : undefined;
  }

  private jumpable(statement: Jumpable): void {
    const test = this.leadingTest(statement);
    const opening = statement.kind === 'block' ? '{' : `while (${test ? expressionCode(test, this) : 'true'}) {`;
    const place = this.lines.length;
    this.line(opening);
    if (statement.kind === 'loop' && this.module.takesDerivatives) this.line('  if (--quad.tripsLeft < 0) break;');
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
    const { module } = this;
    const callee = module.callee(statement.callee);
    const { parameters, returns } = callee.signature;
    const rooms = roomsOf(callee, module);
    const { inputs, outputs } = boundaryOf(callee.signature, rooms, true);
    for (const [i, port] of inputs.entries()) this.line(`${port.code} = ${this.valueFor(port, statement.inputs[i])};`);
    const samplers = statement.samplers.map((place) => this.sampler(place));
    const args = parameters.flatMap((parameter, i) =>
      isSampler(parameter) ? samplers.splice(0, 1) : isPassedByValue(parameter) ? [] : [rooms[i]],
    );
    this.line(`${module.bodyOf(callee)}(${[...args, ...(takesDst(returns) ? rooms.slice(-1) : [])].join(', ')});`);
    for (const [i, id] of statement.targets.entries()) {
      const { code, scalar, isBoolean } = outputs[i];
      if (this.scopes.read.has(id))
        this.assign(id, scalar === 'bool' && !isBoolean ? `!!${code}` : code, keywordFor(id));
    }
  }

  private return(values: Expression[]): void {
    const { outputs, returned } = this.boundary;
    const first = returned === 'scalar' ? 1 : 0;
    for (const [i, port] of outputs.entries()) this.line(`${port.code} = ${this.valueFor(port, values[first + i])};`);
    this.line(
      returned ? `return ${returned === 'scalar' ? expressionCode(values[0], this) : returned.code};` : 'return;',
    );
  }
}

/** Where another twin puts each argument but the samplers, and finds the result. */
function roomsOf({ name, signature: { parameters, returns } }: CompiledFunction, module: TwinModule): string[] {
  const rooms = parameters.map((parameter) =>
    isSampler(parameter) ? '' : module.room(name, parameter.name, parameter.type),
  );
  return returns.kind === 'void' ? rooms : [...rooms, module.room(name, 'return', returns)];
}
