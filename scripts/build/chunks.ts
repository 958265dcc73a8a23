import { rmSync } from 'node:fs';
import { loadCatalogue } from '../../codegen/catalogue.js';
import { writeWhole } from '../../codegen/writeWhole.js';
import type { Step } from './step.js';

export const chunks: Step = {
  name: 'chunks',
  inputs: ['glsl', 'codegen'],
  outputs: ['src/generated/chunks.ts', 'dist/glsl'],
  run() {
    const published = loadCatalogue().entries.filter(({ name }) => !name.startsWith('ck_'));
    const exports = published.map(({ name, chunk }) => `export const ${name}: string = ${JSON.stringify(chunk)};\n`);
    writeWhole('src/generated/chunks.ts', `// Generated from glsl/: do not edit.\n${exports.join('')}`);
    rmSync('dist/glsl', { recursive: true, force: true });
    for (const { name, chunk } of published) writeWhole(`dist/glsl/${name}.glsl`, chunk);
  },
};
