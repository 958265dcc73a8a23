import { describe, expect, test } from 'vitest';
import { Trait } from '../../../../src/scene/Trait.js';
import { glslDoubts, shadowLookups } from '../../../../src/three/materials/glslDoubts.js';
import { Kind } from '../../../../src/three/materials/kind.js';
import { preprocess } from '../../../../src/three/materials/preprocess.js';
import { ShaderText } from '../../../../src/three/materials/ShaderText.js';
import { fingerprintOf, SHADOW_LOOKUPS } from '../../../../src/three/materials/stockCode.js';
import { Verdict } from '../../../../src/three/materials/Verdict.js';
import { compose, type Library, LOGARITHMIC, MORPHS, type Recipe, SHADOW_RECIPES } from './stockShaders.js';

const load = (name: string): Promise<Library> => import(name);
const newest = await load('three');
const NAMES = ['InPlace', 'Hideable', 'Opaque', 'Unnumbered', 'PlainShadows'] as const;

/** The traits that the program loses. */
function lost(recipe: Recipe, kind = 0, library = newest) {
  const { traits } = new Verdict(glslDoubts(...compose(library, recipe), kind));
  return NAMES.filter((name) => !(traits & Trait[name])).join(' ');
}

/** Puts `code` after a chunk, and `top` before everything. */
const after =
  (stage: 'vertexShader' | 'fragmentShader', chunk: string) =>
  (code: string, top = '') => ({
    patch(shader) {
      shader[stage] = `${top}\n${shader[stage].replace(`#include <${chunk}>`, (line) => `${line}\n${code}\n`)}`;
    },
  });
const inVertex = after('vertexShader', 'begin_vertex');
const atEndOfVertex = after('vertexShader', 'fog_vertex');
const inFragment = after('fragmentShader', 'color_fragment');
const replacing = (from: string | RegExp, to: string) => ({
  patch(shader) {
    shader.vertexShader = shader.vertexShader.replace(from, to);
  },
});

describe.each(['three', 'three-oldest'])("%s's own shaders", async (name) => {
  const library = await load(name);
  const distance = 'distance' in library.ShaderLib ? 'distance' : 'distanceRGBA';

  test.each(['basic', 'lambert', 'phong', 'physical', 'toon', 'matcap', 'normal', 'depth', distance, 'shadow'])(
    'lose nothing: %s',
    (shader) => {
      const everything = [...MORPHS, ...LOGARITHMIC, 'USE_SKINNING', 'USE_BATCHING', 'USE_BATCHING_COLOR'];
      const instanced = [...MORPHS, 'USE_INSTANCING', 'USE_INSTANCING_MORPH'];
      expect(lost({ shader }, 0, library)).toBe('');
      expect(
        lost({ shader, defines: everything, planes: [3, 1] }, Kind.Morphed | Kind.Skinned | Kind.Batched, library),
      ).toBe('');
      if (shader !== 'shadow')
        expect(lost({ shader, defines: instanced }, Kind.Instanced | Kind.Morphed, library)).toBe('');
    },
  );

  test.each([[[]], [['USE_SIZEATTENUATION']]])('keep points and sprites in place with %j', (defines) => {
    expect(lost({ shader: 'points', defines }, Kind.Points, library)).toBe('');
    expect(lost({ shader: 'sprite', defines }, Kind.Sprite, library)).toBe('');
  });

  test('read shadow maps in ways whose fingerprints are listed', () => {
    const fingerprints = SHADOW_RECIPES.flatMap((recipe) => {
      const [vertex, fragment] = compose(library, recipe).map((text) => new ShaderText(preprocess(text)));
      return shadowLookups(vertex, fragment, vertex.reaching(['gl_Position'])).map(fingerprintOf);
    });
    expect(fingerprints.length).toBeGreaterThan(100);
    expect([...new Set(fingerprints)].filter((each) => !SHADOW_LOOKUPS.has(each))).toEqual([]);
  });
});

