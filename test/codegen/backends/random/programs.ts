import { Random } from '../../../oracle/random.js';

// Random programs whose results GLSL defines exactly, so that any difference from a driver is a fault.
// Floats stay multiples of 1/4 of modest size, whose sums and products need no rounding in any order.

const KINDS = ['float', 'int', 'uint', 'bool'];
const PREFIX: Record<string, string> = { float: 'vec', int: 'ivec', uint: 'uvec', bool: 'bvec' };
const vector = (kind: string, size: number) => (size === 1 ? kind : `${PREFIX[kind]}${size}`);
const range = (count: number) => Array.from({ length: count }, (_, i) => i);

const below = (random: Random, count: number) => random.integer(0, count - 1);
const shuffled = <T>(random: Random, items: T[]) =>
  items.map(() => 0).flatMap(() => items.splice(below(random, items.length), 1));

const VECTORS = new Map(KINDS.flatMap((kind) => [1, 2, 3, 4].map((size) => [vector(kind, size), { kind, size }])));
const MATRICES = new Map([2, 3, 4].flatMap((c) => [2, 3, 4].map((r) => [`mat${c}x${r}`, { columns: c, rows: r }])));
const ARRAYS = new Map(Object.entries({ 'int[3]': 'int', 'vec2[3]': 'vec2', 'Pair[3]': 'Pair' }));
const STRUCTS = new Map<string, Record<string, string>>([
  ['Pair', { on: 'bool', at: 'ivec2', weight: 'float' }],
  ['Bag', { pair: 'Pair', counts: 'int[3]', bits: 'uvec3' }],
]);
const TYPES = [
  ...KINDS,
  ...KINDS,
  ...VECTORS.keys(),
  'mat2x2',
  'mat3x2',
  'mat2x4',
  'mat3x3',
  ...ARRAYS.keys(),
  ...STRUCTS.keys(),
];

/** Several are reserved in JavaScript, or are what a twin would call its own variables. */
const NAMES = 'a b c t t2 a_x dst new var delete function Math fround arguments loop block null'.split(' ');

const PRELUDE = `
#define TAME(x) clamp(floor((x) * 4.0) * 0.25, -8.0, 8.0)
#if defined(TAME) && __VERSION__ >= 300
#define COUNT (1 + 2)
#endif
struct Pair { bool on; ivec2 at; float weight; };
struct Bag { Pair pair; int counts[COUNT]; uvec3 bits; };
const int TABLE[COUNT] = int[](7, -3, 0x7fffffff);
int digits(int a, int b, int c) { return a * 100 + b * 10 + c; }
${['mat2x2', 'mat3x2', 'mat2x4', 'mat3x3'].map((type) => `${type} tame(${type} m) { for (int i = 0; i < ${type[3]}; i++) m[i] = TAME(m[i]); return m; }`).join('\n')}
`;

const STATE = `
uniform Bag given;
uniform vec2 points[3];
uniform uvec4 masks;
int total = 3;
Pair last = Pair(true, ivec2(1, 2), 0.5);
vec2 trail[3] = vec2[](vec2(1.0), vec2(2.0), vec2(-0.25));
`;
const STATE_VARIABLES: [string, Variable][] = [
  ['given', { type: 'Bag', writable: false }],
  ['points', { type: 'vec2[3]', writable: false }],
  ['masks', { type: 'uvec4', writable: false }],
  ['total', { type: 'int', writable: true }],
  ['last', { type: 'Pair', writable: true }],
  ['trail', { type: 'vec2[3]', writable: true }],
];

interface Variable {
  type: string;
  writable: boolean;
}
interface Helper {
  name: string;
  returns: string;
  parameters: { type: string; direction: string }[];
}

class Writer {
  private scopes: Map<string, Variable>[] = [];
  private helpers: Helper[] = [];
  private counters = 0;
  private returns = 'void';
  private finish = '';

  constructor(
    private readonly random: Random,
    private readonly hasState: boolean,
  ) {}

  program(entries: number): string {
    const functions = range(4).map(() => this.helper());
    return (
      PRELUDE + (this.hasState ? STATE : '') + [...functions, ...range(entries).map((i) => this.entry(i))].join('\n')
    );
  }

  private helper(): string {
    const { random } = this;
    const parameters = range(1 + below(random, 3)).map(() => ({
      type: random.pick(TYPES),
      direction: random.pick(['in', 'in', 'in', 'inout', 'out']),
    }));
    const helper = { name: random.pick(['work', 'yield']), returns: random.pick(TYPES), parameters };
    const key = ({ name, parameters }: Helper) => name + parameters.map(({ type }) => type);
    if (this.helpers.some((other) => key(other) === key(helper))) return '';
    this.scopes = [new Map(this.hasState ? STATE_VARIABLES : [])];
    const written = parameters.map(({ type, direction }, i) =>
      direction === 'out' ? `p${i} = ${this.value(type, 1)};` : '',
    );
    for (const [i, { type }] of parameters.entries()) this.scopes[0].set(`p${i}`, { type, writable: true });
    [this.returns, this.finish] = [helper.returns, ''];
    const body = `${written.join(' ')} int tick = 0;\n${this.statements(3, 1, false)}\n${this.return()}`;
    this.helpers.push(helper);
    return `${helper.returns} ${helper.name}(${parameters.map(({ type, direction }, i) => `${direction} ${type} p${i}`)}) {\n${body}\n}`;
  }

