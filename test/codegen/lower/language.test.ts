import { describe, expect, test } from 'vitest';
import { resultOf } from '../support.js';

function cases(topic: string, rows: [string, string, unknown][]) {
  describe(topic, () => test.each(rows)('%s', async (_, text, value) => expect(await resultOf(text)).toEqual(value)));
}

// biome-ignore format: one case a line
cases('preprocessor', [
  ['object and function macros', '#define N 3\n#define SQ(x) ((x) * (x))\nint f() { return SQ(N + 1); }', 16],
  ['a macro inside its own arguments', '#define D(x) (2 * x)\nint f() { return D(D(D(1))); }', 8],
  ['a macro does not expand inside itself', 'const int a = 5;\n#define a (a + 1)\n#define ID(x) x\nint f() { return ID(a); }', 6],
  ['a macro that names a function macro', '#define D(x) (2 * x)\n#define E D\nint f() { return E(4); }', 8],
  ['a function macro with no brackets is a plain name', '#define g(x) 1\nint f() { int g = 7; return g; }', 7],
  ['arguments hold commas in brackets, and span lines', '#define Y(v) v.y\nint f() { return Y(\nivec2(1,\n2)); }', 2],
  ['a space before the bracket makes an object macro', '#define A (1) + 2\nint f() { return A * 2; }', 5],
  ['#elif chains', '#define V 2\n#if V == 1\n#error\n#elif V == 2 && !defined(W)\nint f() { return 2; }\n#elif 1\n#error\n#else\n#error\n#endif', 2],
  ['a dead branch may hold anything', "#if 0\nit's $ 1x\n#if nonsense(\n#else\n#error\n#endif\n#bad\n#endif\nint f() { return 1; }", 1],
  ['defined guards an unknown name', '#if defined Q && Q > 1\n#error\n#endif\nint f() { return 1; }', 1],
  ['#undef', '#define A 1\n#undef A\n#ifndef A\n#define A 2\n#endif\nint f() { return A; }', 2],
  ['the same definition twice', '#define A 1 + 1\n#define A  1 +  1\nint f() { return A; }', 2],
  ['predefined macros and #line', '#version 300 es\n#line 40 7\nivec4 f() { return ivec4(__LINE__, __FILE__, __VERSION__, GL_ES); }', [40, 7, 300, 1]],
  ['a continued line, even inside a name or a comment', 'int f() { int ab = 1; // c \\\nab = 2;\nreturn a\\\nb; }', 1],
  ['a comment inside a directive', '#define A /* one\ntwo */ 3 // x\nint f() { return A; }', 3],
]);

// biome-ignore format: one case a line
cases('integers', [
  ['int wraps', 'int f() { int a = 2147483647; return a + 1; }', -2147483648],
  ['uint wraps', 'uint f() { uint a = 0u; return a - 1u; }', 4294967295],
  ['a product keeps its low 32 bits', 'uint f() { uint a = 0xFFFFFFFFu; a++; a--; return a * 747796405u; }', 4294967296 - 747796405],
  ['division truncates', 'ivec2 f() { return ivec2(7, -7) / 2; }', [3, -3]],
  ['shifts follow the sign', 'ivec2 f() { return ivec2(-8 >> 1, int(0x80000000u >> 31)); }', [-4, 1]],
  ['a shift mixes kinds', 'uvec2 f() { return uvec2(1, 3) << ivec2(31, 1); }', [2147483648, 6]],
  ['octal, hex and the lowest int', 'ivec4 f() { return ivec4(010, 0x1e+1, 0xFFFFFFFF, -2147483648); }', [8, 31, -1, -2147483648]],
  ['unsigned comparison and negation', 'bvec2 f() { return bvec2(0x80000000u > 1u, -1u == ~0u); }', [1, 1]],
]);

