import { afterAll, expect, test } from 'vitest';
import { check } from '../../../../harness/host/index.js';
import { recordPage } from '../../../../harness/host/record/recordPage.js';
import { serveFolder, TEST_BROWSER } from '../../../support/browser.js';

const files: Record<string, string> = {};
const server = await serveFolder('test/harness/host/record/fixtures', { files });
afterAll(() => server.close());

function pageOf(script: string, html = '') {
  const name = `${Object.keys(files).length}.html`;
  files[name] = `<canvas id="canvas" width="64" height="32"></canvas>${html}
    <script type="module">import { animate, cover, feed, link } from './link.js'; ${script}</script>`;
  return server.url + name;
}

const QUICK = { browser: TEST_BROWSER, seconds: 0.5 };
const record = (script: string, html?: string) => recordPage(pageOf(script, html), QUICK);

test('WebGL 1: the texts, uniforms, attributes and textures of a draw, and the page sees no change', async () => {
  const vertex = `attribute vec4 position; attribute vec3 colour; attribute float shift; attribute vec2 fixedAt; varying vec3 v;
    void main() { v = colour; gl_Position = position + shift + fixedAt.xyxy; }`;
  const fragment = `precision mediump float; // kept as written
    struct Light { vec2 at; bool isOn; }; uniform Light lights[2]; uniform float weights[3]; uniform sampler2D maps[2]; varying vec3 v;
    void main() { gl_FragColor = texture2D(maps[1], lights[1].at + v.xy) * weights[2] + float(lights[0].isOn); }`;
  const { programs, unseen } = await record(`const gl = canvas.getContext('webgl');
    const program = link(gl, \`${vertex}\`, \`${fragment}\`);
    const at = (name) => gl.getUniformLocation(program, name);
    feed(gl, program, 'position', Int16Array.of(900, 900, 0, 0, 5, 0, 0, -7), 2, gl.SHORT);
    feed(gl, program, 'colour', new Uint8Array(12), 3, gl.UNSIGNED_BYTE, true);
    gl.bufferSubData(gl.ARRAY_BUFFER, 3, Uint8Array.of(255, 0, 0));
    const instancing = gl.getExtension('ANGLE_instanced_arrays');
    instancing.vertexAttribDivisorANGLE(feed(gl, program, 'shift', Float32Array.of(1, 40), 1), 1);
    gl.vertexAttrib2f(gl.getAttribLocation(program, 'fixedAt'), 3, 4);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
    gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, Uint16Array.of(0, 1, 2, 3), gl.STATIC_DRAW);
    gl.activeTexture(gl.TEXTURE3);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, gl.RGBA, gl.UNSIGNED_BYTE, new ImageData(Uint8ClampedArray.of(255, 0, 0, 255, 0, 255, 0, 255), 2));
    gl.generateMipmap(gl.TEXTURE_2D);
    gl.uniform1i(at('maps[1]'), 3);
    gl.uniform2f(at('lights[1].at'), 0.5, 2);
    gl.uniform1i(at('lights[0].isOn'), 7);
    gl.uniform1fv(at('weights[1]'), [8, 9]);
    const state = () => String([gl.getError(), gl.getParameter(gl.ACTIVE_TEXTURE), gl.getParameter(gl.FRAMEBUFFER_BINDING)]);
    const before = state();
    instancing.drawElementsInstancedANGLE(gl.TRIANGLES, 3, gl.UNSIGNED_SHORT, 2, 2);
    if (state() !== before) cover(gl, 'void main() { gl_FragColor = vec4(1); }').draw();`);

  expect(unseen).toEqual([]);
  expect(programs).toMatchObject([{ webgl: 1, vertex, fragment, clocks: {} }]);
  const [{ attributes, draws }] = programs;
  expect(attributes).toEqual({
    position: { low: [0, -7, 0, 1], high: [5, 0, 0, 1] },
    colour: { low: [0, 0, 0], high: [1, 0, 0] },
    shift: { low: [1], high: [40] },
    fixedAt: { low: [3, 4], high: [3, 4] },
  });
  expect(draws).toMatchObject([
    {
      viewport: [64, 32],
      primitive: 'triangles',
      uniforms: { 'lights[1].at': [0.5, 2], 'lights[0].isOn': [1], weights: [0, 8, 9] },
    },
  ]);
  expect(draws[0].vertices.map(({ gl_VertexID, shift }) => `${gl_VertexID} ${shift}`)).toEqual([
    '1 1',
    '2 1',
    '3 1',
    '1 40',
    '2 40',
    '3 40',
  ]);
  expect(draws[0].textures).toEqual({
    'maps[1]': {
      width: 2,
      height: 1,
      depth: 1,
      filter: 'linear',
      wrap: 'repeat',
      hasMipmaps: true,
      isNormalized: true,
      copy: { width: 2, height: 1, data: [1, 0, 0, 1, 0, 1, 0, 1] },
    },
  });
});

