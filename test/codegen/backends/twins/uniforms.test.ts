import { Color, Matrix3, Matrix4, Quaternion, ShaderMaterial, Vector2, Vector3, Vector4 } from 'three';
import { expect, test } from 'vitest';
import { emitTwins } from '../../../../codegen/backends/twins/index.js';
import { compile } from '../../../../codegen/lower/compile.js';
import { twinsOf } from '../../support.js';

const plain = (value: unknown) => (ArrayBuffer.isView(value) ? [...(value as Float32Array)] : value);

/** What a twin sees of a uniform. */
async function seen(type: string, value: unknown, declarations = '') {
  const { withUniforms } = await twinsOf(`${declarations}\nuniform ${type} u;\n${type} f() { return u; }`);
  return plain(withUniforms({ u: value }).f());
}

// biome-ignore format: one case a line
test.each([
  ['float', 0.1, Math.fround(0.1)],
  ['int', -2.5, -2],
  ['uint', 2 ** 32 - 1, 2 ** 32 - 1],
  ['bool', true, true],
  ['bool', 0, false],
  ['vec2', new Vector2(1, 2), [1, 2]],
  ['vec3', new Vector3(1, 2, 3), [1, 2, 3]],
  ['vec3', new Color(0.25, 0.5, 1), [0.25, 0.5, 1]],
  ['vec3', Float64Array.of(1, 2, 3), [1, 2, 3]],
  ['vec4', new Quaternion(1, 2, 3, 4), [1, 2, 3, 4]],
  ['bvec2', [true, false], [1, 0]],
  ['mat3', new Matrix3(1, 2, 3, 4, 5, 6, 7, 8, 9), [1, 4, 7, 2, 5, 8, 3, 6, 9]],
  ['mat2', [1, 2, 3, 4], [1, 2, 3, 4]],
  ['float[3]', [1, 2, 3], [1, 2, 3]],
  ['vec2[2]', [new Vector2(1, 2), [3, 4]], [1, 2, 3, 4]],
  ['vec2[2]', Float32Array.of(1, 2, 3, 4, 5, 6), [1, 2, 3, 4]],
  ['vec2[2]', [1, 2], [1, 2, 0, 0]],
])('a uniform %s may be %j, bare or in { value }', async (type, value, expected) => {
  expect([await seen(type, value), await seen(type, { value })]).toEqual([expected, expected]);
});

test('a struct is an object, also if it has a field called value', async () => {
  const light = { value: 2, at: new Vector2(3, 4) };
  const declaration = 'struct Light { float value; vec2 at; };';
  const expected = { value: 2, at: Float32Array.of(3, 4) };
  expect(await seen('Light', light, declaration)).toEqual(expected);
  expect(await seen('Light', { value: light }, declaration)).toEqual(expected);
  expect(await seen('Light[1]', { value: [light] }, declaration)).toEqual([expected]);
});

// biome-ignore format: one case a line
test.each([
  ['float', undefined, 'uniform float u is missing. Give it a number.'],
  ['float', { value: null }, 'uniform float u is missing.'],
  ['float', new Vector2(), 'uniform float u needs a number, and got a vector object'],
  ['vec2', 1, 'uniform vec2 u needs an array of 2 numbers, or { x, y }, and got 1.'],
  ['vec3', [1, 2], 'and got an array of 2.'],
  ['vec4', new Vector3(), 'uniform vec4 u needs an array of 4 numbers, or { x, y, z, w }'],
  ['mat3', new Matrix4(), 'uniform mat3 u needs an array of 9 numbers, or a matrix with as many .elements, and got an array of 16.'],
  ['vec2[2]', [new Vector2()], 'uniform vec2[2] u needs an array of 2 items'],
  ['vec2[2]', [1, 2, 3], 'or one flat array of their numbers, and got an array of 3.'],
  ['S', { x: 1 }, 'uniform S u: field y is missing.'],
])('a uniform %s that is %j throws, by name', async (type, value, message) => {
  const error = await seen(type, value, 'struct S { float x, y; };').catch((thrown) => thrown);
  expect(error).toBeInstanceOf(TypeError);
  expect(error.message).toContain(message);
});

const TIDE = `
uniform float time, unused;
uniform vec2 wind;
float twice(float x) { return 2.0 * x; }
float tide() { return twice(time); }
float drift(float x) { return x + wind.x * tide(); }`;

test("a material's uniforms stay live, and each binding keeps to its own", async () => {
  const { withUniforms } = await twinsOf(TIDE);
  const { uniforms } = new ShaderMaterial({ uniforms: { time: { value: 1 }, wind: { value: new Vector2(3, 0) } } });
  const [live, other] = [withUniforms(uniforms), withUniforms({ time: 0, wind: [0, 0] })];
  expect([live.drift(1), other.drift(1)]).toEqual([7, 1]);
  uniforms.time.value = 2;
  uniforms.wind.value.x = 5;
  expect(live.drift(1)).toBe(21);
  uniforms.time = { value: 3 };
  expect(live.tide()).toBe(6);
});