test.each(
  Object.entries({
    'a tint': inFragment('diffuseColor.rgb *= vec3(1.0, 0.5, 0.5);'),
    'a varying': inVertex('vWorld = (modelMatrix * vec4(transformed, 1.0)).xyz;', 'varying vec3 vWorld;'),
    'a comparison': inVertex('if (transformed.y == 0.0 || transformed.x <= 1.0) vA = 1.0;', 'varying float vA;'),
    'a loop of its own': { ...inVertex('for (int i = 0; i < 3; i++) vA += position[i];', 'varying float vA;') },
    'a function with the same local names': inVertex(
      'vA = f(position);',
      'varying vec3 vA; vec3 f(vec3 position) { vec3 transformed = position; position *= 2.0; return transformed; }',
    ),
    'an out parameter for something else': inVertex(
      'f(transformed, vA);',
      'varying vec3 vA; void f(in vec3 p, out vec3 c) { c = p; }',
    ),
    'a macro that reads': inVertex('vA = TWICE(TWICE(transformed));', 'varying vec3 vA;\n#define TWICE(x) (2.0 * (x))'),
    'a normal': after('vertexShader', 'beginnormal_vertex')('objectNormal = vec3(0.0, 1.0, 0.0);'),
    'a change after the position is made': atEndOfVertex('transformed *= 2.0; mvPosition.z = 0.0;'),
    comments: inFragment('// discard;\n/* gl_FragDepth = 0.0;\n discard; */ float discarded = 0.0;'),
    'a dead branch': inVertex('#if defined(WIND) && 1 > 0\ntransformed.x += 1.0;\n#elif 0\nreturn;\n#endif'),
    'a function that nobody calls': inFragment('', 'void cut() { discard; }'),
    'an early return of a colour': inFragment('gl_FragColor = vec4(1.0); return;'),
  }),
)('a patch loses nothing by %s', (_, recipe) => expect(lost(recipe)).toBe(''));

test.each(
  Object.entries({
    'an assignment': inVertex('transformed.y += 1.0;'),
    'a subscript': inVertex('transformed[int(uv[0])] = 1.0;'),
    'an increment': inVertex('float a = ++ (transformed).x;'),
    'a decrement in a subscript': inVertex('float a = normal[int(transformed.x--)];'),
    'a comma': inVertex('float a = (transformed *= 2.0, 1.0);'),
    'a branch': inVertex('if (uv.x > 0.5) {} else transformed = vec3(0.0);'),
    'a macro for the name': inVertex('P.y += 1.0;', '#define P transformed'),
    'a macro with arguments': inVertex('LIFT(transformed);', '#define LIFT(p) \\\n p.y += 1.0'),
    'a macro for the attribute': replacing('#include <begin_vertex>', '#define position (position * 2.0)\n$&'),
    'a macro for a matrix': inVertex('#define modelViewMatrix viewMatrix'),
    'a live #else': inVertex('#ifdef NOTHING\n#else\ntransformed.x += 1.0;\n#endif'),
    'an inout parameter': inVertex('lift(1.0, transformed);', 'void lift(float by, inout vec3 p) { p.y += by; }'),
    modf: inVertex('modf(position, transformed);'),
    'a local that shadows the attribute': replacing('#include <begin_vertex>', 'vec3 position = 2.0 * position;\n$&'),
    'a function that sets gl_Position': atEndOfVertex('a();', 'void b() { gl_Position.z = 0.0; } void a() { b(); }'),
    'a second main': replacing(
      /void main\(\)[\s\S]*/,
      '#define main first\n$&\n#undef main\nvoid main() { first(); gl_Position.x += 1.0; }',
    ),
    'a return': inVertex('if (uv.x > 0.5) return;'),
    'a change of depth': atEndOfVertex('gl_Position.z -= 0.1;'),
    'a clip distance': atEndOfVertex('gl_ClipDistance[0] = position.y;'),
    'a chunk that is gone': replacing('#include <project_vertex>', 'vec4 mvPosition;'),
    'a step that comes twice': replacing(
      '#include <project_vertex>',
      '$&\nmvPosition = modelViewMatrix * mvPosition; gl_Position = projectionMatrix * mvPosition;',
    ),
    'instancing that the mesh lacks': { defines: ['USE_INSTANCING'] },
  }),
)('a patch moves vertices by %s', (_, recipe) => expect(lost(recipe)).toBe('InPlace Hideable Opaque'));

