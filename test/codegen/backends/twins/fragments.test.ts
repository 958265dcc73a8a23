import { describe, expect, test } from 'vitest';
import { generateTwin, generateWgsl } from '../../../../codegen/backends/generate.js';
import { importText } from '../../support.js';

const ES3 = '#version 300 es\nprecision highp float;\n';

const generate = (source: string, options = {}) => generateTwin('a.frag', { source, language: 'js', ...options });

async function twinOf(source: string, uniforms = {}, options = {}) {
  return (await importText(generate(source, options).code)).withUniforms(uniforms);
}

/** One channel of every pixel. */
const channel = ({ data }: { data: Float32Array }, which = 0) => [...data].filter((_, i) => i % 4 === which);

/** The red channel of an image whose main has these statements. `p` is the pixel's column and row. */
async function reds(width: number, height: number, statements: string, functions = '') {
  const main = `void main() { vec2 p = floor(gl_FragCoord.xy); float r = 0.0; ${statements} colour = vec4(r); }`;
  return channel((await twinOf(`${ES3}out vec4 colour; ${functions} ${main}`)).renderImage(width, height));
}

describe('main', () => {
  test('takes varyings and built-in inputs, in GLSL ES 1.00', async () => {
    const { main } = await twinOf(
      `#extension GL_OES_standard_derivatives : enable
      precision mediump float; uniform float time; varying vec2 vUv;
      void main() { gl_FragColor = vec4(vUv.x * time, gl_FragCoord.y, gl_FrontFacing, gl_PointCoord.y); }`,
      { time: 2 },
    );
    const inputs = { vUv: [0.25, 0], gl_FragCoord: [8.5, 4.5, 0, 1], gl_FrontFacing: true, gl_PointCoord: [0, 0.75] };
    expect(main(inputs)).toEqual({ gl_FragColor: Float32Array.of(0.5, 4.5, 1, 0.75) });
    expect(() => main({ ...inputs, vUv: undefined })).toThrow('varying vec2 vUv is missing');
  });

  test('gives several outputs and the depth, and the image shows location 0', async () => {
    const { main, renderImage } = await twinOf(`${ES3}flat in int id;
      layout(location = 1) out uvec2 ids; layout(location = 0) out vec2 colour;
      void main() { gl_FragDepth = 0.25; ids = uvec2(id, 7); colour = vec2(id, 0.5); }`);
    expect(main({ id: 3 })).toEqual({ ids: Uint32Array.of(3, 7), colour: Float32Array.of(3, 0.5), gl_FragDepth: 0.25 });
    expect([...renderImage(1, 1, { id: 3 }).data]).toEqual([3, 0.5, 0, 1]);
  });

  test('gives as much of gl_FragData as it writes', async () => {
    const { main, renderImage } = await twinOf('void main() { gl_FragData[1] = vec4(2); gl_FragData[0] = vec4(1); }');
    expect([...main().gl_FragData]).toEqual([1, 1, 1, 1, 2, 2, 2, 2]);
    expect([...renderImage(1, 1).data]).toEqual([1, 1, 1, 1]);
  });

  test('gives null once a function that it calls discards, and runs nothing after that', async () => {
    const source = `varying float x;
      float positive(float y) { if (y <= 0.0) discard; return y; }
      float steps(float y) { float n = 0.0, step = positive(y); for (float s = 0.0; s < 1.0; s += step) n++; return n; }
      void main() { gl_FragColor = vec4(steps(x)); }`;
    const { main } = await twinOf(source);
    expect([main({ x: 0 }), main({ x: 0.25 }).gl_FragColor[0]]).toEqual([null, 4]);
    expect(generate(source).skipped.map(({ name, reason }) => `${name}: ${reason}`)).toEqual([
      'positive: it may discard the fragment, so it runs only as a part of main',
      'steps: it may discard the fragment, so it runs only as a part of main',
    ]);
  });

  test('alone, throws where it comes to a derivative, and names renderImage', async () => {
    const { main } = await twinOf('varying float x; void main() { gl_FragColor = vec4(x > 0.0 ? fwidth(x) : 1.0); }');
    expect(main({ x: 0 }).gl_FragColor[0]).toBe(1);
    expect(() => main({ x: 1 })).toThrow('renderImage');
  });

  test('is added to a Shadertoy shader', async () => {
    const source = 'void mainImage(out vec4 c, in vec2 p) { c = vec4(p / iResolution.xy, 0, 1); }';
    const { renderImage } = await twinOf(source, { iResolution: [2, 1, 1] }, { host: 'shadertoy' });
    expect(channel(renderImage(2, 1))).toEqual([0.25, 0.75]);
  });

  test('has one output for gl_FragColor and pc_fragColor in three.js', async () => {
    const { main } = await twinOf(
      'void main() { gl_FragColor = vec4(1); pc_fragColor.x = 2.0; }',
      {},
      { host: 'three' },
    );
    expect(main()).toEqual({ gl_FragColor: Float32Array.of(2, 1, 1, 1) });
  });

  test('has no WGSL form, which is said', () => {
    const { functions, skipped } = generateWgsl('a.frag', {
      source: 'float f() { return 1.0; } void main() { discard; }',
    });
    expect([functions, skipped.map(({ name }) => name)]).toEqual([['f'], ['main']]);
  });
});

