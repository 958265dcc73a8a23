import { readFileSync } from 'node:fs';
import { describe } from 'vitest';
import { testInstances } from '../instances/cases.js';
import { testVerdicts } from '../materials/verdicts.js';
import { testPictures, useBrowser } from '../pictures.js';
import { testProperties } from './properties.js';

const three = process.env.CULLKIT_THREE ?? 'three';
const release = Number(JSON.parse(readFileSync(`node_modules/${three}/package.json`, 'utf8')).version.split('.')[1]);
const load = useBrowser();

describe.each(['WebGLRenderer', 'WebGPU back end'] as const)('%s', (kind) => {
  describe('properties', () => testProperties(load, three, kind));
  describe('materials', () => testVerdicts(load, three, kind, release));
  describe('instances', () => testInstances(load, three, kind, release));
  describe('pictures', () => testPictures(load, { three, kind, seeds: [release] }));
});