// biome-ignore format: one case a line
cases('constructors and conversions', [
  ['float to int truncates', 'ivec2 f() { return ivec2(vec2(1.9, -1.9)); }', [1, -1]],
  ['int to uint keeps the bits', 'uint f() { return uint(-1); }', 4294967295],
  ['int to float rounds', 'float f() { return float(16777217); }', 16777216],
  ['to and from bool', 'vec3 f() { return vec3(bvec3(0.0, -2, 5u)); }', [0, 1, 1]],
  ['a scalar from a vector', 'float f() { return float(vec3(4, 5, 6)); }', 4],
  ['mixed parts, the last cut short', 'vec4 f() { return vec4(1, true, vec3(3, 4, 5)); }', [1, 1, 3, 4]],
  ['a diagonal', 'mat2x3 f() { return mat2x3(2); }', [2, 0, 0, 0, 2, 0]],
  ['a larger matrix takes the identity', 'mat3 f() { return mat3(mat2(1, 2, 3, 4)); }', [1, 2, 0, 3, 4, 0, 0, 0, 1]],
  ['a smaller matrix takes the corner', 'mat2 f() { return mat2(mat3(1, 2, 3, 4, 5, 6, 7, 8, 9)); }', [1, 2, 4, 5]],
  ['a vector from a matrix', 'vec4 f() { return vec4(mat2(1, 2, 3, 4)); }', [1, 2, 3, 4]],
  ['float literals', 'vec4 f() { return vec4(1., .5, 2e1, 1.5E-1f * 0.0 + 3.F); }', [1, 0.5, 20, 3]],
]);

// biome-ignore format: one case a line
cases('vectors and matrices', [
  ['a swap by swizzle', 'vec3 f() { vec3 v = vec3(1, 2, 3); v.xy = v.yx; return v; }', [2, 1, 3]],
  ['a swizzle of a swizzle as target', 'vec4 f() { vec4 v = vec4(0); v.wzy.xz += vec2(1, 2); return v.rgba; }', [0, 2, 0, 1]],
  ['a vector scaled by its own part', 'vec2 f() { vec2 v = vec2(2, 3); v *= v.x; return v; }', [4, 6]],
  ['matrix times column', 'vec3 f() { return mat2x3(1, 2, 3, 4, 5, 6) * vec2(1, 10); }', [41, 52, 63]],
  ['row times matrix', 'vec2 f() { return vec3(1, 10, 100) * mat2x3(1, 2, 3, 4, 5, 6); }', [321, 654]],
  ['a matrix times itself in place', 'mat2 f() { mat2 m = mat2(1, 2, 3, 4); m *= m; return m; }', [7, 10, 15, 22]],
  ['run-time indices', 'mat2 f() { mat2 m = mat2(0); for (int i = 0; i < 40; i++) m[i & 1][1 - (i & 1)] += float(i); return m; }', [0, 380, 400, 0]],
  ['a run-time index of a swizzle', 'vec3 f() { vec3 v = vec3(0); int i = 0; while (i < 2) v.zyx[i++] = 5.0; return v; }', [0, 5, 5]],
  ['equality of whole values', 'bvec2 f() { return bvec2(vec2(1, 2) == vec2(1, 3), mat2(1) != mat2(1, 0, 0, 2)); }', [0, 1]],
]);

// biome-ignore format: one case a line
cases('structs and arrays', [
  ['assignment copies', 'struct S { vec2 p; int n[2]; };\nivec2 f() { S a = S(vec2(1), int[](2, 3)); S b = a; b.n[1] = 9; return ivec2(a.n[1], b.n[1]); }', [3, 9]],
  ['an argument is a copy', 'int g(int a[2]) { a[0] = 9; return a[0]; }\nint f() { int[] a = int[2](1, 2); return g(a) + a[0]; }', 10],
  ['two results of one function', 'int[2] g(int x) { return int[](x, -x); }\nint h(int a[2], int b[2]) { return a[0] * 10 + b[0]; }\nint f() { return h(g(1), g(2)); }', 12],
  ['an array of structs at run-time indices', 'struct S { bool on; float w[3]; };\nfloat f() { S s[2]; int i = 0; while (i < 6) { s[i / 3].on = i > 2; s[i / 3].w[i % 3] = float(i); i++; } return s[1].on && !s[0].on ? s[i - 5].w[i - 4] : -1.0; }', 5],
  ['an array rebuilt from itself', 'int[2] f() { int a[2]; int i = 0; while (i < 2) { a[i] = i; i++; } a = int[](a[1], a[0]); return a; }', [1, 0]],
  ['equality', 'struct S { int a[2]; };\nbool f() { return S(int[](1, 2)) == S(int[](1, 2)) && int[](1) != int[](2); }', true],
  ['length', 'const int N = 2 * 2;\nint f() { float a[N + 1]; vec2 b[a.length() * 2]; return b.length(); }', 10],
  ['a constant table', 'const int T[] = int[](5, 6, 7);\nint f() { int s = 0, i = 3; while (i-- > 0) s = s * 10 + T[i]; return s; }', 765],
  ['an index outside is clamped', 'ivec2 f() { int a[2] = int[](4, 5); int i = 0; while (i < 9) i++; return ivec2(a[i], a[-i]); }', [5, 4]],
  ['a large array', 'int f() { int a[100]; for (int i = 0; i < 100; i++) a[i] = i; return a[42]; }', 42],
  ['a local struct with no name', 'int f() { struct { int x; } s; s.x = 3; return s.x; }', 3],
]);

