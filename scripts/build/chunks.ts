import { rmSync } from 'node:fs';
import { loadCatalogue } from '../../codegen/backends/catalogue.js';
import { guarded } from '../../codegen/backends/chunk.js';
import { glslifyModules } from '../../codegen/backends/glslify.js';
import { textOf } from '../../codegen/backends/wgsl/index.js';
import { wgslChunks } from '../../codegen/backends/wgsl/library.js';
import type { CatalogueEntry } from '../../codegen/ir/program.js';
import { writeWhole } from '../../harness/host/files/writeWhole.js';
import type { Step } from './step.js';

interface Part {
  name: string;
  text: string;
}

/** Each part's text is written once, and joined where it is needed, so that a bundle holds it once. */
function moduleOf(language: string, separator: string, chunks: [CatalogueEntry, Part[]][]): string {
  const parts = new Map(chunks.flatMap(([, needed]) => needed.map(({ name, text }) => [name, text])));
  const declarations = [...parts].map(([name, text]) => `const ${name}Part = ${JSON.stringify(text)};\n`);
  const exports = chunks.map(([{ name, function: compiled }, needed]) => {
    const comment = compiled ? `/** ${language}. ${compiled.header.description.replace(/\s+/g, ' ')} */\n` : '';
    const list = needed.map((part) => `${part.name}Part`).join(', ');
    return `${comment}export const ${name}: string = /* @__PURE__ */ [${list}].join(${JSON.stringify(separator)});\n`;
  });
  return `// Generated from glsl/: do not edit.\n${declarations.join('')}\n${exports.join('')}`;
}

function glslParts(entries: CatalogueEntry[], chunk: string): Part[] {
  return entries
    .map(({ name, body }) => ({ name, text: guarded(name, body) }))
    .filter(({ text }) => chunk.includes(text))
    .sort((a, b) => chunk.indexOf(a.text) - chunk.indexOf(b.text));
}

export const chunks: Step = {
  name: 'chunks',
  inputs: ['glsl', 'codegen'],
  outputs: ['src/generated/chunks.ts', 'src/generated/wgsl.ts', 'dist/glsl', 'dist/wgsl', 'glslify'],
  run() {
    const catalogue = loadCatalogue();
    const published = catalogue.entries.filter(({ name }) => !name.startsWith('ck_'));
    const glslOf = (entry: CatalogueEntry): [CatalogueEntry, Part[]] => [
      entry,
      glslParts(catalogue.entries, entry.chunk),
    ];
    writeWhole('src/generated/chunks.ts', moduleOf('GLSL', '', published.map(glslOf)));
    for (const folder of ['dist/glsl', 'dist/wgsl', 'glslify']) rmSync(folder, { recursive: true, force: true });
    for (const { name, chunk } of published) writeWhole(`dist/glsl/${name}.glsl`, chunk);
    for (const [path, text] of glslifyModules(catalogue)) writeWhole(`glslify/${path}`, text);
    const wgsl = wgslChunks(catalogue);
    const wgslOf = (entry: CatalogueEntry): [CatalogueEntry, Part[]] => [entry, wgsl.get(entry.name) ?? []];
    writeWhole('src/generated/wgsl.ts', moduleOf('WGSL', '\n', published.map(wgslOf)));
    for (const [name, declarations] of wgsl) writeWhole(`dist/wgsl/${name}.wgsl`, textOf(declarations));
  },
};
