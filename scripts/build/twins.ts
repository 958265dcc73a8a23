import { loadCatalogue } from '../../codegen/backends/catalogue.js';
import { emitSimd } from '../../codegen/backends/simd/index.js';
import { emitTwins } from '../../codegen/backends/twins/index.js';
import { writeWhole } from '../../harness/host/files/writeWhole.js';
import type { Step } from './step.js';

export const twins: Step = {
  name: 'twins',
  inputs: ['glsl', 'codegen'],
  outputs: ['src/generated/f32.ts'],
  run() {
    const all = loadCatalogue().entries.flatMap((entry) => entry.function ?? []);
    const hidden = all.filter(({ name }) => name.startsWith('ck_'));
    const published = all.filter((compiled) => !hidden.includes(compiled));
    writeWhole('src/generated/f32.ts', emitTwins(published, { precision: 32, language: 'ts', plainTextures: true }));
    writeWhole('src/generated/f64.ts', emitTwins(published, { precision: 64, language: 'ts', plainTextures: true }));
    writeWhole('src/generated/private32.ts', emitTwins(hidden, { precision: 32, language: 'ts', plainTextures: true }));
    writeWhole('src/generated/assembly/lanes.ts', emitSimd(all));
  },
};
