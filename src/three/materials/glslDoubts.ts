// Judges the text that WebGLRenderer has compiled.
import { Kind } from './kind.js';
import { preprocess } from './preprocess.js';
import { argumentsAt, ShaderText } from './ShaderText.js';
import { fingerprintOf, PLACING_STEPS, SHADOW_LOOKUPS } from './stockCode.js';
import {
  CUSTOM_SHADOWS,
  DISCARDS,
  type Doubt,
  MOVES,
  READS_INDEX,
  SHADOWED,
  unknownCode,
  WRITES_DEPTH,
} from './Verdict.js';

const PLACING_OUTPUTS = ['gl_Position', 'gl_PointSize', 'gl_ClipDistance', 'gl_CullDistance'];
/** The fragment shader clips by the first, and makes logarithmic depth from the others. */
const PLACING_VARYINGS = ['vClipPosition', 'vFragDepth', 'vIsPerspective'];
const SHADOW_VARYINGS = ['vDirectionalShadowCoord', 'vSpotLightCoord', 'vPointShadowCoord', 'vSunShadowWorldPosition'];
/** Normals are normalised before they move anything, and a displacement map has the same range everywhere. */
const HARMLESS = ['objectNormal', 'transformedNormal', 'vDisplacementMapUv'];

const STEPS_BY_KIND = [
  [Kind.Instanced, ['instance']],
  [Kind.Batched, ['batchMatrix', 'batch']],
  [Kind.Skinned, ['bones', 'skin']],
  [Kind.Morphed, ['morph']],
  [Kind.Sprite, ['sprite', 'spriteCorner']],
  [Kind.Points, ['pointSize']],
] as const;

const PLANE = String.raw`plane=clippingPlanes\[\d+\];`;
const BEYOND = String.raw`\(dot\(vClipPosition,plane\.xyz\)>plane\.w\)`;
const CLIPPING = new RegExp(
  String.raw`${PLANE}if${BEYOND}discard;|bool clipped=true;(${PLANE}clipped=${BEYOND}&&clipped;)+if\(clipped\)discard;`,
  'g',
);
const LOGARITHMIC_DEPTH = 'gl_FragDepth=vIsPerspective==0.0?gl_FragCoord.z:log2(vFragDepth)*logDepthBufFC*0.5;';

/** @param kind That of the objects that are drawn with the program. */
export function glslDoubts(vertexSource: string, fragmentSource: string, kind: number): Doubt[] {
  const vertex = new ShaderText(preprocess(vertexSource));
  const fragment = new ShaderText(preprocess(fragmentSource));
  const doubts: Doubt[] = [];

  const placing = vertex.reaching([...PLACING_OUTPUTS, ...PLACING_VARYINGS], HARMLESS);
  const { steps, stranger } = matchSteps(vertex, placing);
  const isWhole =
    steps.has('project') &&
    (kind & Kind.Sprite || (steps.has('begin') && steps.has('widen') && steps.has('view'))) &&
    STEPS_BY_KIND.every(([bit, names]) => names.every((name) => steps.has(name) === !!(kind & bit)));
  if (stranger) doubts.push(unknownCode(MOVES, `Its vertex shader may move vertices, by "${stranger.slice(0, 120)}"`));
  else if (!isWhole) doubts.push(unknownCode(MOVES, "Its vertex shader does not place vertices as three.js's does"));
  if (!/^precision highp float/m.test(vertexSource))
    doubts.push(unknownCode(MOVES, "Its shader rounds positions, as its precision is not 'highp'"));

  const shading = fragment.withCallees(fragment.main.join(''));
  const unclipped = steps.has('clip') ? shading.replace(CLIPPING, '') : shading;
  if (/\b(discard|gl_SampleMask)\b/.test(unclipped) || (!steps.has('clip') && /\bvClipPosition\b/.test(shading)))
    doubts.push(DISCARDS);
  const isLogarithmic = steps.has('logarithmicDepth');
  if (/\bgl_FragDepth\b/.test(shading) || isLogarithmic) {
    if (!isLogarithmic || fragment.reaching(['gl_FragDepth']).join('') !== LOGARITHMIC_DEPTH) doubts.push(WRITES_DEPTH);
  }

  // three.js reads the index to find an instance's morph weights, and a batch's own id for the instance.
  const moving = vertex.withCallees(vertex.main.join(''));
  const unnumbered = moving.replace(
    /texelFetch\(morphTexture,ivec2\([\w+]+,gl_InstanceID|getIndirectIndex\(gl_DrawID/g,
    '',
  );
  if (/\bgl_(Instance|Draw)ID\b/.test(unnumbered)) doubts.push(READS_INDEX);

  if (/ShadowMap\[/.test(shading)) {
    const isStock = shadowLookups(vertex, fragment, placing).every((code) => SHADOW_LOOKUPS.has(fingerprintOf(code)));
    if (!isStock) doubts.push(SHADOWED, CUSTOM_SHADOWS);
    else if (kind & Kind.ReceivesShadow) doubts.push(SHADOWED);
  }
  return doubts;
}

/** Finds three.js's steps among the statements, each whole and in its place, up to the first that is none. */
function matchSteps(vertex: ShaderText, statements: string[]): { steps: Set<string>; stranger?: string } {
  const steps = new Set<string>();
  let next = 0;
  for (const [name, count, fingerprint] of PLACING_STEPS) {
    if (fingerprintOf(vertex.withCallees(statements.slice(next, next + count).join(''))) !== fingerprint) continue;
    steps.add(name);
    next += count;
  }
  return { steps, stranger: statements[next] };
}

/** Each piece of code that decides which texels of a shadow map a fragment reads. */
export function shadowLookups(vertex: ShaderText, fragment: ShaderText, placing: string[]): string[] {
  const coordinates = vertex.reaching([...SHADOW_VARYINGS, 'vSunShadowWorldNormal'], HARMLESS);
  const pieces = coordinates.filter((each) => !placing.includes(each)).map((each) => vertex.withCallees(each));
  const shading = fragment.withCallees(fragment.main.join(''));
  // A map is passed as the first argument of the function that filters it, if the object receives shadows.
  const uses = /(receiveShadow\)?\?)?(?:(\w+)\()?\w+ShadowMap\[/g;
  for (const { 0: use, 1: condition = '', 2: filter = '', index = 0 } of shading.matchAll(uses)) {
    const end = filter ? argumentsAt(shading, index + condition.length + filter.length).end : index + use.length;
    pieces.push(shading.slice(index, end), fragment.withCallees(filter));
  }
  return [...new Set(pieces)];
}