test('a call needs only the uniforms that it reads, and a function that reads none is exported too', async () => {
  const twins = await twinsOf(TIDE);
  const { twice, tide, drift } = twins.withUniforms({ time: 4 });
  expect(Object.keys(twins).sort()).toEqual(['twice', 'withUniforms']);
  expect([twice(1), tide()]).toEqual([2, 8]);
  expect(() => drift(0)).toThrow('uniform vec2 wind is missing');
});

test("a block's members are given by their own names or under the block's", async () => {
  const { withUniforms } = await twinsOf(`
    layout(std140) uniform Frame { float time; layout(row_major) mat2 turn; };
    uniform Sea { float level; } sea;
    float f() { return time + sea.level; }`);
  expect(withUniforms({ time: 1, sea: { level: 2 } }).f()).toBe(3);
  expect(withUniforms({ Frame: { time: 1 }, Sea: { value: { level: 4 } } }).f()).toBe(5);
});

test('of a large array, only the items that a call uses are read, and afresh on each call', async () => {
  const { withUniforms } = await twinsOf('uniform vec4 bones[100];\nvec4 f(int i) { return bones[i] + bones[99]; }');
  const bones = Array.from({ length: 100 }, (_, i) => (i === 50 ? 'never read' : new Vector4(i, 0, 0, 1)));
  const { f } = withUniforms({ bones });
  expect(plain(f(7))).toEqual([106, 0, 0, 2]);
  bones[7] = new Vector4(1, 2, 3, 4);
  expect(plain(f(7))).toEqual([100, 2, 3, 5]);
  expect(plain(withUniforms({ bones: Float32Array.of(0, 0, 0, 0, 1, 2, 3, 4) }).f(1))).toEqual([1, 2, 3, 4]);
});

test('a sampler inside an array or a struct is found there', async () => {
  const { withUniforms } = await twinsOf(`
    struct Layer { sampler2D map; float gain; };
    uniform Layer layers[2];
    uniform sampler2D maps[2];
    float at(sampler2D s) { return texture(s, vec2(0.5)).r; }
    float f() { return layers[1].gain * at(layers[1].map) + at(maps[1]); }`);
  const flat = (value: number) => ({ width: 1, height: 1, levels: [[value]] });
  const layers = [{ gain: 0 }, { gain: 10, map: flat(2) }];
  expect(withUniforms({ layers, maps: { value: [null, flat(3)] } }).f()).toBe(23);
});

// biome-ignore format: one case a line
test.each([
  ['callees share a global', 'int n = 5; int next() { return n++; } int f() { return next() * 100 + next() * 10 + n; }', 567],
  ['an operand is read before a call to its right assigns it', 'int n = 1; int bump() { n += 10; return 0; } int f() { return n + bump(); }', 1],
  ['so too if the callee is defined later', 'int n = 1; int bump(); int f() { return n + bump(); } int bump() { n += 10; return 0; }', 1],
  ['a call that only assigns is kept', 'int n; void set() { n = 4; } int f() { set(); return n; }', 4],
  ['a call that is not reached assigns nothing', 'int n = 1; bool set() { n = 4; return true; } int f() { bool b = n > 1 && set(); return n; }', 1],
  ['an argument is a copy', 'int n = 1; int g(int x) { n = 7; return x; } int f() { return g(n); }', 1],
  ['an out argument is written last', 'int n; void g(out int x) { x = 2; n = 7; } int f() { g(n); return n; }', 2],
  ['an initializer may read a uniform', 'uniform int u; int a = u + 1; int b = a * 2; int f() { a = 0; return b; }', 8],
  ['a global array is indexed at run time', 'uniform int u; int a[8]; void add() { a[u] += 2; } int f() { add(); add(); return a[3]; }', 4],
])('%s, and each call starts afresh', async (_, text, expected) => {
  for (const flatten of [false, true]) {
    const { f } = (await twinsOf(text, { flatten })).withUniforms({ u: 3 });
    expect([f(), f()]).toEqual([expected, expected]);
  }
});

test('a function that reads a global which only others set gets a warning', () => {
  const text = 'float now;\nfloat f() { return now; }\nfloat g() { now = 1.0; return f(); }';
  expect(compile({ path: 'test.glsl', text }).warnings).toMatchObject([
    {
      place: { line: 2 },
      message: expect.stringContaining('f reads the global now, which only other functions assign'),
    },
  ]);
});

const VERTEX = `
uniform mat4 model;
in vec4 position;
in float lift;
out vec2 ground;
flat out int id;
vec4 lifted(float by) { ground = position.xz; return position + vec4(0.0, lift * by, 0.0, 0.0); }
void main() {
  id = gl_InstanceID;
  gl_Position = model * lifted(2.0);
}`;

test("a vertex shader's main takes its attributes and returns its outputs", async () => {
  const { main, lifted } = (await twinsOf(VERTEX)).withUniforms({ model: new Matrix4().makeTranslation(10, 0, 0) });
  const outputs = main({ position: new Vector3(1, 2, 3), lift: 0.5, gl_InstanceID: 7 });
  expect(outputs).toEqual({ gl_Position: Float32Array.of(11, 3, 3, 1), ground: Float32Array.of(1, 3), id: 7 });
  expect(main({ position: [0, 0, 0, 0], lift: 0, gl_InstanceID: 0 }, outputs)).toBe(outputs);
  expect(plain(outputs.gl_Position)).toEqual([0, 0, 0, 0]);
  expect(lifted(4, { position: [1, 2, 3], lift: 1 }, [])).toEqual([1, 6, 3, 1]);
  expect(() => main({ position: [0, 0, 0], gl_InstanceID: 0 })).toThrow('attribute float lift is missing');
});

