import { rmSync } from 'node:fs';
import { loadCatalogue } from '../../codegen/backends/catalogue.js';
import { guarded } from '../../codegen/backends/chunk.js';
import { glslifyModules } from '../../codegen/backends/glslify.js';
import type { CatalogueEntry } from '../../codegen/ir/program.js';
import { writeWhole } from '../../harness/host/files/writeWhole.js';
import type { Step } from './step.js';

/** Each file's text is written once, and joined where it is needed, so that a bundle holds it once. */
function chunksModule(entries: CatalogueEntry[], published: CatalogueEntry[]): string {
  const parts = entries.map(({ name, body }) => ({ id: `${name}Part`, text: guarded(name, body) }));
  const declarations = parts.map(({ id, text }) => `const ${id} = ${JSON.stringify(text)};\n`);
  const exports = published.map(({ name, chunk, function: compiled }) => {
    const needed = parts.filter(({ text }) => chunk.includes(text));
    needed.sort((a, b) => chunk.indexOf(a.text) - chunk.indexOf(b.text));
    const comment = compiled ? `/** GLSL. ${compiled.header.description.replace(/\s+/g, ' ')} */\n` : '';
    return `${comment}export const ${name}: string = /* @__PURE__ */ [${needed.map(({ id }) => id).join(', ')}].join('');\n`;
  });
  return `// Generated from glsl/: do not edit.\n${declarations.join('')}\n${exports.join('')}`;
}

export const chunks: Step = {
  name: 'chunks',
  inputs: ['glsl', 'codegen'],
  outputs: ['src/generated/chunks.ts', 'dist/glsl', 'glslify'],
  run() {
    const catalogue = loadCatalogue();
    const published = catalogue.entries.filter(({ name }) => !name.startsWith('ck_'));
    writeWhole('src/generated/chunks.ts', chunksModule(catalogue.entries, published));
    for (const folder of ['dist/glsl', 'glslify']) rmSync(folder, { recursive: true, force: true });
    for (const { name, chunk } of published) writeWhole(`dist/glsl/${name}.glsl`, chunk);
    for (const [path, text] of glslifyModules(catalogue)) writeWhole(`glslify/${path}`, text);
  },
};
