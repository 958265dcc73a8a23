import type { Expression, IrFunction, Statement } from '../ir/nodes.js';
import { operations, templateFor } from '../ir/operations.js';
import type { CompiledFunction } from '../ir/program.js';
import { inputsOf, outputsOf, type ScalarKind, scalarCount } from '../ir/types.js';
import { endsInJump, targetsOf, visitReads, visitStatements } from '../ir/walk.js';
import { Names, RESERVED_WORDS } from './names.js';

const TAKEN = new Set([
  ...RESERVED_WORDS,
  'v128',
  'f32x4',
  'i32x4',
  'f32',
  'i32',
  'u32',
  'i64',
  'Math',
  'memory',
  'type',
]);
const LANE_TYPES: Record<ScalarKind, string> = { float: 'f32', int: 'i32', uint: 'u32', bool: 'i32' };
const LANES = [0, 1, 2, 3];
const NO_LANES = 'i32x4.splat(0)';
const ALL_LANES = 'i32x4.splat(-1)';

function constantCode(value: number, type: ScalarKind): string {
  if (type !== 'float') return `i32x4.splat(${type === 'bool' ? -value | 0 : value | 0})`;
  const rounded = Math.fround(value);
  return `f32x4.splat(${Object.is(rounded, -0) ? '-0.0' : Number.isFinite(rounded) ? rounded.toExponential() : rounded})`;
}

const blend = (value: string, old: string, mask: string | undefined): string =>
  mask ? `v128.bitselect(${value}, ${old}, ${mask})` : value;

/**
 * Writes one function with no branch on data: all four lanes run every statement, and `mask` says which
 * of them keep the result. Only a loop branches, while any lane is still in it.
 */
class LaneWriter {
  private readonly lines: string[] = [];
  private readonly names = new Names(TAKEN);
  private readonly locals: string[] = [];
  private readonly variables = new Map<number, string>();
  private readonly arrays = new Map<number, string>();
  /** For each block or loop, the lanes that have left it. */
  private readonly exits = new Map<number, string>();
  /** Variables that have been assigned: until then, no lane has a value in one to protect. */
  private readonly assigned: Set<number>;
  private readonly out = this.names.claim('out');
  private readonly results: string[] = [];
  private loopDepth = 0;

  constructor(private readonly ir: IrFunction) {
    this.assigned = new Set(ir.inputs);
  }

  write(): string {
    const { inputs, signature, name, body } = this.ir;
    for (const id of inputs) this.variables.set(id, this.names.claim(this.ir.variables[id].name));
    const parameters = inputs.map((id) => `${this.variable(id)}: v128`);
    this.statements(body, undefined);
    const returned = signature.returns.kind === 'scalar' ? this.results.shift() : undefined;
    if (this.results.length > 0) parameters.push(`${this.out}: usize`);
    const lines = [
      ...this.locals.map((local) => `let ${local} = ${NO_LANES};`),
      ...[...this.arrays].map(
        ([id, array]) => `const ${array} = memory.data(${16 * scalarCount(this.ir.arrays[id].type)}, 16);`,
      ),
      ...this.lines,
      ...this.results.map((result, i) => `v128.store(${this.out}, ${result}, ${16 * i});`),
      ...(returned ? [`return ${returned};`] : []),
    ];
    const head = `@inline\nexport function ${name}(${parameters.join(', ')}): ${returned ? 'v128' : 'void'} {`;
    return [head, ...lines.map((line) => `  ${line}`), '}'].join('\n');
  }

  private line(text: string): void {
    this.lines.push('  '.repeat(this.loopDepth) + text);
  }

  private local(wanted: string, value?: string): string {
    const name = this.names.claim(wanted);
    this.locals.push(name);
    if (value) this.line(`${name} = ${value};`);
    return name;
  }

  private variable(id: number): string {
    const name = this.variables.get(id) ?? this.local(this.ir.variables[id].name);
    this.variables.set(id, name);
    return name;
  }

