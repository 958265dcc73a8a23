import { existsSync, writeFileSync } from 'node:fs';
import { Box3, BoxGeometry, InstancedMesh, Vector3 } from 'three';
import { expect, test } from 'vitest';
import { codeBlocks } from '../../../support/docs.js';
import { project } from './support.js';

const example = (language: string) => codeBlocks('docs/bounds.md').find((block) => block.language === language).code;

test("the manual's grass gets a tight box, which reaches the culler", async () => {
  const { path, run, json } = project();
  writeFileSync(path('sway.glsl'), example('glsl'));
  const { code, stdout } = await run(example('sh').trim().replace('npx cullkit ', ''));
  expect([code, stdout.match(/within 1\.25x/g)?.length]).toEqual([0, 3]);

  let given: Box3;
  class InstanceCuller {
    constructor(_renderer, _mesh, { bounds }) {
      given = bounds;
    }
  }
  const names = {
    InstanceCuller,
    Box3,
    reach: json('sway.json'),
    renderer: {},
    grass: new InstancedMesh(new BoxGeometry()),
  };
  new Function(...Object.keys(names), example('js').replace(/^import .*/gm, ''))(...Object.values(names));
  // In the strongest gust the tip leans by half the wind. Upright, it is 1 high.
  expect(given.containsBox(new Box3(new Vector3(-0.6, 0, -0.6), new Vector3(0.6, 1, 0.6)))).toBe(true);
  expect(given.getSize(new Vector3()).x).toBeLessThanOrEqual(1.25 * 1.2);
});

test('an output with no bound is printed with its cause, and fails the command only if it was asked for', async () => {
  const { path, run, json } = project();
  writeFileSync(path('a.glsl'), 'float twice(float x) { return 2.0 * x; }\nfloat level() { return LEVEL; }');
  const all = await run('bounds a.glsl --define LEVEL=1.5 --json a.json');
  expect([all.code, json('a.json')]).toEqual([0, { twice: { return: [null] }, level: { return: [[1.5, 1.5]] } }]);
  expect(all.stdout).toContain('No bound for return of twice: it depends on x, with no @range.');
  expect((await run('bounds a.glsl --define LEVEL=1.5 --only twice')).code).toBe(1);
});

test('a faulty file leaves no output', async () => {
  const { path, run } = project();
  writeFileSync(path('a.glsl'), 'float f() { return 1; }');
  const { code, stderr } = await run('bounds a.glsl --json a.json');
  expect([code, stderr.split(' ')[0], existsSync(path('a.json'))]).toEqual([2, 'a.glsl:1:20:', false]);
});
