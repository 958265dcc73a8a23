import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadCatalogue } from '../../codegen/backends/catalogue.js';
import { packageRoot } from '../../codegen/source/packageRoot.js';
import { referencePage } from '../../scripts/docs/reference.js';
import { replaceSections } from '../../scripts/docs/sections.js';
import { countSections } from '../../scripts/variants/counts.js';
import { boundsPicture } from '../../scripts/variants/picture.js';
import { codeBlocks } from '../support/docs.js';

const catalogue = loadCatalogue();
const read = (name) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8');

test('the reference is what `npm run reference` writes', () => {
  expect(read('reference.md')).toBe(referencePage(catalogue));
});

test('the operation counts and the picture are what `npm run variants` writes', () => {
  expect(read('variants.md')).toBe(replaceSections(read('variants.md'), countSections(catalogue)));
  expect(read('images/bounds.svg')).toBe(boundsPicture());
});

test('the variants do the work that their articles count', () => {
  const sections = Object.values(countSections(catalogue)).join('\n');
  const figure = (name, column = 0) => Number(sections.split(`\`${name}\` | `)[1].split(' | ')[column]);
  expect(['projectBoxNaive', 'projectBox', 'projectSphere'].map((name) => figure(name))).toEqual([203, 110, 60]);
  expect(['', 'Shared', 'W'].map((suffix) => figure(`boxInFrustumClip${suffix}`))).toEqual([96, 24, 18]);
  const [corners, minMax, abs] = ['Corners', 'MinMax', 'Abs'].map((suffix) => figure(`transformAabb${suffix}`, 1));
  expect(corners).toBeGreaterThan(minMax);
  expect(minMax).toBeGreaterThan(abs);
});

test('the example in the conventions prints what it says', () => {
  const [{ code }] = codeBlocks('docs/conventions.md');
  const printed = execFileSync(process.execPath, ['--input-type=module'], { input: code, cwd: packageRoot });
  expect(String(printed).trim()).toBe(/console\.log.*\/\/ (.*)/.exec(code)[1]);
});
