import { ShaderChunk } from 'three';
import { describe, expect, test } from 'vitest';
import { installedChunks, moduleScript, resultOfPage } from './consumer.js';
import { CALL_EVERY_FUNCTION, functionNames, includeAll } from './everyFunction.js';
import { expectRect, fromDocs, WEBGL } from './example.js';

const EVERYTHING = JSON.stringify(includeAll(functionNames) + includeAll(functionNames) + CALL_EVERY_FUNCTION);

/** Our words that the engine's shaders have as a macro, and our functions that they have as any global name. */
async function clashesWith(shaders: string[]) {
  const theirs = shaders.join('\n');
  const ours = Object.values(await installedChunks()).join('\n');
  const found = (text: string, pattern: RegExp) => new Set([...text.matchAll(pattern)].map(([, name]) => name));
  const macros = found(theirs, /#\s*define\s+(\w+)/g);
  const globals = found(theirs, /\b(?:void|bool|float|u?int|[biu]?vec\d|mat\d|sampler\w+)\s+(\w+)/g);
  expect(macros).toContain('saturate');
  return [
    ...[...found(ours, /\b([a-z_]\w*)/gi)].filter((word) => macros.has(word)),
    ...[...found(ours, /^\w.*? (\w+)(?:\(| =)/gm)].filter((name) => globals.has(name)),
  ];
}

describe('three.js', () => {
  /** Draws `material` on a plane that fills a camera of 90°. */
  const pixelOf = (code: string, precision = 'highp') =>
    resultOfPage(
      WEBGL +
        moduleScript(`${code}
          import * as THREE from 'three';
          const renderer = new THREE.WebGLRenderer({ alpha: true, precision: '${precision}' });
          renderer.setSize(1, 1);
          const plane = new THREE.Mesh(new THREE.PlaneGeometry(9, 9).translate(0, 0, -2), material);
          renderer.render(new THREE.Scene().add(plane, new THREE.PointLight()), new THREE.PerspectiveCamera(90, 1, 1, 100));
          window.result = readPixel(renderer.getContext());`),
    );

  test('the ShaderMaterial example', async () => expectRect(await pixelOf(fromDocs('three.js', 'js'))));

  test('the onBeforeCompile example', async () => expectRect(await pixelOf(fromDocs('three.js', 'js', 1))));

  test('every chunk runs in both stages of a mediump physical material', async () => {
    const code = `
      import { registerChunks } from 'cullkit/three';
      registerChunks();
      const material = new THREE.MeshPhysicalMaterial({ clearcoat: 1, sheen: 1, iridescence: 1, anisotropy: 1 });
      material.onBeforeCompile = (shader) => {
        const declare = (source) => source.replace('void main() {', ${EVERYTHING} + 'varying float sum;\\nvoid main() {');
        shader.vertexShader = declare(shader.vertexShader).replace('#include <fog_vertex>', 'sum = callEveryFunction();');
        shader.fragmentShader = declare(shader.fragmentShader)
          .replace('#include <dithering_fragment>', 'gl_FragColor = vec4(abs(sum - callEveryFunction()) < 0.5);');
      };`;
    expect(await pixelOf(code, 'mediump')).toEqual([255, 255, 255, 255]);
  });

  test('no name clashes with any of its shaders', async () => {
    expect(await clashesWith(Object.values(ShaderChunk))).toEqual([]);
  });
});

describe('Babylon.js', () => {
  const BABYLON = '<script src="node_modules/babylonjs/babylon.js"></script>';
  const pixelOf = (code: string) =>
    resultOfPage(
      WEBGL +
        BABYLON +
        moduleScript(`
          const canvas = Object.assign(document.createElement('canvas'), { width: 1, height: 1 });
          const scene = new BABYLON.Scene(new BABYLON.Engine(canvas));
          scene.useRightHandedSystem = true;
          const camera = new BABYLON.TargetCamera('camera', BABYLON.Vector3.Zero(), scene);
          Object.assign(camera, { fov: Math.PI / 2, minZ: 1 }).setTarget(new BABYLON.Vector3(0, 0, -1));
          const vertexSource = \`attribute vec3 position; uniform mat4 worldViewProjection;
            void main() { gl_Position = worldViewProjection * vec4(position, 1); }\`;
          ${code}
          material.backFaceCulling = false;
          Object.assign(BABYLON.MeshBuilder.CreateBox('box', { size: 8 }, scene), { material });
          window.result = new Promise((resolve, reject) => {
            material.onError = (effect, errors) => reject(new Error(errors));
            scene.executeWhenReady(() => {
              scene.render();
              resolve(readPixel(canvas.getContext('webgl2')));
            });
          });`),
    );

  test('the example', async () => expectRect(await pixelOf(fromDocs('Babylon.js', 'js'))));

  test('every chunk runs in both stages, beside its own helpers', async () => {
    const code = `
      import { registerChunks } from 'cullkit/chunks';
      registerChunks(BABYLON.ShaderStore.IncludesShadersStore);
      const declarations = '#include<helperFunctions>\\n' + ${EVERYTHING} + 'varying float sum;\\n';
      const material = new BABYLON.ShaderMaterial('all', scene, {
        vertexSource: declarations + vertexSource.replace('gl_Position', 'sum = callEveryFunction(); gl_Position'),
        fragmentSource: declarations + 'void main() { gl_FragColor = vec4(abs(sum - callEveryFunction()) < 0.5); }',
      }, { attributes: ['position'], uniforms: ['worldViewProjection'] });`;
    expect(await pixelOf(code)).toEqual([255, 255, 255, 255]);
  });

  test('no name clashes with any of its shaders', async () => {
    const stores =
      'Object.values({ ...BABYLON.ShaderStore.ShadersStore, ...BABYLON.ShaderStore.IncludesShadersStore })';
    const shaders = await resultOfPage(`${BABYLON}<script>window.result = ${stores}</script>`);
    expect(await clashesWith(shaders as string[])).toEqual([]);
  });
});