// biome-ignore format: one case a line
cases('functions and scopes', [
  ['overloads', 'int g(int x) { return 1; } int g(float x) { return 2; } int g(uvec2 x) { return 3; }\nivec3 f() { return ivec3(g(0), g(0.0), g(uvec2(0))); }', [1, 2, 3]],
  ['a declaration of nothing', 'int f() { int; return 1; }', 1],
  ['a prototype', 'int g(int);\nint f(void) { return g(1); }\nint g(int x) { return x + 1; }', 2],
  ['an initializer sees the outer name', 'int f() { int x = 1; { int x = x + 1; x++; if (x != 3) return -1; } return x; }', 1],
  ['a variable hides a built-in', 'float f() { float length = length(vec2(3, 4)); return length; }', 5],
  ['out is copied at the end', 'void g(out int a, int b) { a = 1; a += b; }\nint f() { int x = 5; g(x, x); return x; }', 6],
  ['inout through swizzles', 'void swap(inout float a, inout float b) { float t = a; a = b; b = t; }\nvec2 f() { vec2 v = vec2(1, 2); swap(v.x, v.y); return v; }', [2, 1]],
  ['out on an early return', 'bool g(out vec2 v) { v = vec2(1); for (;;) { if (v.x > 2.0) return true; v.x++; } }\nvec3 f() { vec2 v; bool b = g(v); return vec3(v, b); }', [3, 1, 1]],
  ['constants from constants', 'const float A = 1.0 / 3.0, B = A * 3.0; const vec2 C = vec2(B, sqrt(4.0));\nvec2 f() { float a[int(C.y)]; return C * float(a.length()); }', [2, 4]],
  ['a global that nothing assigns', 'float scale = 2.0;\nfloat f() { return scale; }', 2],
  ['words of JavaScript', 'int delete(int new, int var) { int function = new - var, Math = 1, fround = 2, undefined = 3, arguments = 4; return function * Math * fround * undefined * arguments; }\nint f() { return delete(3, 1); }', 48],
  ['names like those of the twin', 'vec2 g(vec2 p, float p_x, float dst, float t) { return p + p_x + dst + t; }\nvec2 f() { return g(vec2(1, 2), 10.0, 100.0, 1000.0); }', [1111, 1112]],
]);

