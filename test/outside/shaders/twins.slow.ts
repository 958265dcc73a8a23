import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { generateTwin } from '../../../codegen/backends/generate.js';
import type { CompiledFunction } from '../../../codegen/ir/program.js';
import { componentKind, scalarCount, type Type, typeName } from '../../../codegen/ir/types.js';
import { compileFile } from '../../../codegen/lower/compile.js';
import { InputError } from '../../../codegen/source/errors.js';
import type { Picture, Varying } from '../../codegen/backends/twins/picture.page.js';
import { driverPainter, type Painter, shareThatDiffers, textureOf } from '../../codegen/backends/twins/pictures.js';
import { importText } from '../../codegen/support.js';
import { Random } from '../../oracle/random.js';
import { startBrowser, type TestBrowser } from '../../support/browser.js';
import { LIBRARIES, type OutsideShader, wholeText } from './corpus.js';

// Every shader is compiled, and some are drawn. To draw all: DRAW_EVERY=1 npm run test:slow -- shaders/twins
const DRAW_EVERY = Number(process.env.DRAW_EVERY ?? 5);
const SIZE = 16;

/** More of these need defines that only a running engine knows. */
const LEAST_SHARES: Record<string, number> = { babylon: 0.8, threeMaterials: 0.9 };

/** Smooth, and the same at opposite edges, so that a filter's coarse weights hardly show. */
const LEVELS = [
  Array.from({ length: 4 * SIZE * SIZE }, (_, i) => {
    const [x, y] = [(i >> 2) % SIZE, Math.floor(i / 4 / SIZE)].map((place) => (2 * Math.PI * place) / SIZE);
    return Math.round(128 + 50 * Math.sin(x + (i & 3)) + 50 * Math.cos(y - 2 * (i & 3)));
  }),
];

let browser: TestBrowser;
let paint: Painter;
beforeAll(async () => {
  browser = await startBrowser();
  paint = await driverPainter(browser);
});
afterAll(() => browser.close());

