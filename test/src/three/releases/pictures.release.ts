import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { testInstances } from '../instances/cases.js';
import { testVerdicts } from '../materials/verdicts.js';
import { testPictures, useBrowser } from '../pictures.js';
import type * as Grid from './probeGrid.page.js';
import { testProperties } from './properties.js';

const three = process.env.CULLKIT_THREE ?? 'three';
const release = Number(JSON.parse(readFileSync(`node_modules/${three}/package.json`, 'utf8')).version.split('.')[1]);
const load = useBrowser();

/** One of each kind that rests on how a renderer walks, uploads or draws. pictures.slow.ts has all, on two releases. */
const ON_WEBGL = [
  'several cameras in one frame',
  'update ranges',
  'morph targets',
  'shadows of every level',
  'sorted',
  'geometries that are switched, replaced and packed',
  'shadows',
  'a wall',
  'instances behind the wall and beside it',
];
const ON_WEBGPU = [
  'update ranges',
  'nodes that shade by an instanced attribute',
  'nodes that read instanceIndex',
  'shadows of every level',
  'sorted',
  'a wall',
];

describe('WebGLRenderer', () => {
  const kind = 'WebGLRenderer';
  describe('properties', () => testProperties(load, three, kind));
  describe('materials', () => testVerdicts(load, three, kind, release));
  describe('instances', () => testInstances(load, three, kind, release));
  describe('pictures', () => testPictures(load, { three, kind, seeds: [1], only: ON_WEBGL }));
  if (release < 184 || release > 186) return;
  describe('a LightProbeGrid', () => {
    const session = load<typeof Grid>('releases/probeGrid.page.ts', three);
    test('lights the scene', async () => {
      const { lit, lost } = await session.inPage.lightByGrid();
      expect(lit).toBeGreaterThan(1000);
      expect(lost).toBe(0);
    });
  });
});

describe('WebGPURenderer', () => {
  const kind = 'WebGPU back end';
  describe('properties', () => testProperties(load, three, kind));
  // That release cannot draw packed instances.
  const packs = release !== 182;
  describe('instances', () => testInstances(load, three, kind, release, packs));
  describe('pictures', () => testPictures(load, { three, kind, seeds: [], only: ON_WEBGPU, packs }));
});
