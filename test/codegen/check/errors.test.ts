import { expect, test } from 'vitest';
import { compile } from '../../../codegen/lower/compile.js';
import { errorOf } from '../support.js';

// biome-ignore format: one case a line
test.each([
  ['float f() { return 1; }', '1:20: cannot return int from a function that returns float'],
  ['void f() { float x = 1; }', '1:22: cannot assign int to float. GLSL ES converts nothing implicitly'],
  ['float f(float x) { return x * 2; }', "1:29: '*' does not take float and int"],
  ['uint f(uint x) { return x + 1; }', "1:27: '+' does not take uint and int"],
  ['float f(float x) { return x % 2.0; }', "1:29: '%' does not take float and float. Use mod()"],
  ['vec3 f(mat3 m, vec4 v) { return m * v; }', "1:35: '*' does not take mat3 and vec4"],
  ['void f(vec3 v, mat3 m) { m *= v; }', '1:28: cannot assign vec3 to mat3'],
  ['bool f(vec2 a) { return a < a; }', "1:27: '<' does not take vec2 and vec2"],
  ['float f(float x) { return max(x, 0); }', '1:27: max does not take (float, int). GLSL ES converts'],
  ['int g(float x) { return 1; }\nint f() { return g(1); }', '2:18: g takes (float), not (int)'],
  ['void f(int x) { if (x) return; }', '1:21: a condition must be a bool, not int'],
  ['float f(bool b) { return b ? 1.0 : 0; }', "1:28: the arms of '?' are float and int"],
  ['int f(int n) { return f(n); }', '1:23: GLSL forbids recursion: f -> f'],
  ['void b();\nvoid a() { b(); }\nvoid b() { a(); }', '3:12: GLSL forbids recursion: a -> b -> a'],
  ['void f() { g(); }\nvoid g() {}', '1:12: function g is not declared above this call'],
  ['void f() {}\nvoid f() {}', '2:6: f() is already defined'],
  ['int f();\nvoid f() {}', '2:6: f() was declared with another result'],
  ['float sin(int x) { return 0.0; }', '1:7: sin is built into GLSL ES 3.00'],
  ['float f() { }', '1:7: f never returns its float'],
  ['float f() { return y; }', '1:20: y is not declared'],
  ['void f() { { int a; } a = 1; }', '1:23: a is not declared'],
  ['void f(int a) { int a; }', '1:21: a is already declared in this scope'],
  ['void f() { for (int i = 0; i < 2; i++) { int i; } }', '1:46: i is already declared in this scope'],
  ['void f() { Ray r; }', '1:12: Ray is not a type'],
  ['void f() { const int a = 1; a++; }', '1:29: a cannot be assigned: it is const'],
  ['void f(int n) { const int a = n; }', '1:27: const a needs a constant expression'],
  ['void f(vec2 v) { v.xx = v; }', '1:20: .xx cannot be assigned: it repeats a component'],
  ['void g(out int x) { x = 0; }\nvoid f() { g(1); }', '2:14: this cannot be assigned'],
  ['float f(vec2 v) { return v.z; }', '1:28: vec2 has no .z'],
  ['vec2 f(vec2 v) { return v.xg; }', '1:27: vec2 has no .xg'],
  ['float f(float v) { return v.x; }', '1:29: float has no .x'],
  ['float f(vec2 v) { return v[2]; }', '1:28: index 2 is outside vec2'],
  ['float f(vec2 v) { return v[1.0]; }', '1:28: an index must be an int or a uint, not float'],
  ['vec3 f() { return vec3(1.0, 2.0); }', '1:19: vec3 needs 3 components, not 2'],
  ['vec2 f() { return vec2(1.0, 2.0, 3.0); }', '1:34: vec2 is already full without this argument'],
  ['void f() { float a[2] = float[](1.0, 2); }', '1:38: value 2 of float[2] must be float, not int'],
  ['void f(int n) { float a[n]; }', '1:25: the length of an array must be a constant expression'],
  ['void f() { float a[0]; }', '1:20: the length of an array must be at least 1'],
  ['void f() { float a[]; }', '1:18: this array needs a length'],
  ['void f() { float a[2][2]; }', '1:22: GLSL ES 3.00 has no arrays of arrays'],
  ['struct A { int x; }; struct B { int x; };\nvoid f(A a, B b) { a = b; }', '2:22: cannot assign B to A'],
  ['void f() { break; }', '1:12: break has no loop around it'],
  ['void f(int x) { switch (x) { case 1: case 1: break; } }', '1:38: this switch already has 1'],
  ['void f(int x) { switch (x) { case 1u: break; } }', '1:35: a case of this switch must be a constant int'],
  ['void f(float x) { switch (x) { default: break; } }', '1:27: the value of a switch must be an int or a uint'],
  ['void f() {\n  int a = 1\n  int b;\n}', "2:11: expected ';' after '1'"],
  ['void f() {\n  int a;', "1:10: this '{' is never closed"],
  ['void f() {\nvoid g() {}', "2:6: function g cannot be declared here. Is a '}' missing above?"],
  ['void f() { int a = (1 + ; }', "1:25: expected an expression, found ';'"],
  ['void f() { float input; }', '1:18: input is reserved in GLSL ES 3.00'],
  ['void f() { double x; }', "1:12: expected an expression, found 'double'"],
  ['float f() { return 1f; }', '1:20: 1f is not a number in GLSL ES 3.00. Write 1.0'],
  ['uint f() { return 4294967296u; }', '1:19: 4294967296u does not fit in 32 bits'],
  ['float f() { return \u22121.0; }', '1:20: expected an expression, found the character U+2212'],
  ['/* open', '1:1: this comment is never closed'],
  ['#version 330 core', '1:2: #version 330 core is not supported'],
  ['#if 1\nvoid f() {}', '1:2: this #if has no #endif'],
  ['#endif', '1:2: #endif has no #if before it'],
  ['#if QUALITY > 1\n#endif', '1:5: QUALITY is not a macro'],
  ['#if 1 / 0\n#endif', '1:7: division by zero'],
  ['#error no good', '1:2: #error no good'],
  ['#define A 1\n#define A 2', '2:9: macro A is already defined differently'],
  ['#define F(a, b) a\nint x = F(1);', '2:9: macro F takes 2 arguments, not 1'],
  ['#define F(a) a ## a\nint x = F(1);', "1:16: '#' in a macro"],
  ['#define ONE 1\nfloat f() { return ONE; }', '2:20: cannot return int'],
  ['#define A \\\n 1\r\nvoid f() {\r\n\tx; }', '4:2: x is not declared'],
  ['#pragma glslify: n = require(noise)', "1:2: glslify's require is not followed"],
  ['float g(const float x);\nfloat g(float x) { return x; }', '2:15: this parameter of g was declared with const'],
  ['float g(float);\nfloat g(const in float x) { return x; }', '2:24: this parameter of g was declared without const'],
  ['uniform float t;\nvoid f() { t = 1.0; }', '2:12: t cannot be assigned: it is a uniform'],
  ['in vec3 p;\nvoid f() { p.x++; }', '2:12: p cannot be assigned: it is a shader input'],
  ['uniform float t = 1.0;', '1:15: uniform t cannot have an initializer'],
  ['out bool b;', "1:10: a shader's input or output cannot be a bool"],
  ['uniform B { sampler2D s; };', '1:23: a uniform block cannot hold a sampler'],
  ['uniform float t;\nconst float c = t;', '2:13: const c needs a constant expression'],
  ['float f(float x) { float d = dFdx(x); return d * 2; }', "1:48: '*' does not take float and int"],
  ['float f() { discard; return 1; }', '1:29: cannot return int'],
  ['float f() { return gl_FragCoord.xy; }', '1:33: cannot return vec2'],
  ['uniform samplerCube s;\nvec4 f() { return texture(s, vec2(0)); }', '2:19: texture does not take (samplerCube, vec2)'],
  ['uniform usampler2D s;\nvec4 f() { return texelFetch(s, ivec2(0), 0); }', '2:19: cannot return uvec4'],
  ['void main() { vec4 p = engineMatrix[0]; gl_Position = p.xyz; }', '1:53: cannot assign vec3 to vec4'],
  ['void main() { float x = 1; }', '1:25: cannot assign int to float'],
])('%j is refused', (text, expected) => {
  expect(errorOf(text).slice(0, expected.length)).toBe(expected);
});

