import { afterAll, beforeAll, expect, test } from 'vitest';
import { compileBounds } from '../../../../codegen/backends/bounds/index.js';
import { hasSimdForm } from '../../../../codegen/backends/simd/index.js';
import { BUILT_IN_TYPES } from '../../../../codegen/front/keywords.js';
import type { CompiledFunction } from '../../../../codegen/ir/program.js';
import { componentKind, scalarCount, type Type, typeName } from '../../../../codegen/ir/types.js';
import { builtins } from '../../../../codegen/lower/builtins/index.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { Random } from '../../../oracle/random.js';
import { startBrowser, type TestBrowser } from '../../../support/browser.js';
import { driverRunner, inputKinds, type Runner, simdRunner, twinRunner } from './runners.js';

/** GLSL ES 3.00 chapter 8, less what needs a fragment or a sampler. */
const NAMES = `radians degrees sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh pow exp log exp2 log2 sqrt
  inversesqrt abs sign floor trunc round roundEven ceil fract mod modf min max clamp mix step smoothstep isnan isinf
  floatBitsToInt floatBitsToUint intBitsToFloat uintBitsToFloat packSnorm2x16 unpackSnorm2x16 packUnorm2x16
  unpackUnorm2x16 packHalf2x16 unpackHalf2x16 length distance dot cross normalize faceforward reflect refract
  matrixCompMult outerProduct transpose determinant inverse lessThan lessThanEqual greaterThan greaterThanEqual equal
  notEqual any all not`.split(/\s+/);

const TYPES = [
  ...new Map([...BUILT_IN_TYPES.values()].filter(componentKind).map((type) => [typeName(type), type])).values(),
];
const LISTS: Type[][] = TYPES.flatMap((a) => [[a], ...TYPES.flatMap((b) => [[a, b], ...TYPES.map((c) => [a, b, c])])]);

/** One function that calls each overload, on arguments of its own. `vec2` stands for every size that is left out. */
function callerOf(name: string): string {
  const builtin = builtins.get(name);
  const lists = LISTS.filter((list) => builtin?.resultType(list));
  const calls = lists.filter((list) => lists.length <= 9 || list.every((type) => scalarCount(type) <= 2));
  const parameters = calls.flatMap((list, i) => [
    ...list.map((type, j) => `${builtin?.writesLast && j > 0 ? 'out ' : ''}${typeName(type)} a${i}_${j}`),
    `out ${typeName(builtin?.resultType(list) as Type)} r${i}`,
  ]);
  const body = calls.map((list, i) => `r${i} = ${name}(${list.map((_, j) => `a${i}_${j}`)});`);
  return `void call_${name}(${parameters}) { ${body.join(' ')} }`;
}

/** Half of the rows rise and stay inside 0..1, where every built-in but acosh is defined. */
function rowsFor(compiled: CompiledFunction): number[][] {
  const random = new Random(7);
  const kinds = inputKinds(compiled);
  return Array.from({ length: 64 }, (_, row) =>
    kinds
      .map((kind, i) => {
        if (kind === 'bool') return random.integer(0, 1);
        if (kind === 'float') return Math.fround(row % 2 ? (i + random.next()) / kinds.length : random.between(-3, 3));
        return row % 2 ? i : random.integer(kind === 'int' ? -(2 ** 30) : 0, 2 ** 30) & 0xbbffbbff;
      })
      .map((value, i) => (kinds[i] === 'uint' ? value >>> 0 : value)),
  );
}

const { functions } = compile({ path: 'builtins', text: NAMES.map(callerOf).join('\n') }, { flatten: true });

let browser: TestBrowser;
let driver: (glsl: string) => Runner;
let twin: Runner;
beforeAll(async () => {
  browser = await startBrowser();
  [driver, twin] = [await driverRunner(browser), await twinRunner(functions, 32)];
});
afterAll(() => browser.close());

test.each(NAMES)('%s on a WebGL2 driver and in the twin are both within its error bounds', async (name) => {
  const compiled = functions[NAMES.indexOf(name)];
  const rows = rowsFor(compiled);
  const bounds = rows.map((row) => compileBounds(compiled.ir)(row, []));
  const results = [await driver(compiled.glsl())(compiled, rows), await twin(compiled, rows)];
  let judged = 0;
  for (const [row, { low, high }] of bounds.entries()) {
    for (const i of low.keys()) {
      if (!Number.isFinite(high[i] - low[i])) continue;
      judged++;
      for (const result of results) {
        expect(result[row][i]).toBeGreaterThanOrEqual(low[i]);
        expect(result[row][i]).toBeLessThanOrEqual(high[i]);
      }
    }
  }
  expect(judged).toBeGreaterThan(60);
});

test('the SIMD version of each built-in gives what its twin gives', async () => {
  const wide = functions.filter(({ ir }) => hasSimdForm(ir));
  expect(functions.filter((compiled) => !wide.includes(compiled)).map(({ name }) => name)).toEqual([
    'call_packHalf2x16',
    'call_unpackHalf2x16',
  ]);
  const simd = await simdRunner(wide);
  for (const compiled of wide) {
    const rows = rowsFor(compiled);
    expect(await simd(compiled, rows), compiled.name).toEqual(await twin(compiled, rows));
  }
});