test('a void function gives the outputs that it assigns, and any other is warned of', async () => {
  const source = `${ES3}out vec4 colour; void paint(float x) { colour = vec4(x); } float both() { paint(1.0); return 2.0; }`;
  expect((await twinOf(source)).paint(3)).toEqual({ colour: Float32Array.of(3, 3, 3, 3) });
  expect(generate(source).warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/^both assigns the output colour/),
  ]);
});

describe('renderImage', () => {
  test('has rows from the bottom, and takes a varying as a constant, a function or the centre', async () => {
    const { renderImage } = await twinOf(`varying vec2 vUv; varying vec3 vNormal; varying float vFog;
      void main() { gl_FragColor = vec4(vUv.y, vNormal.x, vFog, gl_FragCoord.z); }`);
    const image = renderImage(1, 2, { vNormal: (u: number, v: number) => [u + v, 0, 0], vFog: 9 });
    expect(image).toEqual({ width: 1, height: 2, data: Float32Array.of(0.25, 0.75, 9, 0.5, 0.75, 1.25, 9, 0.5) });
    expect(() => renderImage(1, 1, { vFog: 1 })).toThrow('varying vec3 vNormal is missing');
    expect(() => renderImage(0.5, 1)).toThrow('whole numbers above 0, and got 0.5 and 1');
  });

  test('takes differences within each quad, also at the edge of an odd size', async () => {
    expect(await reds(3, 1, 'r = dFdx(p.x * p.x);')).toEqual([1, 1, 5]);
    expect(await reds(2, 2, 'r = dFdy(p.y * (p.x + 1.0));')).toEqual([1, 2, 1, 2]);
    expect(await reds(1, 1, 'r = fwidth(3.0 * p.x - 4.0 * p.y);')).toEqual([7]);
  });

  test('takes another name if the shader has a function of that name, and says so', async () => {
    const source = 'float renderImage() { return 3.0; } void main() { gl_FragColor = vec4(renderImage()); }';
    const twins = await twinOf(source);
    expect([twins.renderImage(), channel(twins.renderImage_2(1, 1))]).toEqual([3, [3]]);
    expect(generate(source).warnings[0].message).toContain('renderImage_2');
  });

  test('takes a derivative of a derivative', async () => {
    expect(await reds(2, 2, 'r = dFdy(dFdx(5.0 * p.x * p.y));')).toEqual([5, 5, 5, 5]);
  });

  test('matches calls and trips of loops, after some pixels have taken more of them', async () => {
    const slope = 'float slope(float x) { return dFdx(x); }';
    expect(await reds(2, 1, 'if (p.x > 0.0) r = 0.0 * slope(9.0); r += slope(3.0 * p.x);', slope)).toEqual([3, 3]);
    const loops =
      'for (int i = 1; i < 3; i++) for (float j = 0.0; j <= p.x; j++) r += (1.0 - j) * slope(p.x * float(i) + j);';
    expect(await reds(2, 1, loops, slope)).toEqual([3, 3]);
  });

  test('leaves a discarded pixel 0, and its neighbours still have their derivatives', async () => {
    expect(await reds(2, 2, 'if (p.x > 0.0) discard; r = dFdx(3.0 * p.x);')).toEqual([3, 0, 3, 0]);
    expect(await reds(2, 1, 'r = dFdx(p.x); while (p.x > 0.0) if (r > 0.0) discard;')).toEqual([1, 0]);
  });

  test('does not let a discarded pixel into a loop that the discard guards', async () => {
    const steps = 'float steps(float step) { float n = 0.0; for (float s = 0.0; s < 2.0; s += step) n++; return n; }';
    expect(await reds(2, 1, 'r = dFdx(p.x); if (p.x == 0.0) discard; r += steps(p.x);', steps)).toEqual([0, 3]);
  });

  test('ends a loop that steps by a derivative, however many trips it takes', async () => {
    expect(await reds(2, 1, 'float w = dFdx(p.x); for (float x = 0.0; x < 9000.0; x += w) r++;')).toEqual([9000, 9000]);
  });
});