function mainOf({ path, source, context }: OutsideShader): CompiledFunction | undefined {
  try {
    return compileFile(path, { source, ...context }).functions.find(({ name }) => name === 'main');
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A random value for a twin. Its numbers also go into `flat`, by WebGL's names. */
function uniformValue(name: string, type: Type, random: Random, flat: Record<string, number[]>): unknown {
  const element = type.kind === 'array' ? type.element : type;
  if (element.kind === 'sampler') return textureOf(LEVELS);
  if (type.kind === 'struct') {
    return Object.fromEntries(
      type.fields.map((field) => [field.name, uniformValue(`${name}.${field.name}`, field.type, random, flat)]),
    );
  }
  if (type.kind === 'array' && element.kind === 'struct') {
    return Array.from({ length: type.length }, (_, i) => uniformValue(`${name}[${i}]`, element, random, flat));
  }
  const kind = componentKind(element);
  const draw = () =>
    kind === 'float'
      ? random.integer(205, 920) / 1024
      : random.integer(Number(kind !== 'bool'), kind === 'bool' ? 1 : 3);
  flat[name] = Array.from({ length: scalarCount(type) }, draw);
  return type.kind === 'scalar' ? flat[name][0] : flat[name];
}

function varyingOf(name: string, type: Type, text: string, random: Random): Varying {
  const isFlat = new RegExp(`\\bflat\\b[^;]*\\b${name}\\b`).test(text);
  const components = Array.from({ length: scalarCount(type) }, (_, i): Varying['components'][number] => {
    const base = random.integer(10, 40) / 128;
    return isFlat ? [base, 0, 0] : i % 2 ? [base, 0, 0.625] : [base, 0.625, 0];
  });
  return { name, type: typeName(type), isFlat, components };
}

/** A picture depends on rounding if doubles and a legal GPU's errors in sines and filters change it, as with a hash. */
type Verdict = 'agrees' | 'depends on rounding' | 'differs';

/** How `renderImage` compares with the driver. Nothing, if the painter cannot set its inputs. */
async function compare(shader: OutsideShader, { ir }: CompiledFunction): Promise<Verdict | undefined> {
  const { parameters } = ir.signature;
  if (parameters.some(({ type }) => type.kind === 'sampler' && type.name !== 'sampler2D')) return undefined;
  // Twins compute in 32 bits, whatever the shader says.
  const fragmentShader = wholeText(shader).replace(/\b(mediump|lowp)\b/g, 'highp');
  const [random, flat] = [new Random(1), {}];
  const given = (storage: string) =>
    parameters.filter((each) => each.storage === storage && !/^gl_|\W/.test(each.name));
  const uniforms = Object.fromEntries(
    given('uniform').map(({ name, type }) => [name, uniformValue(name, type, random, flat)]),
  );
  const varyings = given('input').map(({ name, type }) => varyingOf(name, type, fragmentShader, random));
  if (parameters.some(({ name }) => name === 'gl_PointCoord' || /\W/.test(name))) return undefined;

  const picture: Picture = { fragmentShader, width: SIZE, height: SIZE, varyings, uniforms: flat, levels: LEVELS };
  const theirs = await paint(picture);
  if (typeof theirs === 'string') return undefined;
  const functions = varyings.map(({ name, type, components }) => {
    const at = (u: number, v: number) => components.map(([base, perU, perV]) => base + perU * u + perV * v);
    return [name, /^(float|u?int)$/.test(type) ? (u: number, v: number) => at(u, v)[0] : at];
  });
  async function render(isNudged: boolean): Promise<Float32Array> {
    const { code } = generateTwin(shader.path, {
      source: shader.source,
      ...shader.context,
      language: 'js',
      f64: isNudged,
    });
    const nudged = code
      .replaceAll('Math.sin(', '0.9999 * Math.sin(')
      .replace(/const \w+ =(?= filtered\[)/g, '$& 0.002 +');
    const { renderImage } = (await importText(isNudged ? nudged : code)).withUniforms(uniforms);
    return renderImage(SIZE, SIZE, Object.fromEntries(functions)).data;
  }
  // An edge may fall on either side of a pixel's centre.
  const agrees = (a: Float32Array, b: number[]) => shareThatDiffers(a, b, 4 / 255) <= 0.02;
  const ours = await render(false);
  if (agrees(ours, theirs)) return 'agrees';
  return agrees(ours, [...(await render(true))]) ? 'differs' : 'depends on rounding';
}

describe.each(Object.entries(LIBRARIES))('%s', (library, load) => {
  test('every shader that a driver takes gets a twin of main', async () => {
    const shaders = await load();
    const missing = shaders.filter((shader) => !mainOf(shader));
    for (const shader of missing) {
      const drawn = await paint({ fragmentShader: wholeText(shader), width: 1, height: 1 });
      expect(drawn, shader.path).toMatch(/ERROR: |Missing main/);
    }
    console.log(`${library}: ${shaders.length - missing.length} of ${shaders.length} have a twin of main`);
    expect(1 - missing.length / shaders.length).toBeGreaterThanOrEqual(LEAST_SHARES[library] ?? 0.95);
  });

  test('renderImage draws what a driver draws', async () => {
    const verdicts: Record<Verdict, string[]> = { agrees: [], 'depends on rounding': [], differs: [] };
    for (const shader of (await load()).filter((_, i) => i % DRAW_EVERY === 0)) {
      const main = mainOf(shader);
      const verdict = main && (await compare(shader, main));
      if (verdict) verdicts[verdict].push(shader.path);
    }
    console.log(`${library}: ${verdicts.agrees.length} agree. Depend on rounding: ${verdicts['depends on rounding']}`);
    expect(verdicts.differs).toEqual([]);
    expect(verdicts.agrees.length).toBeGreaterThan(3 * verdicts['depends on rounding'].length);
  });
});