  private entry(index: number): string {
    const inputs = { f: 'vec4', i: 'ivec4', u: 'uvec4', q: 'bvec4', bag: 'Bag' };
    this.scopes = [new Map(Object.entries(inputs).map(([name, type]) => [name, { type, writable: true }]))];
    if (this.hasState) this.scopes.unshift(new Map(STATE_VARIABLES));
    const ticks = this.hasState ? 'ticks = tick + total + last.at.x + int(TAME(trail[1].y));' : 'ticks = tick;';
    [this.returns, this.finish] = [this.random.pick(TYPES), ticks];
    const parameters = Object.entries(inputs).map(([name, type]) => `inout ${type} ${name}`);
    const body = `int tick = 0;\n${this.statements(7, 2, false)}\n${this.return()}`;
    return `${this.returns} entry${index}(${parameters}, out int ticks) {\n${body}\n}`;
  }

  private return(): string {
    return `{ ${this.finish} return ${this.value(this.returns, 2)}; }`;
  }

  private statements(count: number, depth: number, inLoop: boolean): string {
    return range(count)
      .map(() => this.statement(depth, inLoop))
      .join('\n');
  }

  private block(depth: number, inLoop: boolean, counter?: string): string {
    this.scopes.push(new Map(counter ? [[counter, { type: 'int', writable: false }]] : []));
    const body = this.statements(1 + below(this.random, 3), depth - 1, inLoop);
    this.scopes.pop();
    return `{\n${body}\n}`;
  }

  private statement(depth: number, inLoop: boolean): string {
    const { random } = this;
    const test = () => this.expression('bool', 2);
    const counter = `n${this.counters++}`;
    const simple = [
      () => this.declaration(),
      () => this.assignment(),
      () => this.assignment(),
      () => this.call(),
      () => `if (${test()}) ${inLoop ? random.pick(['break;', 'continue;']) : 'tick++;'}`,
      () => `if (${test()} ${random.pick(['&&', '||'])} ++tick > 1) tick += 4;`,
      () => `{ int seen = digits(tick++, ${test()} ? ++tick : tick--, (tick += 2, tick)); tick = seen & 15; }`,
    ];
    const compound = [
      () => `if (${test()}) ${this.block(depth, inLoop)} else ${this.block(depth, inLoop)}`,
      () => `if (${test()} && ${test()}) ${this.return()}`,
      () => `for (int ${counter} = 0; ${counter} < 3; ${counter}++) ${this.block(depth, true, counter)}`,
      () => `{ int ${counter} = ${this.index(4)}; while (${counter}-- > 0) ${this.block(depth, true, counter)} }`,
      () => `{ int ${counter} = 0; do ${this.block(depth, true, counter)} while (++${counter} < 3 && ${test()}); }`,
      () => {
        const labels = shuffled(random, ['case 0:', 'case 1: case 4:', 'case COUNT:', 'default:']).slice(
          below(random, 2),
        );
        const arms = labels.map((label) => `${label} ${this.block(depth, inLoop)} ${random.pick(['', 'break;'])}`);
        return `switch (${this.index(6)}) {\n${arms.join('\n')} tick++;\n}`;
      },
    ];
    return random.pick(depth > 0 ? [...simple, ...compound] : simple)();
  }

  private declaration(): string {
    const scope = this.scopes[this.scopes.length - 1];
    const [name, type] = [this.random.pick(NAMES.filter((free) => !scope.has(free))), this.random.pick(TYPES)];
    const text = `${type} ${name} = ${this.value(type, 3)};`;
    scope.set(name, { type, writable: true });
    return text;
  }

  private assignment(): string {
    const { random } = this;
    const { code, type } = random.pick(this.places(true))();
    const kind = VECTORS.get(type)?.kind;
    if (kind !== 'int' && kind !== 'uint') return `${code} = ${this.value(type, 3)};`;
    const operator = random.pick(['', '+', '-', '*', '^', '|', '&']);
    return random.pick([`${code} ${operator}= ${this.value(type, 3)};`, `${code}++;`, `--${code};`, `${code} >>= 3;`]);
  }