// biome-ignore format: one case a line
test.each([
  ['varying vec4 colour;\nvoid main() { colour = vec4(1); }', "it is the shader's entry point, and sets no gl_Position"],
  ['void main() { gl_Position = projectionMatrix[0]; }', 'projectionMatrix is not declared. If it is the one that three.js declares, add --host three'],
])('the main of %j has no twin', (text, reason) => {
  expect(compile({ path: 'test.glsl', text }).skipped).toMatchObject([{ name: 'main', reason: expect.stringContaining(reason) }]);
});

test("the IR takes a function's state after its parameters, with the tags above each declaration", () => {
  const text = `// @range lift 0 1\nuniform Wind {\n/** @range speed 0 9 */\nfloat speed; };\n${VERTEX.replace('2.0', 'speed')}`;
  const main = compile({ path: 'test.glsl', text }).functions[1];
  expect(main.ir.signature.parameters.map(({ direction, storage, name }) => `${direction} ${storage} ${name}`)).toEqual(
    [
      'in uniform speed',
      'in uniform model',
      'in input position',
      'in input lift',
      'out output ground',
      'out output id',
      'in input gl_InstanceID',
      'out output gl_Position',
    ],
  );
  expect(main.state[0].header.tags.map((tag) => tag.text)).toEqual(['speed 0 9', 'lift 0 1']);
});

test('overloads that read uniforms are picked among all of that name', async () => {
  const twins = await twinsOf('uniform float u; float f(float x) { return x; } float f(vec2 v) { return u * v.y; }');
  const { f } = twins.withUniforms({ u: 3 });
  expect([twins.f(2), f(2), f([1, 2])]).toEqual([2, 2, 6]);
});

test("the GLSL may use the names of the module's own variables", async () => {
  const twins = await twinsOf(
    'uniform float given; float withUniforms(float values) { return given + values; } float bound() { return 1.0; }',
  );
  const bound = twins.withUniforms_2({ given: 2 });
  expect([bound.withUniforms(1), bound.bound()]).toEqual([3, 1]);
});

test('a chain of functions, each with a uniform of its own, makes code in proportion to its length', async () => {
  const chain = (length: number) =>
    Array.from(
      { length },
      (_, i) => `uniform int u${i}; int f${i}() { return u${i} + ${i ? `f${i - 1}()` : 0}; }`,
    ).join('\n');
  const size = (length: number) =>
    emitTwins(compile({ path: 'test.glsl', text: chain(length) }).functions, { precision: 32, language: 'js' }).length;
  expect(size(200)).toBeLessThan(2.1 * size(100));
  const values = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`u${i}`, i]));
  expect((await twinsOf(chain(20))).withUniforms(values).f19()).toBe(190);
});

const WAVES = `
uniform float time;
uniform vec2 waves[3];
float wave(vec2 w, float x) { float k = 6.0 / w.y; k *= 0.5; if (x > 5.0) k = x; return w.x / k * sin(k * x - sqrt(9.8 * k) * time); }
float height(float x) {
  float sum = atan(time, -1.0) + cos(time);
  for (int i = 0; i < 3; i++) sum += wave(waves[i], x) * sqrt(waves[i].y / 3.0);
  float gain = exp(time);
  for (float step = 0.0; step < x; step++) { sum += sqrt(gain); gain *= 0.5; }
  return sum;
}`;

test('work that depends only on uniforms is kept, and done again when one changes', async () => {
  const codeOf = (text: string) =>
    emitTwins(compile({ path: 'test.glsl', text }).functions, { precision: 32, language: 'js' });
  expect(codeOf(WAVES)).toContain('height$prepare()');
  const { withUniforms } = await twinsOf(WAVES);
  // The same function with arguments in place of uniforms has nothing to keep.
  const { height: expected } = await twinsOf(
    WAVES.replace(/uniform.*/g, '')
      .replace('vec2 w, float x', 'vec2 w, float x, float time')
      .replace('waves[i], x', 'waves[i], x, time')
      .replace('height(float x', 'height(float x, float time, vec2 waves[3]'),
  );
  const [calm, rough] = [
    { time: 0, waves: [1, 2, 3, 4, 5, 6] },
    { time: 7, waves: [6, 5, 4, 3, 2, 1] },
  ];
  const changes = [() => {}, () => Object.assign(calm, { time: -0 }), () => calm.waves[5]++, () => calm.time++];
  for (const [step, change] of changes.entries()) {
    change();
    for (const values of step === 3 ? [calm, rough, calm] : [calm]) {
      for (const x of [1, 6]) expect(withUniforms(values).height(x)).toBe(expected(x, values.time, values.waves));
    }
  }
});
