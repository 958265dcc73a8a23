import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { WITH_CANVAS } from '../harness/device/webgpu/support.js';
import { type ServedFolder, serveFolder, startBrowser, type TestBrowser } from '../support/browser.js';
import { codeBlocks } from '../support/docs.js';
import { app, installed, mustRun, write } from './consumer.js';

const fromDocs = (heading: string, index = 0) =>
  codeBlocks('docs/wgsl.md').filter((block) => block.heading === heading)[index].code;

const SOURCE = fromDocs('The example shader');
const PERSPECTIVE = '[1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, -1, 0, 0, -1, 0]';
/** At 90°, the box's near face at z = -2 spans x from -0.5 to 0.75 and y from 0 to 0.5. */
const RECT = [0.25, 0.5, 0.875, 0.75].map((value) => expect.closeTo(value, 5));

const IMPORTS = {
  'cullkit/wgsl': '/node_modules/cullkit/dist/src/wgsl.js',
  three: '/node_modules/three/build/three.webgpu.js',
  'three/webgpu': '/node_modules/three/build/three.webgpu.js',
  'three/tsl': '/node_modules/three/build/three.tsl.js',
};

let browser: TestBrowser;
let server: ServedFolder;
let pages = 0;
beforeAll(async () => {
  [browser, server] = await Promise.all([startBrowser(WITH_CANVAS), serveFolder(app)]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

/** What a page gives to `finish`. An error on the page fails, and so does a warning, which is how WebGPU reports. */
async function resultAt(path: string) {
  const page = await browser.open();
  page.on('console', (message) => message.type() === 'warn' && page.errors.push(message.text()));
  await page.evaluateOnNewDocument(`window.result = new Promise((resolve) => {
    window.finish = resolve;
    addEventListener('error', resolve);
    addEventListener('unhandledrejection', resolve);
  })`);
  await page.goto(server.url + path);
  const result = await page.evaluate('window.result');
  expect(page.errors).toEqual([]);
  await page.close();
  return result;
}

function resultOf(code: string, head = '') {
  const name = `webgpu${pages++}.html`;
  const imports = `<script type="importmap">${JSON.stringify({ imports: IMPORTS })}</script>`;
  write({ [name]: `<!doctype html><meta charset="utf-8">${imports}${head}<script type="module">${code}</script>` });
  return resultAt(name);
}

/** Runs the compute shader in the `module` that the code makes. */
const raw = (code: string) => `
  const device = await (await navigator.gpu.requestAdapter()).requestDevice();
  const source = ${JSON.stringify(SOURCE)};
  ${code}
  const { UNIFORM, STORAGE, COPY_SRC, COPY_DST, MAP_READ } = GPUBufferUsage;
  const buffers = [UNIFORM | COPY_DST, STORAGE | COPY_SRC, COPY_DST | MAP_READ].map((usage) => device.createBuffer({ size: 64, usage }));
  device.queue.writeBuffer(buffers[0], 0, new Float32Array(${PERSPECTIVE}));
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const entries = [0, 1].map((binding) => ({ binding, resource: { buffer: buffers[binding] } }));
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(1);
  pass.end();
  encoder.copyBufferToBuffer(buffers[1], 0, buffers[2], 0, 16);
  device.queue.submit([encoder.finish()]);
  await buffers[2].mapAsync(GPUMapMode.READ);
  finish([...new Float32Array(buffers[2].getMappedRange(), 0, 4)]);`;

/** Sets `everything` to an include of each chunk, twice over. */
const EVERYTHING = `import * as all from 'cullkit/wgsl';
  const everything = Object.keys(all).filter((name) => typeof all[name] === 'string')
    .map((name) => '#include <cullkit/' + name + '>\\n').join('').repeat(2);`;

const moduleOf = (code: string) => `const module = device.createShaderModule({ code: ${code} });`;

describe('raw WebGPU', () => {
  test('the example', async () => expect(await resultOf(raw(fromDocs('Raw WebGPU')))).toEqual(RECT));

  test('every chunk together', async () => {
    expect(await resultOf(raw(EVERYTHING + moduleOf('all.resolveIncludes(everything + source)')))).toEqual(RECT);
  });

  test('a file, and what `generate` makes of a GLSL file that includes the chunk', async () => {
    write({
      'own.glsl': `#include <cullkit/projectBox>
        uniform float znear;
        bool myRect(vec3 from, vec3 to, mat4 vp, out vec4 rect) { return projectBox(from, to, znear, vp, rect); }`,
    });
    const said = await mustRun('npx', ['cullkit', 'generate', 'own.glsl', '--out', 'own.wgsl']);
    expect(said).toContain('myRect takes more parameters in WGSL: znear');
    const main = SOURCE.replace(/#include.*/, '');
    const own =
      readFileSync(join(app, 'own.wgsl'), 'utf8') + main.replace(/projectBox(.*), 1\.0(.*)\);/, 'myRect$1$2, 1.0);');
    const file = readFileSync(join(installed, 'dist/wgsl/projectBox.wgsl'), 'utf8') + main;
    for (const code of [own, file]) expect(await resultOf(raw(moduleOf(JSON.stringify(code))))).toEqual(RECT);
  });
});

describe('the Vite plugin', () => {
  function project(name: string, files: Record<string, string | Uint8Array>) {
    const all = {
      'vite.config.js': "import cullkit from 'cullkit/vite'; export default { plugins: [cullkit()] };",
      'index.html': '<!doctype html><link rel="icon" href="data:,"><script type="module" src="./main.js"></script>',
      'main.js': raw(fromDocs('Vite')),
      ...files,
    };
    write(Object.fromEntries(Object.entries(all).map(([path, content]) => [`${name}/${path}`, content])));
    return build({ root: join(app, name), base: './', logLevel: 'silent' });
  }

  test('the example', async () => {
    await project('wgsl', { 'rect.wgsl': SOURCE });
    expect(await resultAt('wgsl/dist/')).toEqual(RECT);
  });

  test('relative includes, however the files were saved', async () => {
    const main = `\ufeff#include "./parts/my box.wgsl"\n#include "parts/low.wgsl"\n${SOURCE.replace('vec3f(-1, 0, -5)', 'LOW')}`;
    await project('parts', {
      'rect.wgsl': Buffer.from(main.replaceAll('\n', '\r\n'), 'utf16le'),
      'parts/my box.wgsl': Buffer.from('// boîte\n#include "low.wgsl"\n#include <cullkit/projectBoxNaive>', 'latin1'),
      'parts/low.wgsl': 'const LOW = vec3f(-1, 0, -5); // no final newline',
    });
    expect(await resultAt('parts/dist/')).toEqual(RECT);
  });

  test('a file of the package is a string too', async () => {
    await project('file', { 'main.js': "import code from 'cullkit/wgsl/flipRect.wgsl'; finish(code);" });
    expect(await resultAt('file/dist/')).toBe(readFileSync(join(installed, 'dist/wgsl/flipRect.wgsl'), 'utf8'));
  });

  test('a wrong name fails the build, with the file and the line', async () => {
    const files = { 'rect.wgsl': '#include "a.wgsl"', 'a.wgsl': '\n#include <cullkit/flipRekt>' };
    await expect(project('wrong', files)).rejects.toThrow(/a\.wgsl:2: .*Did you mean <cullkit\/flipRect>/);
  });
});

describe('three.js', () => {
  const pixelOf = (code: string) =>
    resultOf(`import * as THREE from 'three/webgpu';
      const viewProjection = new THREE.Matrix4().fromArray(${PERSPECTIVE});
      const material = new THREE.NodeMaterial();
      ${code}
      const renderer = await new THREE.WebGPURenderer().init();
      if (!renderer.backend.isWebGPUBackend) throw new Error('It fell back to WebGL2.');
      const target = new THREE.RenderTarget(1, 1, { type: THREE.FloatType });
      renderer.setRenderTarget(target);
      new THREE.QuadMesh(material).render(renderer);
      finish([...(await renderer.readRenderTargetPixelsAsync(target, 0, 0, 1, 1))].slice(0, 4));`);

  test.each([0, 1])('example %i', async (index) => expect(await pixelOf(fromDocs('three.js', index))).toEqual(RECT));

  test('chunks as they are, with and without helpers', async () => {
    const code = `import { flipRect, projectBoxClipped } from 'cullkit/wgsl';
      import { int, uniform, vec3, wgslFn } from 'three/tsl';
      const rect = wgslFn(projectBoxClipped)(vec3(-1, -1, -5), vec3(1.5, 0, -2), uniform(viewProjection), int(1));
      material.fragmentNode = wgslFn(flipRect)({ rect });`;
    expect(await pixelOf(code)).toEqual(RECT);
  });
});

describe('Babylon.js', () => {
  const inBabylon = (code: string) =>
    resultOf(
      `const engine = new BABYLON.WebGPUEngine(document.createElement('canvas'), { enableAllFeatures: false });
      await engine.initAsync();
      ${code}`,
      '<script src="node_modules/babylonjs/babylon.js"></script>',
    );
  const compute = (source: string) => `${EVERYTHING} const source = ${source};
    ${fromDocs('Babylon.js')}
    const matrix = new BABYLON.UniformBuffer(engine, ${PERSPECTIVE});
    matrix.update();
    const result = new BABYLON.StorageBuffer(engine, 16);
    shader.setUniformBuffer('viewProjection', matrix);
    shader.setStorageBuffer('result', result);
    shader.onError = (_, errors) => finish(errors);
    await shader.dispatchWhenReady(1);
    finish([...new Float32Array((await result.read(0, 16, undefined, true)).buffer)]);`;

  test('the example', async () => expect(await inBabylon(compute(JSON.stringify(SOURCE)))).toEqual(RECT));

  test('every chunk together, beside its own helpers', async () => {
    const source = `'#include<helperFunctions>\\n' + everything + ${JSON.stringify(SOURCE)}`;
    expect(await inBabylon(compute(source))).toEqual(RECT);
  });

  test('every chunk in both stages of a material', async () => {
    const code = `${EVERYTHING}
      all.registerChunks(BABYLON.ShaderStore.IncludesShadersStoreWGSL);
      const scene = new BABYLON.Scene(engine);
      new BABYLON.TargetCamera('camera', BABYLON.Vector3.Zero(), scene);
      const material = new BABYLON.ShaderMaterial('rect', scene, {
        vertexSource: everything + \`attribute position: vec3f;\\nvarying rect: vec4f;\\n@vertex
          fn main(input: VertexInputs) -> FragmentInputs {
            var rect: vec4f;
            projectBox(vec3f(-1, -1, -5), vec3f(1.5, 0, -2), 1.0, mat4x4f(${PERSPECTIVE.slice(1, -1)}), &rect);
            vertexOutputs.rect = rect;
            vertexOutputs.position = vec4f(vertexInputs.position.xy, 0.5, 1.0);
          }\`,
        fragmentSource: everything + \`varying rect: vec4f;\\n@fragment
          fn main(input: FragmentInputs) -> FragmentOutputs { fragmentOutputs.color = flipRect(fragmentInputs.rect); }\`,
      }, { attributes: ['position'], shaderLanguage: BABYLON.ShaderLanguage.WGSL });
      material.backFaceCulling = false;
      material.onError = (_, errors) => finish(errors);
      const target = new BABYLON.RenderTargetTexture('target', 1, scene, { type: BABYLON.Constants.TEXTURETYPE_FLOAT, samplingMode: 1 });
      target.renderList = [Object.assign(BABYLON.MeshBuilder.CreatePlane('plane', { size: 4 }, scene), { material })];
      await scene.whenReadyAsync();
      target.render();
      finish([...new Float32Array((await target.readPixels(0, 0, null, true, true)).buffer, 0, 4)]);`;
    expect(await inBabylon(code)).toEqual(RECT);
  });
});