  /** What is written goes into variables of its own, since the order of copying out is not defined. */
  private call(): string {
    if (this.helpers.length === 0) return ';';
    const { name, parameters, returns } = this.random.pick(this.helpers);
    const before = parameters.map(({ type }, i) => `${type} arg${i} = ${this.value(type, 1)};`);
    const results = [{ type: returns }, ...parameters].flatMap(({ type }, i) => {
      const targets = this.places(true, type);
      return targets.length > 0 ? `${this.random.pick(targets)().code} = ${i ? `arg${i - 1}` : 'result'};` : [];
    });
    return `{ ${before.join(' ')} ${returns} result = ${name}(${parameters.map((_, i) => `arg${i}`)}); ${results.join(' ')} }`;
  }

  private index(count: number): string {
    const whole = [...this.visible()].filter(([, { type }]) => type === 'int' || type === 'ivec4');
    const [name, { type }] = whole.length > 0 ? this.random.pick(whole) : ['4', { type: 'int' }];
    return this.random.pick([
      String(below(this.random, count)),
      `((${name}${type === 'int' ? '' : '.y'} & 255) % ${count})`,
    ]);
  }

  private visible(): Map<string, Variable> {
    return new Map(this.scopes.flatMap((scope) => [...scope]));
  }

  /** The variables in scope and all their parts. */
  private places(writable: boolean, wanted?: string): (() => { code: string; type: string })[] {
    const found: (() => { code: string; type: string })[] = [];
    const add = (type: string, code: () => string, withParts = true): void => {
      if (!wanted || type === wanted) found.push(() => ({ code: code(), type }));
      if (!withParts) return;
      const [shape, matrix, element] = [VECTORS.get(type), MATRICES.get(type), ARRAYS.get(type)];
      for (const [field, fieldType] of Object.entries(STRUCTS.get(type) ?? {}))
        add(fieldType, () => `${code()}.${field}`);
      if (element) add(element, () => `${code()}[${this.index(3)}]`);
      if (matrix) add(vector('float', matrix.rows), () => `${code()}[${this.index(matrix.columns)}]`);
      if (!shape || shape.size === 1) return;
      add(shape.kind, () => `${code()}[${this.index(shape.size)}]`);
      for (const size of range(shape.size)) {
        const letters = () =>
          shuffled(this.random, [...this.random.pick(['xyzw', 'rgba', 'stpq']).slice(0, shape.size)]);
        add(
          vector(shape.kind, size + 1),
          () =>
            `${code()}.${letters()
              .slice(0, size + 1)
              .join('')}`,
          false,
        );
      }
    };
    for (const [name, variable] of this.visible()) if (variable.writable || !writable) add(variable.type, () => name);
    return found;
  }

  /** An expression that is fit to store or to multiply. */
  private value(type: string, depth: number): string {
    const code = this.expression(type, depth);
    if (MATRICES.has(type)) return `tame(${code})`;
    return VECTORS.get(type)?.kind === 'float' ? `TAME(${code})` : code;
  }

  private literal(kind: string): string {
    const { random } = this;
    if (kind === 'float') return `(${((below(random, 33) - 16) / 4).toFixed(2)})`;
    if (kind === 'bool') return random.pick(['true', 'false']);
    const digits = random.pick([String(below(random, 9)), `0x${below(random, 2 ** 31).toString(16)}`, '017']);
    return kind === 'uint' ? `${digits}u` : random.pick([digits, `(-${digits})`]);
  }

  private construct(type: string, depth: number): string {
    const [shape, matrix, element] = [VECTORS.get(type), MATRICES.get(type), ARRAYS.get(type)];
    if (shape?.size === 1) return this.literal(type);
    let members = Object.values(STRUCTS.get(type) ?? {});
    if (element) members = range(3).map(() => element);
    if (matrix)
      members = this.random.pick([
        ['float'],
        ['mat3x2'],
        range(matrix.columns).map(() => vector('float', matrix.rows)),
      ]);
    if (shape) members = this.random.pick([[shape.kind], [vector(shape.kind, shape.size - 1), shape.kind]]);
    // A matrix is made from another only while there is depth left, or it would never end.
    if (depth < -2 && members[0] === 'mat3x2') members = ['float'];
    return `${type}(${members.map((member) => this.value(member, depth - 1)).join(', ')})`;
  }

  private expression(type: string, depth: number): string {
    const { random } = this;
    const places = this.places(false, type);
    if (depth <= 0)
      return places.length > 0 && below(random, 5) ? random.pick(places)().code : this.construct(type, depth);
    const forms = [() => this.expression(type, 0), () => this.construct(type, depth), ...this.forms(type, depth - 1)];
    for (const { name, returns, parameters } of this.helpers) {
      if (returns !== type || parameters.some(({ direction }) => direction !== 'in')) continue;
      forms.push(() => `${name}(${parameters.map((parameter) => this.value(parameter.type, depth - 1))})`);
    }
    return random.pick(forms)();
  }

