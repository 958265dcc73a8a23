import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { generateTwin } from '../codegen/index.js';
import { writeWhole } from '../harness/host/files/writeWhole.js';
import { importText } from './codegen/support.js';
import { plainProjection } from './oracle/index.js';
import { codeBlocks } from './support/docs.js';
import { scratchFolder } from './support/scratch.js';

const codeIn = (language: string, nth = 0) =>
  codeBlocks('README.md').filter((block) => block.language === language)[nth].code;
const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

test("the README's one line is the one that the three.js page shows, and its tests run", () => {
  expect(codeBlocks('docs/three.md')[0].code.replace('const culler = ', '')).toBe(codeIn('js', 1));
});

test("the README's script runs against the built package", () => {
  const script = `
    const viewProjection = ${JSON.stringify(plainProjection())};
    ${codeIn('js')}
    process.stdout.write(JSON.stringify(visible));`;
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' })).toBe('true');
});

test("the README's shader lines compile, and cull", async () => {
  const [include, statement] = codeIn('glsl').split('\n');
  const path = join(scratchFolder(), 'readme.glsl');
  writeWhole(path, `${include}\nbool test(vec3 bmin, vec3 bmax, vec4 planes[6]) { ${statement} return visible; }`);
  const twins = await importText(generateTwin(path, { language: 'js' }).code);
  const planes = Array(6).fill([0, 0, -1, 0]).flat();
  expect([twins.test([0, 0, -5], [1, 1, -4], planes), twins.test([0, 0, 4], [1, 1, 5], planes)]).toEqual([true, false]);
});

test("the manual's contents list every page", () => {
  const contents = readFileSync('docs/index.md', 'utf8');
  const unlisted = pages.slice(1).filter((page) => !contents.includes(`](${basename(page)})`));
  expect(unlisted).toEqual(['docs/index.md']);
});

test("the engines' recipes in the manual are the files that the tests and the benchmark run", () => {
  const recipes = ['staticCuller', 'babylon', 'playCanvas'].map((name) =>
    readFileSync(`bench/engines/recipes/${name}.ts`, 'utf8'),
  );
  expect(codeBlocks('docs/engines.md').map(({ code }) => code)).toEqual(recipes);
});

test.each(pages)('the links, commands and generated sections of %s exist', (page) => {
  const text = readFileSync(page, 'utf8');
  const anchorsOf = (path: string) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const brokenLinks = [...text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].filter(([, file, anchor]) => {
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
  });
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  const unknownScripts = [...text.matchAll(/npm run ([\w:]+)/g)].filter(([, name]) => !(name in scripts));
  const emptySections = [...text.matchAll(/<!-- generated: \S+ -->\s*<!-- end/g)];
  expect([...brokenLinks, ...unknownScripts, ...emptySections].map(([found]) => found)).toEqual([]);
});