test('WebGL 2, offscreen and in an iframe: blocks, and the one draw in 500 with a large value', async () => {
  const inner = pageOf(`const gl = canvas.transferControlToOffscreen().getContext('webgl2');
    const program = link(gl, \`#version 300 es
      #define SHADER_NAME Old moss
      layout(std140) uniform Frame { float gain; layout(row_major) mat2 turn; } frame; uniform mat2x3 wide; uniform float size; in vec4 packed4;
      void main() { gl_Position = vec4(frame.turn * vec2(frame.gain), wide[1].xy) + packed4; gl_PointSize = size; }\`,
      '#version 300 es\\nout lowp vec4 colour; void main() { colour = vec4(1); }');
    feed(gl, program, 'packed4', Uint32Array.of(0x3ff | (5 << 10) | (1 << 30)), 4, gl.INT_2_10_10_10_REV);
    const start = gl.getParameter(gl.UNIFORM_BUFFER_OFFSET_ALIGNMENT);
    const buffer = gl.createBuffer();
    gl.bindBuffer(gl.UNIFORM_BUFFER, buffer);
    gl.bufferData(gl.UNIFORM_BUFFER, start + 48, gl.STATIC_DRAW);
    gl.bufferSubData(gl.UNIFORM_BUFFER, start, Float32Array.of(-1, 6, 0, 0, 0, 1, 2, 0, 0, 3, 4), 1);
    gl.uniformBlockBinding(program, 0, 2);
    gl.bindBufferRange(gl.UNIFORM_BUFFER, 2, buffer, start, 48);
    gl.uniformMatrix2x3fv(gl.getUniformLocation(program, 'wide'), true, [1, 2, 3, 4, 5, 6]);
    for (let i = 0; i < 500; i++) {
      gl.uniform1f(gl.getUniformLocation(program, 'size'), i === 321 ? 9000 : 1);
      gl.getExtension('WEBGL_multi_draw').multiDrawArraysWEBGL(gl.POINTS, [0], 0, [9, 1], 1, 1);
    }`);
  const { programs, unseen } = await record('', `<iframe src="${inner.replace('127.0.0.1', 'localhost')}"></iframe>`);

  expect(unseen).toEqual([]);
  expect(programs).toMatchObject([{ name: 'Old moss', webgl: 2, uniforms: { size: { low: [1], high: [9000] } } }]);
  expect(programs[0].draws).toContainEqual(
    expect.objectContaining({
      uniforms: { 'Frame.gain': [6], 'Frame.turn': [1, 3, 2, 4], wide: [1, 3, 5, 2, 4, 6], size: [9000] },
      vertices: [{ packed4: [-1, 5, 0, 1], gl_VertexID: [0], gl_InstanceID: [0] }],
    }),
  );
});

test('clocks are told from what only looks like one for a while', async () => {
  const uniforms = {
    a: 'seconds',
    b: 'start - Date.now()',
    c: '(count += 0.01)',
    time: '(sum += Math.min(seconds - last, 0.1))',
    sine: 'Math.sin(0.01 * seconds)',
    wrapped: 'seconds % 100',
    fade: 'Math.min(seconds / 30, 1)',
    still: '5',
  };
  const names = Object.keys(uniforms);
  const { programs } = await record(`const gl = canvas.getContext('webgl');
    const { at, draw } = cover(gl, 'uniform highp float ${names}; void main() { gl_FragColor = vec4(${names.join('+')}); }');
    let [start, count, sum, last] = [Date.now(), 0, 0, 0];
    animate((seconds) => {
      ${names.map((name) => `gl.uniform1f(at('${name}'), ${uniforms[name]});`).join('\n')}
      last = seconds;
      draw();
    });`);
  const [{ clocks, uniforms: spans }] = programs;
  expect(clocks).toEqual({
    a: [expect.closeTo(1, 2)],
    b: [expect.closeTo(-1000, -1)],
    c: [expect.closeTo(0.6, 2)],
    time: [expect.any(Number)],
  });
  expect(spans.a.high[0]).toBeLessThan(40);
  expect(spans.wrapped.high[0]).toBeGreaterThan(40);
});

test('what cannot be seen is said', async () => {
  const { unseen } = await record(`const gl = document.createElement('canvas').getContext('webgl');
    cover(gl, 'void main() { gl_FragColor = vec4(1); }').draw();
    link(gl, 'void main() { gl_Position = missing; }', 'void main() {}');
    const offscreen = canvas.transferControlToOffscreen();
    new Worker(URL.createObjectURL(new Blob(['']))).postMessage(offscreen, [offscreen]);`);
  expect(unseen).toEqual([
    expect.stringMatching(/refused one of the page's programs: .*missing/),
    expect.stringContaining('worker'),
  ]);
});

test('a page that does not load, or draws nothing, is an error that says so', async () => {
  const gone = await serveFolder('.');
  await gone.close();
  await expect(recordPage(gone.url, QUICK)).rejects.toThrow(/did not load: .*Is its server running\?/);
  await expect(recordPage(`${server.url}missing.html`, QUICK)).rejects.toThrow('did not load: its server answered 404');
  await expect(record("throw new Error('no scene')")).rejects.toThrow(/drew nothing with WebGL\.\n.*no scene/);
  await expect(recordPage('localhost:5173', QUICK)).rejects.toThrow('--url takes a whole address');
});

test.each([
  ['seconds', [{ kind: 'precision', line: 4 }]],
  ['seconds % 2.0944', []],
])('a ripple whose time is %s has the findings %j', async (time, findings) => {
  const url = pageOf(`const gl = canvas.getContext('webgl');
    const { at, draw } = cover(gl, \`precision mediump float;
      uniform float time; varying vec2 vUv;
      void main() {
        float phase = 6.0 * vUv.y + 3.0 * time;
        gl_FragColor = vec4(0.5 + 0.5 * sin(phase));
      }\`);
    animate((seconds) => { gl.uniform1f(at('time'), ${time}); draw(); });`);
  expect(await check({ url, ...QUICK })).toMatchObject({ findings, unchecked: [] });
});