  private forms(type: string, depth: number): (() => string)[] {
    const pick = <T>(choices: T[]) => this.random.pick(choices);
    const any = (of = type) => this.expression(of, depth);
    const tame = (of = type) => this.value(of, depth);
    const [shape, matrix] = [VECTORS.get(type), MATRICES.get(type)];
    if (matrix) {
      const { columns, rows } = matrix;
      return [
        () => `(${any()} ${pick(['+', '-'])} ${any(pick([type, 'float']))})`,
        () => `matrixCompMult(${tame()}, ${tame()})`,
        () => `outerProduct(${tame(vector('float', rows))}, ${tame(vector('float', columns))})`,
        () => `(mat2x${rows}(${tame('mat2x4')}) * transpose(mat2x${columns}(${tame('mat3x3')})))`,
      ];
    }
    if (!shape) return [];
    const { kind, size } = shape;
    const like = (other: string) => vector(other, size);
    const common = [() => `(${any('bool')} ? ${any()} : ${any()})`, () => `${type}(${any(like('bool'))})`];
    if (kind === 'bool') {
      const [number, compared] = [like(pick(KINDS.slice(0, 3))), pick(TYPES)];
      if (size > 1) {
        const relation = pick(['lessThan', 'lessThanEqual', 'greaterThan', 'greaterThanEqual', 'equal', 'notEqual']);
        return [
          ...common,
          () => `${relation}(${any(number)}, ${any(number)})`,
          () => `not(${any()})`,
          () => `${type}(${any(number)})`,
        ];
      }
      return [
        ...common,
        () => `(${any(number)} ${pick(['<', '<=', '>', '>='])} ${any(number)})`,
        () => `(${any(compared)} ${pick(['==', '!='])} ${any(compared)})`,
        () => `(${any()} ${pick(['&&', '||', '^^'])} !${any()})`,
        () => `${pick(['any', 'all'])}(${any('bvec3')})`,
      ];
    }
    common.push(
      () => `(${any()} ${pick(['+', '-'])} ${any(pick([type, kind]))})`,
      () => `(${tame(pick([type, kind]))} * ${tame()})`,
      () => `${pick(['min', 'max'])}(${any()}, ${any(pick([type, kind]))})`,
      () => `(- ${any()})`,
    );
    if (kind === 'float') {
      return [
        ...common,
        () => `${pick(['abs', 'sign', 'floor', 'ceil', 'trunc', 'roundEven', 'fract'])}(${any()})`,
        () => `mix(${tame()}, ${tame()}, ${pick([() => any(like('bool')), () => `fract(${tame()})`])()})`,
        () => `step(${any(pick([type, kind]))}, ${any()})`,
        () => `mod(${any()}, 2.0)`,
        () => `${type}(${any(like('int'))} & 7)`,
        () => `${type}(dot(cross(${tame('vec3')}, ${tame('vec3')}), ${tame('vec3')}))`,
        () => `${type}(${tame('mat2x4')} * ${tame('vec2')})`,
        () => `${type}((${tame('vec2')} * ${tame('mat3x2')}).zyxz)`,
        () => `${type}(determinant(${tame(pick(['mat2x2', 'mat3x3']))}))`,
      ];
    }
    const suffix = kind === 'uint' ? 'u' : '';
    return [
      ...common,
      () => `(${any()} ${pick(['&', '|', '^'])} ~${any(pick([type, kind]))})`,
      () => `(${any()} ${pick(['<<', '>>'])} (${any(pick(['int', like('int')]))} & 31))`,
      () => `((${any()} & 0x7fffffff${suffix}) ${pick(['/', '%'])} ((${any()} & 255${suffix}) + 1${suffix}))`,
      () => `${type}(${any(like(kind === 'int' ? 'uint' : 'int'))})`,
      () => `${type}(${kind === 'uint' ? 'abs' : ''}(${any(like('float'))}))`,
      () => `floatBitsTo${kind === 'int' ? 'Int' : 'Uint'}(abs(${any(like('float'))}) + 1.0)`,
      () => `${type}(TABLE[${this.index(3)}])`,
      () => `${type}(packUnorm2x16(step(0.0, ${any('vec2')})))`,
    ];
  }
}

/** A program with the functions `entry0`, `entry1`… With state, they use uniforms and assign globals. */
export function randomProgram(seed: number, entries: number, hasState = false): string {
  return new Writer(new Random(seed), hasState).program(entries);
}

/** A value that keeps such a program exact. */
export function randomScalar(random: Random, kind: string): number {
  if (kind === 'float') return (below(random, 65) - 32) / 4;
  if (kind === 'bool') return below(random, 2);
  const bits = random.pick([below(random, 8), below(random, 2 ** 32), 2 ** 32 - 1 - below(random, 4)]);
  return kind === 'int' ? bits | 0 : bits;
}
