import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { hostDeclarations, hostDefinitions, unrollThreeLoops } from '../../../codegen/front/hosts.js';
import { definitionsOf, type ShaderContext } from '../../../codegen/source/shaderContext.js';

// Fragment shaders of other people's libraries, read from their packages and put together as each library does.

export interface OutsideShader {
  /** Such as `maplibre/line.frag`. No file is there. */
  path: string;
  source: string;
  context: Pick<ShaderContext, 'host' | 'defines'>;
  /** The library's own default values, where it ships any, in the shapes that `withUniforms` takes. */
  uniforms: Record<string, unknown>;
}

interface Material {
  fragmentShader: string;
  defines?: ShaderContext['defines'];
  uniforms?: Record<string, unknown>;
}

const OUTSIDE = fileURLToPath(new URL('../node_modules/', import.meta.url));
const THREE_FOLDER = fileURLToPath(new URL('../../../node_modules/three/', import.meta.url));
const THREE_SHADERS = `${THREE_FOLDER}examples/jsm/shaders/`;

const load = (path: string) => import(/* @vite-ignore */ pathToFileURL(path).href);
const require = createRequire(import.meta.url);

/** The project's own copy, in which the compiler finds the chunks too. */
const THREE: typeof import('three') = await load(`${THREE_FOLDER}build/three.module.js`);

function ofMaterial(path: string, { fragmentShader, defines, uniforms = {} }: Material): OutsideShader {
  return { path: `${path}.frag`, source: fragmentShader, context: { host: 'three', defines }, uniforms };
}

const whole = (path: string, source: string, uniforms = {}): OutsideShader => ({
  path: `${path}.frag`,
  source,
  context: {},
  uniforms,
});

/** What the passes that use these shaders define. */
const THREE_PASS_DEFINES: Record<string, Material['defines']> = {
  'BokehShader2.BokehShader': { RINGS: 3, SAMPLES: 4 },
};

async function threeExamples(): Promise<OutsideShader[]> {
  const shaders: OutsideShader[] = [];
  for (const file of readdirSync(THREE_SHADERS)) {
    for (const [key, material] of Object.entries<Material>(await load(THREE_SHADERS + file))) {
      if (!material.fragmentShader) continue;
      const name = file === `${key}.js` ? key : file.replace(/js$/, key);
      shaders.push(ofMaterial(`three/${name}`, { defines: THREE_PASS_DEFINES[name], ...material }));
    }
  }
  return shaders;
}

/** A textured mesh under one light of each common kind, with fog and a shadow. */
const LIT_SCENE = {
  ...{ NUM_DIR_LIGHTS: 1, NUM_POINT_LIGHTS: 1, NUM_SPOT_LIGHTS: 1, NUM_HEMI_LIGHTS: 1, NUM_DIR_LIGHT_SHADOWS: 1 },
  ...{ USE_SHADOWMAP: '', SHADOWMAP_TYPE_PCF: '', USE_FOG: '', USE_MAP: '', USE_ALPHATEST: '', DEPTH_PACKING: 3200 },
};

function threeMaterials(): OutsideShader[] {
  return Object.entries(THREE.ShaderLib).map(([name, material]) => {
    const defines = { ...LIT_SCENE, ...(name === 'physical' && { PHYSICAL: '', USE_CLEARCOAT: '', USE_SHEEN: '' }) };
    return ofMaterial(`three-materials/${name}`, { ...material, defines });
  });
}