test.each(
  Object.entries({
    'no skinning': replacing('#include <skinning_vertex>', ''),
    'skinning before morphing': replacing(/(#include <morphtarget_vertex>)\s*(#include <skinning_vertex>)/, '$2\n$1'),
    'other bones': replacing('#include <skinning_pars_vertex>', 'mat4 getBoneMatrix(float i) { return mat4(2.0); }'),
    'a changed bone': after('vertexShader', 'skinbase_vertex')('boneMatX[3].y += 1.0;'),
  }),
)('a skinned mesh is out of place with %s', (_, recipe) => {
  const defines = [...MORPHS, 'USE_SKINNING'];
  expect(lost({ ...recipe, defines }, Kind.Skinned | Kind.Morphed)).toBe('InPlace Hideable Opaque');
});

test.each(
  Object.entries({
    'a discard': inFragment('if (diffuseColor.r < 0.5) discard;'),
    'a macro': inFragment('CUT;', '#define CUT discard'),
    'a function': inFragment('cut();', 'void cut() { discard; }'),
    'an alpha test': { defines: ['USE_ALPHATEST'] },
    'a discard beside clipping planes': { ...inFragment('discard;'), planes: [2, 1] as Recipe['planes'] },
  }),
)('a patch may be hidden but does not hide with %s', (_, recipe) => expect(lost(recipe)).toBe('Opaque'));

test.each(
  Object.entries({
    gl_FragDepth: inFragment('gl_FragDepth = 0.0;'),
    'its old name': inFragment('gl_FragDepthEXT = 0.0;'),
    'a second logarithmic depth': { ...inFragment('gl_FragDepth *= 0.5;'), defines: LOGARITHMIC },
    'a return before the logarithmic depth': {
      ...after('fragmentShader', 'clipping_planes_fragment')('return;'),
      defines: LOGARITHMIC,
    },
  }),
)('a patch sets its own depth by %s', (_, recipe) => expect(lost(recipe)).toBe('Hideable Opaque'));

test("a patch that reads an instance's index needs every instance", () => {
  const recipe = {
    ...inVertex('vId = float(ID);', 'varying float vId;\n#define ID gl_InstanceID'),
    defines: ['USE_INSTANCING'],
  };
  expect(lost(recipe, Kind.Instanced)).toBe('Unnumbered');
});

test('a wider filter, or a shadow that is read somewhere else, is noticed', () => {
  const shadowed = { lights: 1, defines: ['USE_SHADOWMAP', 'SHADOWMAP_TYPE_PCF'] };
  const { ShaderLib, ShaderChunk } = newest;
  const wider = ShaderChunk.shadowmap_pars_fragment.replace('shadowRadius *', '9.0 * shadowRadius *');
  expect(lost({ ...shadowed, ...inFragment('diffuseColor.r = 1.0;') })).toBe('');
  expect(lost(shadowed, 0, { ShaderLib, ShaderChunk: { ...ShaderChunk, shadowmap_pars_fragment: wider } })).toBe(
    'PlainShadows',
  );
  expect(lost({ ...shadowed, ...after('vertexShader', 'worldpos_vertex')('worldPosition.x += 9.0;') })).toBe(
    'PlainShadows',
  );
  expect(lost({ ...shadowed, ...inFragment('diffuseColor.r = texture(spotShadowMap[0], vec3(0.5));') })).toBe(
    'PlainShadows',
  );
});

test.each([
  ['pasted tokens', '#define JOIN(a, b) a ## b\nJOIN(trans, formed).y += 1.0;'],
  ['a macro that is called through another', '#define LIFT(p) p.y += 1.0\n#define UP LIFT\nUP(transformed);'],
  ["a driver's own macro", '#ifdef GL_OES_something\ntransformed.y += 1.0;\n#endif'],
  ['an operator that it lacks', '#if 4 >> 1\ntransformed.y += 1.0;\n#endif'],
])('the preprocessor refuses %s', (_, code) => expect(() => lost(inVertex(code))).toThrow(SyntaxError));

test('the reason quotes the statement that moves', () => {
  const verdict = new Verdict(glslDoubts(...compose(newest, inVertex('transformed.y += sin( time );')), 0));
  expect(verdict.why(Trait.Hideable)).toMatch(/"transformed\.y\+=sin\(time\);".*occludees/);
});