test('the message holds the place, the cause and the line, with a mark under the place', () => {
  expect(() => compile({ path: 'water.glsl', text: 'float f() {\n\treturn depth; // \x1b[2J\n}' })).toThrow(
    'water.glsl:2:9: depth is not declared\n  \treturn depth; // \ufffd[2J\n  \t       ^',
  );
});

const repeat = (count: number, line: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join('\n');

// biome-ignore format: one case a line
test.each([
  ['size', ' '.repeat(2_000_001), 'the source passes the limit of 2,000,000 characters'],
  ['brackets', `int f() { return ${'('.repeat(50_000)}1; }`, 'nested past the limit of 500 levels'],
  ['blocks', `void f() ${'{'.repeat(50_000)}`, 'nested past the limit of 500 levels'],
  ['a chain of operators', `int f(int a) { return a${' + a'.repeat(50_000)}; }`, 'nested past the limit of 500 levels'],
  ['a chain of signs', `int f(int a) { return ${'- '.repeat(50_000)}a; }`, 'nested past the limit of 500 levels'],
  ['a chain of swizzles', `vec2 f(vec2 a) { return a${'.yx'.repeat(50_000)}; }`, 'nested past the limit of 500 levels'],
  ['brackets in #if', `#if ${'('.repeat(50_000)}\n#endif`, 'nested past the limit of 500 levels'],
  ['macros that double', `#define M0 1\n${repeat(60, (i) => `#define M${i + 1} M${i} M${i}`)}\nM60`, 'macros expand past the limit of 25'],
  ['macros that double nothing', `#define M0\n${repeat(60, (i) => `#define M${i + 1} M${i} M${i}`)}\nM60`, 'macros expand past the limit of 25'],
  ['arguments that double', `#define D(x) x x\n${'D('.repeat(60)}1${')'.repeat(60)}`, 'macros expand past the limit of 25'],
  ['macro calls', `#define D(x) x\n${'D('.repeat(600)}1${')'.repeat(600)}${' '.repeat(500_000)}`, 'macro calls are nested past the limit'],
  ['an array', 'void f() { float a[1000000000]; }', 'passes the limit of 16,384 scalars'],
  ['structs that double', `struct S0 { int a; };\n${repeat(30, (i) => `struct S${i + 1} { S${i} a, b; };`)}`, 'passes the limit of 16,384 scalars'],
  ['structs', `struct S0 { int a; };\n${repeat(99, (i) => `struct S${i + 1} { S${i} a; };`)}`, 'structs are nested past the limit'],
  ['copies', `void f(float a[16000], float b[16000]) { ${'a = b; '.repeat(9000)} }`, 'limit of 5,000,000 scalar steps'],
  ['calls', `void f0() {}\n${repeat(300, (i) => `void f${i + 1}() { f${i}(); }`)}`, 'calls are nested past the limit of 256'],
])('%s past the limit is refused', (_, text, reason) => {
  expect(errorOf(text)).toContain(reason);
});

// biome-ignore format: one case a line
test.each([
  ['void f() { gl_Position = gl_FragCoord; }', '1:26: gl_FragCoord works only in a fragment shader'],
  ['float f(float x) { return dFdx(x); }', '1:27: dFdx works only in a fragment shader'],
  ['void f(samplerCube s[2]) {}', '1:8: samplerCube[2] holds a sampler'],
  ['uniform sampler2D maps[2];\nvec4 f(int i) { return texture(maps[i], vec2(0)); }', '2:36: a sampler is picked at run time'],
  ['uniform vec3 lights[COUNT];\nvec3 f() { return lights[0]; }', '2:19: it uses lights, and COUNT is not declared. If your program defines it, add --define'],
  ['float f() { return gl_DepthRange.far; }', '1:20: gl_DepthRange exists only on the GPU'],
  ['void g();\nvoid f() { g(); }', '2:12: g is declared, and never defined'],
  ['void f() { discard; }', '1:12: discard works only in a fragment shader'],
  ['float g() { return fwidth(gl_FragCoord.x); }\nfloat f() { return g(); }', '1:20: fwidth needs the neighbouring fragments, so it runs only as a part of main'],
])('%j is listed with its reason, and the rest get twins', (text, expected) => {
  const { functions, skipped } = compile({ path: 'test.glsl', text: `${text}\nint pure() { return 1; }` });
  const found = skipped.filter(({ name }) => name === 'f').map(({ place, reason }) => `${place.line}:${place.column}: ${reason}`);
  expect(found.join().slice(0, expected.length)).toBe(expected);
  expect(functions.map(({ name }) => name)).toEqual(['pure']);
});