  /** Each lane has its own index, so an array is read and written a lane at a time. */
  private addresses(id: number, index: Expression): string[] {
    const array = this.arrays.get(id) ?? this.names.claim(this.ir.arrays[id].name);
    this.arrays.set(id, array);
    const slots = this.local('slots', this.expression(index));
    return LANES.map((lane) => `${array} + 16 * i32x4.extract_lane(${slots}, ${lane}) + ${4 * lane}`);
  }

  private expression(node: Expression): string {
    switch (node.kind) {
      case 'constant':
        return constantCode(node.value, node.type);
      case 'variable':
        return this.variable(node.id);
      case 'element': {
        const table = this.ir.arrays[node.array].values;
        if (!table)
          return `i32x4(${this.addresses(node.array, node.index)
            .map((address) => `i32.load(${address})`)
            .join(', ')})`;
        const slots = this.local('slots', this.expression(node.index));
        const pick = (rest: string, value: number, slot: number): string =>
          blend(constantCode(value, node.type), rest, `i32x4.eq(${slots}, i32x4.splat(${slot}))`);
        return table.reduce(pick, NO_LANES);
      }
      case 'operation':
        return this.operation(node);
      default:
        return NO_LANES;
    }
  }

  private operation({ name, type, operands }: Extract<Expression, { kind: 'operation' }>): string {
    if (name === 'either') return this.expression(operands[0]);
    const { simd, lane } = operations[name];
    const codes = operands.map((operand) => this.expression(operand));
    const wide = templateFor(simd, operands[0].type);
    if (wide) return wide.replace(/\$(\d)/g, (_, place: string) => codes[Number(place)]);
    const vectors = codes.map((code) => this.local('operand', code));
    const laneType = LANE_TYPES[operands[0].type];
    const lanes = LANES.map((i) =>
      templateFor(lane, operands[0].type)?.replace(
        /\$(\d)/g,
        (_, place: string) => `v128.extract_lane<${laneType}>(${vectors[Number(place)]}, ${i})`,
      ),
    );
    return `${type === 'float' ? 'f32x4' : 'i32x4'}(${lanes.join(', ')})`;
  }

  /** Takes the lanes that enter, all if undefined, and gives those that come out at the end. */
  private statements(body: Statement[], entering: string | undefined): string | undefined {
    return body.reduce((mask, statement) => this.statement(statement, mask), entering);
  }

  private statement(statement: Statement, mask: string | undefined): string | undefined {
    switch (statement.kind) {
      case 'assign': {
        const [value, target] = [this.expression(statement.value), this.variable(statement.target)];
        this.line(`${target} = ${blend(value, target, this.assigned.has(statement.target) ? mask : undefined)};`);
        this.assigned.add(statement.target);
        return mask;
      }
      case 'store': {
        const value = this.local('stored', this.expression(statement.value));
        for (const [lane, address] of this.addresses(statement.array, statement.index).entries()) {
          const store = `i32.store(${address}, i32x4.extract_lane(${value}, ${lane}));`;
          this.line(mask ? `if (i32x4.extract_lane(${mask}, ${lane})) ${store}` : store);
        }
        return mask;
      }
      case 'if':
        return this.if(statement, mask);
      case 'block':
      case 'loop':
        return this.jumpable(statement, mask);
      case 'break': {
        const exit = this.exits.get(statement.label);
        this.line(`${exit} = ${mask ? `v128.or(${exit}, ${mask})` : ALL_LANES};`);
        return NO_LANES;
      }
      case 'return':
        statement.values.forEach((node, i) => {
          const isFirst = this.results[i] === undefined && this.loopDepth === 0;
          this.results[i] ??= this.local('result');
          this.line(
            `${this.results[i]} = ${blend(this.expression(node), this.results[i], isFirst ? undefined : mask)};`,
          );
        });
        return NO_LANES;
      case 'call':
        throw new Error('the four-lane form needs calls inlined');
    }
  }