// biome-ignore format: one case a line
cases('control flow and order', [
  ['continue runs the step', 'int f() { int s = 0; for (int i = 0; i < 5; i++) { if (i == 2) continue; if (i == 4) break; s += i; } return s; }', 4],
  ['continue in do runs the test', 'int f() { int i = 0; do { i++; continue; } while (i < 3); return i; }', 3],
  ['a declaration as condition', 'int f() { int i = 0; while (bool more = i < 3) i += int(more); return i; }', 3],
  ['a counter changed in the body', 'int f() { int n = 0; for (int i = 0; i < 6; i++) { i++; n++; } return n; }', 3],
  ['fall-through, with default in the middle', 'int g(int x) { int r = 0; switch (x) { case 0: r += 1; default: r += 10; case 1: case 2: r += 100; break; case 3: r = 7; } return r; }\nivec4 f() { return ivec4(g(0), g(2), g(3), g(9)); }', [111, 100, 7, 110]],
  ['continue and break inside a switch', 'int f() { int s = 0; for (int i = 0; i < 3; i++) { switch (i) { case 0: continue; case 1: break; } s++; } return s; }', 2],
  ['a variable declared in an earlier case', 'int f() { switch (1) { case 0: int x = 4; case 1: x = 5; return x; } return 0; }', 5],
  ['a selector that an arm changes', 'int f() { int x = 0, r = 0; switch (x) { case 0: x = 1; if (x == 1) break; case 1: r = 9; } return r; }', 0],
  ['short circuits', 'int f() { int n = 0; bool b = n > 0 && ++n > 0; b = n == 0 || ++n > 0; b = true ^^ ++n > 0; return n; }', 1],
  ['one arm of a ternary', 'ivec2 f() { ivec2 v = ivec2(0); v.x == 0 ? v.x++ : v.y++; return v; }', [1, 0]],
  ['arguments from left to right', 'ivec3 f() { int i = 1; return ivec3(i, i++, ++i); }', [1, 1, 3]],
  ['the target before the value', 'int[3] f() { int a[3] = int[](0, 0, 0), i = 0; a[i++] = i++ + 5; a[i] += i; return a; }', [6, 0, 2]],
  ['an index evaluated once', 'ivec3 f() { ivec3 v = ivec3(0); int i = 0; v[i++] += 4; v.z = i; return v; }', [4, 0, 1]],
  ['inout beside a copy of the same variable', 'int g(inout int a, int b) { a += 5; return b; }\nint f() { int x = 1; int y = g(x, x); return 10 * x + y; }', 61],
  ['inout of a global that the callee reads', 'int x = 1;\nint g(inout int a) { a = 5; return x; }\nint f() { int y = g(x); return 10 * x + y; }', 51],
  ['inout beside an argument that assigns it', 'int g(inout int a, int b) { return 10 * a + b; }\nint f() { int x = 1; int y = g(x, ++x); return 100 * x + y; }', 112],
  ['inout twice, each with its own copy', 'int g(inout int a, inout int b) { a = 5; int seen = b; b = 5; return seen; }\nint f() { int x = 1; return g(x, x); }', 1],
  ['an out argument after its own read', 'int g(inout int x) { return ++x; }\nint f() { int x = 1; return x * 10 + g(x); }', 12],
  ['comma and chained assignment', 'int f() { int a, b; a = b = 2; return (a++, a + b); }', 5],
  ['precedence', 'int f() { return 1 + 2 * 3 << 1 | 1 ^ 3 & 2; }', 15],
]);

// biome-ignore format: one case a line
cases('built-ins', [
  ['mod takes the sign of the divisor', 'vec2 f() { return mod(vec2(-1, 5), vec2(3, -3)); }', [2, -1]],
  ['fract and modf of a negative', 'vec3 f() { float w; float p = modf(-1.25, w); return vec3(fract(-1.25), p, w); }', [0.75, -0.25, -1]],
  ['roundEven', 'vec4 f() { return roundEven(vec4(1.5, 2.5, -2.5, -3.5)); }', [2, 2, -2, -4]],
  ['step at the edge', 'vec2 f() { return step(1.0, vec2(1, 0.5)); }', [1, 0]],
  ['total reflection', 'vec2 f() { return refract(vec2(1, 0), vec2(0, 1), 2.0); }', [0, 0]],
  ['half floats', 'uvec3 f() { return uvec3(packHalf2x16(vec2(1, -2)), packHalf2x16(vec2(65504, 1e9)), packHalf2x16(vec2(6e-8, 0.99999))); }', [0xc0003c00, 0x7c007bff, 0x3c000001]],
  ['normalised integers', 'uvec2 f() { return uvec2(packSnorm2x16(vec2(-1, 9)), packUnorm2x16(vec2(0, 1))); }', [0x7fff8001, 0xffff0000]],
  ['infinity and NaN by their bits', 'bvec2 f() { return bvec2(isinf(uintBitsToFloat(0x7F800000u)), isnan(intBitsToFloat(-1))); }', [1, 1]],
  ['inverse', 'mat2 f() { return inverse(mat2(1, 2, 3, 4)); }', [-2, 1, 1.5, -0.5]],
  ['outerProduct', 'mat3x2 f() { return outerProduct(vec2(1, 2), vec3(1, 10, 100)); }', [1, 2, 10, 20, 100, 200]],
]);