function maplibre(): OutsideShader[] {
  const folder = `${OUTSIDE}maplibre-gl/src/shaders/glsl/`;
  const read = (name: string) => readFileSync(`${folder}${name}.fragment.glsl`, 'utf8');
  const head = `#version 300 es\n#define NUM_ILLUMINATION_SOURCES 1\n${read('_prelude')}\n${read('_projection_mercator')}\n`;
  const names = readdirSync(folder).flatMap((file) => /^([a-z]\w*)\.fragment\.glsl$/.exec(file)?.[1] ?? []);
  // A paint property is a uniform where it is the same for the whole layer.
  const withProperties = (text: string) =>
    text
      .replace(/#pragma maplibre: define (\w+ \w+) (\w+)/g, 'uniform $1 u_$2;')
      .replace(/#pragma maplibre: initialize (\w+ \w+) (\w+)/g, '$1 $2 = u_$2;');
  return names.map((name) => whole(`maplibre/${name}`, head + withProperties(read(name))));
}

async function pixiFilters(): Promise<OutsideShader[]> {
  const folder = `${OUTSIDE}pixi-filters/lib/`;
  const texts = new Map<string, string>();
  for (const file of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    const isGlsl = file.endsWith('.mjs') && /^var \w+ = "(?!.*f32)/.test(readFileSync(folder + file, 'utf8'));
    if (isGlsl) texts.set(file.replace(/^.*[/\\]|\d?\.mjs$/g, ''), (await load(folder + file)).default);
  }
  const options = { ANGLE_STEP: '0.6283185', MAX_KERNEL_SIZE: '32.0', MAX_COLORS: '2', PERLIN: texts.get('perlin') };
  const blanks: Record<string, unknown> = { ...options, ANGLE_STEP_SIZE: '0.2', DIST: '10.0' };
  const head = `#define in varying\n#define finalColor gl_FragColor\n#define texture texture2D\nprecision mediump float;\n`;
  return [...texts]
    .filter(([, text]) => text.includes('void main') && !text.includes('gl_Position'))
    .map(([name, text]) => {
      const filled = text.replace(/\$\{(\w+)\}|__([A-Z_]+?)__/g, (_, a, b) => String(blanks[a ?? b]));
      return whole(`pixi-filters/${name}`, head + filled.replace('out vec4 finalColor;', ''));
    });
}

function glTransitions(): OutsideShader[] {
  const transitions: { name: string; glsl: string; defaultParams: object }[] = require('gl-transitions');
  const head = `precision highp float;
varying vec2 vUv; uniform float progress, ratio; uniform sampler2D fromImage, toImage;
vec4 getFromColor(vec2 uv) { return texture2D(fromImage, uv); }
vec4 getToColor(vec2 uv) { return texture2D(toImage, uv); }\n`;
  return transitions.map(({ name, glsl, defaultParams }) =>
    whole(`gl-transitions/${name}`, `${head}${glsl}\nvoid main() { gl_FragColor = transition(vUv); }\n`, {
      ...defaultParams,
      progress: 0.4,
      ratio: 1,
    }),
  );
}

/** Each material, and each effect in a pass of its own. Those that need a page or more arguments to be made are left out. */
async function postprocessing(): Promise<OutsideShader[]> {
  const library = await load(`${OUTSIDE}postprocessing/build/index.js`);
  function materialOf(name: string): Material | undefined {
    try {
      if (name.endsWith('Material')) return new library[name]();
      const pass = new library.EffectPass(new THREE.PerspectiveCamera(), new library[name]());
      pass.updateMaterial();
      return pass.fullscreenMaterial;
    } catch {
      return undefined;
    }
  }
  return Object.keys(library)
    .filter((name) => /.(Effect|Material)$/.test(name) && name !== 'EffectMaterial')
    .flatMap((name) => {
      const material = materialOf(name);
      return material ? ofMaterial(`postprocessing/${name}`, material) : [];
    });
}

/** The shaders that include nothing, as Babylon.js passes them to WebGL2 with no defines. */
function babylon(): OutsideShader[] {
  const store: Record<string, string> = require('babylonjs').Effect.ShadersStore;
  const head = `#version 300 es\n#define WEBGL2\n#define varying in\n#define texture2D texture\n#define textureCube texture
#define texture2DLodEXT textureLod\n#define textureCubeLodEXT textureLod
precision highp float;\nprecision highp int;\nlayout(location = 0) out vec4 glFragColor;\n`;
  return Object.entries(store)
    .filter(([name, text]) => name.endsWith('PixelShader') && !/#include|gl_FragData|\bout vec4|#version/.test(text))
    .map(([name, text]) =>
      whole(`babylon/${name.replace('PixelShader', '')}`, head + text.replaceAll('gl_FragColor', 'glFragColor')),
    );
}

export const LIBRARIES = {
  threeExamples,
  threeMaterials,
  maplibre,
  pixiFilters,
  glTransitions,
  postprocessing,
  babylon,
};

function withThreeChunks(text: string): string {
  const chunks: Record<string, string> = THREE.ShaderChunk;
  return text.replace(/^[ \t]*#include +<(\w+)>/gm, (_, name) => withThreeChunks(chunks[name]));
}

/** The text that a driver compiles: with no includes, and with all that three.js would put in front. */
export function wholeText({ path, source, context }: OutsideShader): string {
  if (!context.host) return source;
  const definitions = { ...hostDefinitions('three'), ...Object.fromEntries(definitionsOf(context)) };
  // Only a RawShaderMaterial declares its own precision.
  const prefix = /^\s*precision highp float/.test(source) ? '' : hostDeclarations('three', 'fragment');
  const text = withThreeChunks(`${prefix || 'out vec4 pc_fragColor;'}\n${source}`).replaceAll(
    'gl_FragColor',
    'pc_fragColor',
  );
  const types = ['float', 'int', 'sampler2D', 'samplerCube', 'sampler3D', 'sampler2DArray', 'sampler2DShadow'];
  return [
    '#version 300 es\n#define varying in\n#define texture2D texture\n#define textureCube texture',
    ...types.map((type) => `precision highp ${type};`),
    ...Object.entries(definitions).map(([name, value]) => `#define ${name} ${value}`),
    [...unrollThreeLoops({ path, text }, definitions)].map((piece) => piece.text).join(''),
  ].join('\n');
}