  private if(
    { condition, whenTrue, whenFalse }: Extract<Statement, { kind: 'if' }>,
    mask: string | undefined,
  ): string | undefined {
    const code = this.expression(condition);
    const taken = this.local('taken', mask ? `v128.and(${mask}, ${code})` : code);
    const passed = this.local('passed', mask ? `v128.andnot(${mask}, ${taken})` : `v128.not(${taken})`);
    const [afterTrue, afterFalse] = [this.statements(whenTrue, taken), this.statements(whenFalse, passed)];
    if (afterTrue === taken && afterFalse === passed) return mask;
    if (endsInJump(whenTrue) || endsInJump(whenFalse)) return endsInJump(whenTrue) ? afterFalse : afterTrue;
    return this.local('rejoined', `v128.or(${afterTrue}, ${afterFalse})`);
  }

  private jumpable(statement: Extract<Statement, { kind: 'block' | 'loop' }>, mask: string | undefined): string {
    const exit = this.local('left', NO_LANES);
    this.exits.set(statement.label, exit);
    if (statement.kind === 'block') {
      this.line(`${exit} = v128.or(${exit}, ${this.statements(statement.body, mask) ?? ALL_LANES});`);
      return exit;
    }
    // A later trip must not overwrite what a lane has left the loop with.
    visitStatements(statement.body, (inner) => {
      for (const id of targetsOf(inner)) this.assigned.add(id);
    });
    const running = this.local('running', mask ?? ALL_LANES);
    this.line(`while (v128.any_true(${running})) {`);
    this.loopDepth++;
    this.line(`${running} = ${this.statements(statement.body, running)};`);
    this.loopDepth--;
    this.line('}');
    return exit;
  }
}

/** The same function taking one address for each parameter, where its vectors lie side by side. */
function byAddress({ name, signature }: IrFunction): string {
  const names = new Names(new Set([...TAKEN, name]));
  const inputs = inputsOf(signature).map(({ name, type }) => ({
    address: names.claim(name),
    count: scalarCount(type),
  }));
  const returnsVector = signature.returns.kind === 'scalar';
  const out = outputsOf(signature).length > Number(returnsVector) ? [names.claim('out')] : [];
  const parameters = [...inputs.map(({ address }) => address), ...out].map((address) => `${address}: usize`);
  const loads = inputs.flatMap(({ address, count }) =>
    Array.from({ length: count }, (_, i) => `v128.load(${address}, ${16 * i})`),
  );
  const head = `@inline\nexport function ${name}_at(${parameters.join(', ')}): ${returnsVector ? 'v128' : 'void'} {`;
  return `${head}\n  ${returnsVector ? 'return ' : ''}${name}(${[...loads, ...out].join(', ')});\n}`;
}

/** Lanes cannot read textures or make calls, and a few operations exist only in JavaScript. */
export function hasSimdForm(ir: IrFunction): boolean {
  let possible = true;
  visitStatements(ir.body, (statement) => {
    possible &&= statement.kind !== 'call';
    visitReads(statement, (node) => {
      possible &&=
        !('sampler' in node) &&
        (node.kind !== 'operation' || 'simd' in operations[node.name] || 'lane' in operations[node.name]);
    });
  });
  return possible;
}

/**
 * AssemblyScript that runs each function on four sets of arguments at once, with the results of the 32-bit twin.
 * Each flat input is a v128, and a bool is a mask. A scalar result is returned; all other outputs are stored at
 * `out`, 16 bytes each. The functions must be flattened; those with no such form are left out.
 * `name_at` is `name` with the address of each parameter's vectors in place of the vectors.
 */
export function emitSimd(functions: CompiledFunction[]): string {
  const codes = functions
    .filter(({ ir }) => hasSimdForm(ir))
    .flatMap(({ ir }) => [new LaneWriter(ir).write(), byAddress(ir)]);
  return `${['// Generated from GLSL by cullkit: change the GLSL, not this file.', ...codes].join('\n\n')}\n`;
}
