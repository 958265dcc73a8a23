import { expect, test } from 'vitest';
import type { IrFunction } from '../../../codegen/ir/nodes.js';
import type { Program } from '../../../codegen/ir/program.js';
import { visitReads, visitStatements } from '../../../codegen/ir/walk.js';
import { compileFile } from '../../../codegen/lower/compile.js';

const MEDIUMP = 'precision mediump float;\n';

/** Each distinct operation of the last function, as `name:precision`, but for the narrowing of its inputs. */
function operationsIn({ functions }: Program, withPlaces = false) {
  const found = new Set<string>();
  const { body, inputs } = functions[functions.length - 1].flattened() as IrFunction;
  visitStatements(body, (statement) =>
    visitReads(statement, (node) => {
      if (node.kind !== 'operation' || node.type === 'bool') return;
      const [first] = node.operands;
      const isEntry = node.name === 'narrow' && first.kind === 'variable' && inputs.includes(first.id);
      if (!isEntry) found.add(`${node.name}:${withPlaces ? node.origin?.place : (node.precision ?? 'highp')}`);
    }),
  );
  return [...found].join(' ');
}

const operationsOf = (source: string, path = 'a.frag') => operationsIn(compileFile(path, { source }));

test.each([
  [
    'the highest operand decides',
    'highp float f(float m, highp float h) { return m * m + h; }',
    'multiply:mediump add:highp',
  ],
  ['a store narrows', 'highp float f(highp float h) { float m = h * h; return m; }', 'multiply:highp narrow:mediump'],
  ['a result narrows', 'float f(highp float h) { return h * h; }', 'multiply:highp narrow:mediump'],
  [
    'a literal is narrowed unless it fits',
    'float f(float m) { return m * 0.5 + 0.1; }',
    'multiply:mediump narrow:mediump add:mediump',
  ],
  [
    'a constant expression is highp',
    'float f(float m) { return m * sin(2.0); }',
    'sin:highp narrow:mediump multiply:mediump',
  ],
  [
    'a bool leaves it to the consumer',
    'highp float f(bool b, float m) { return m + -float(b); }',
    'select:highp negate:mediump add:mediump',
  ],
  [
    '+= runs at the higher, and stores at its own',
    'float f(float m, highp float h) { m = -m; m += h; return m; }',
    'negate:mediump add:highp narrow:mediump',
  ],
  [
    'a default ends with its block',
    'highp float f(bool b) { highp float r; { precision highp float; float x = float(b); r = x * x; } float y = float(b); return r + -y; }',
    'select:highp multiply:highp negate:mediump add:highp',
  ],
  [
    'a field has its own',
    'struct S { highp float h; lowp float l; }; highp float f(S s) { return -s.l * s.h; }',
    'negate:lowp multiply:highp',
  ],
  [
    'an out argument narrows as it is copied',
    'void g(out highp float h, highp float x) { h = -x; } float f(highp float x) { float m; g(m, x); return m; }',
    'negate:highp narrow:mediump',
  ],
  [
    'a mediump constant is narrowed',
    'const float K = 0.1; highp float f(highp float h) { return h * K; }',
    'narrow:mediump multiply:highp',
  ],
  [
    'a texel has its sampler’s',
    'uniform sampler2D s; float f(highp ivec2 p) { return -texelFetch(s, p * 2, 0).x; }',
    'multiply:highp narrow:lowp negate:lowp',
  ],
  ['bits are highp', 'highp uint f(float m) { return floatBitsToUint(m) + 1u; }', 'floatToBits:highp add:highp'],
  ['a shift has its left operand’s', 'highp int f(int i, highp int n) { return i << n; }', 'shiftLeft:mediump'],
  ['constants that overflow are not folded', 'float f() { float a = 300.0; return a * a; }', 'multiply:mediump'],
])('%s', (_, source, expected) => {
  expect(operationsOf(MEDIUMP + source)).toBe(expected);
});

test('an int is mediump in a fragment shader, and highp in a vertex shader or a piece of a shader', () => {
  const square = 'int f(int i) { return i * i; }';
  expect(operationsOf(MEDIUMP + square)).toBe('multiply:mediump');
  expect(operationsOf(MEDIUMP + square, 'a.vert')).toBe('multiply:highp');
  expect(operationsOf(square)).toBe('multiply:highp');
});

test('every operation has its place', () => {
  const program = compileFile('a.frag', { source: 'float f(float x) {\n  return sin(x) * x;\n}' });
  expect(operationsIn(program, true)).toBe('sin:a.frag:2:10 multiply:a.frag:2:17');
});

test('declarations are listed, and can be raised to highp', () => {
  const source = `${MEDIUMP}uniform float time;\nhighp float f() { float phase = -time; return phase * phase; }`;
  const program = compileFile('a.frag', { source });
  expect(program.declarations.map(({ kind, name, precision, place }) => [kind, name, precision, place.line])).toEqual([
    ['uniform', 'time', 'mediump', 2],
    ['result', 'f', 'highp', 3],
    ['local', 'phase', 'mediump', 3],
  ]);
  const [time, , phase] = program.declarations;
  expect(operationsIn(program.withHighp([phase]))).toBe('negate:mediump multiply:highp');
  expect(operationsIn(program.withHighp([phase]).withHighp([time]))).toBe('negate:highp multiply:highp');
});

test('a driver gets the precision statements where they were written', () => {
  const source = `${MEDIUMP}float g() { return 1.0; }\nprecision highp float;\nfloat f() { return g(); }`;
  const text = compileFile('a.frag', { source }).functions[1].glsl();
  expect(text).toMatch(/precision mediump int;.*precision mediump float;\s+float g.*precision highp float;\s+float f/s);
});
