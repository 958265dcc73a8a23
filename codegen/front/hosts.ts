import type { Source } from '../source/errors.js';
import type { Host } from '../source/shaderContext.js';
import { type Stage, stageOf } from './dialect.js';
import { type Token, tokenize } from './lexer.js';

/** three.js replaces these words by numbers. Here they are macros, and 0 unless they are defined. */
const THREE_COUNTS =
  `NUM_SUN_LIGHTS NUM_DIR_LIGHTS NUM_SPOT_LIGHTS NUM_POINT_LIGHTS NUM_HEMI_LIGHTS NUM_RECT_AREA_LIGHTS
  NUM_SUN_LIGHT_SHADOWS NUM_DIR_LIGHT_SHADOWS NUM_SPOT_LIGHT_SHADOWS NUM_POINT_LIGHT_SHADOWS NUM_SPOT_LIGHT_MAPS
  NUM_SPOT_LIGHT_COORDS NUM_SPOT_LIGHT_SHADOWS_WITH_MAPS NUM_LIGHT_PROBE_GRIDS NUM_CLIPPING_PLANES
  UNION_CLIPPING_PLANES`.split(/\s+/);

const THREE_COMMON = `#define HIGH_PRECISION
uniform mat4 viewMatrix;
uniform vec3 cameraPosition;
uniform bool isOrthographic;
`;

/** What three.js declares only under a macro, by that macro. */
const THREE_OPTIONAL: [macro: string, declaration: string][] = [
  ['USE_INSTANCING', 'in mat4 instanceMatrix;'],
  ['USE_INSTANCING_COLOR', 'in vec3 instanceColor;'],
  ['USE_INSTANCING_MORPH', 'uniform sampler2D morphTexture;'],
  ['USE_UV1', 'in vec2 uv1;'],
  ['USE_UV2', 'in vec2 uv2;'],
  ['USE_UV3', 'in vec2 uv3;'],
  ['USE_TANGENT', 'in vec4 tangent;'],
  ['USE_SKINNING', 'in vec4 skinIndex;'],
  ['USE_SKINNING', 'in vec4 skinWeight;'],
];

const THREE_VERTEX = `${THREE_COMMON}uniform mat4 modelMatrix;
uniform mat4 modelViewMatrix;
uniform mat4 projectionMatrix;
uniform mat3 normalMatrix;
in vec3 position;
in vec3 normal;
in vec2 uv;
${THREE_OPTIONAL.map(([macro, declaration]) => `#ifdef ${macro}\n${declaration}\n#endif`).join('\n')}
#if defined(USE_COLOR_ALPHA)
in vec4 color;
#elif defined(USE_COLOR)
in vec3 color;
#endif
`;

/** For the default colour spaces: linear sRGB to work in, and sRGB on the canvas. */
const THREE_FRAGMENT = `${THREE_COMMON}out vec4 pc_fragColor;
#ifdef TONE_MAPPING
#include <tonemapping_pars_fragment>
#endif
#include <colorspace_pars_fragment>
vec4 linearToOutputTexel(vec4 value) { return sRGBTransferOETF(value); }
float luminance(const in vec3 rgb) { return dot(vec3(0.2126, 0.7152, 0.0722), rgb); }
`;

const SHADERTOY = `uniform vec3 iResolution;
uniform float iTime;
uniform float iTimeDelta;
uniform float iFrameRate;
uniform int iFrame;
uniform float iChannelTime[4];
uniform vec3 iChannelResolution[4];
uniform vec4 iMouse;
uniform vec4 iDate;
uniform float iSampleRate;
uniform sampler2D iChannel0;
uniform sampler2D iChannel1;
uniform sampler2D iChannel2;
uniform sampler2D iChannel3;
`;

/** The macros that a host defines, and that `--define` may override. */
export function hostDefinitions(host: Host | undefined): Record<string, string> {
  if (host === 'shadertoy') return { HW_PERFORMANCE: '1' };
  return host === 'three' ? Object.fromEntries(THREE_COUNTS.map((name) => [name, '0'])) : {};
}

/** The GLSL that a host puts in front of a shader. */
export function hostDeclarations(host: Host, stage: Stage, shader = ''): string {
  if (host === 'shadertoy') return SHADERTOY;
  if (stage === 'vertex') return THREE_VERTEX;
  // In three.js the two are one output, and its chunks write the second.
  const namesBoth =
    /pc_fragColor/.test(shader) && /gl_FragColor|_fragment>/.test(shader) && !declares(shader, 'pc_fragColor');
  return THREE_FRAGMENT + (namesBoth ? '#define pc_fragColor gl_FragColor\n' : '');
}

/** A host's declarations depend on the stage, so that must be known before the file is preprocessed. */
export function stageUnder(host: Host | undefined, file: Source): Stage | undefined {
  if (host === 'shadertoy') return 'fragment';
  return host && stageOf(file.path, new Set(tokenize(file).map(({ text }) => text)));
}

/** The `main` that a host puts after a shader which has none. */
export function hostMain(host: Host | undefined, tokens: Token[]): Source | undefined {
  const names = (name: string): boolean => tokens.some(({ text }) => text === name);
  if (host !== 'shadertoy' || !names('mainImage') || names('main')) return undefined;
  return { path: '--host shadertoy', text: 'void main() { mainImage(gl_FragColor, gl_FragCoord.xy); }\n' };
}

const declares = (glsl: string, name: string): boolean => new RegExp(`\\w ${name}[;[(]`).test(glsl);

/** A sentence to add to the error for an unknown name: the flag that would declare it, if one would. */
export function adviceOnName(name: string): string {
  if (declares(SHADERTOY, name)) return '. Shadertoy declares it: add --host shadertoy';
  if (name === 'toneMapping') return '. Say which one three.js uses, as in --define toneMapping=ACESFilmicToneMapping';
  const optional = THREE_OPTIONAL.find(([, declaration]) => declares(declaration, name));
  const macro = name === 'color' ? 'USE_COLOR' : optional?.[0];
  if (macro) return `. If it is the one that three.js declares, add --host three --define ${macro}`;
  if (THREE_COUNTS.includes(name) || declares(THREE_VERTEX + THREE_FRAGMENT, name)) {
    return '. If it is the one that three.js declares, add --host three';
  }
  return /^[A-Z][A-Z\d_]+$/.test(name) ? `. If your program defines it, add --define ${name}=value` : '';
}

const LOOP_START =
  /#pragma unroll_loop_start\s+for\s*\(\s*int\s+i\s*=\s*(\w+)\s*;\s*i\s*<\s*(\w+)\s*;\s*i\s*\+\+\s*\)\s*\{/;
const LOOP_END = /\}\s+#pragma unroll_loop_end/;

/**
 * Repeats the text between `#pragma unroll_loop_start` and its end, as three.js does before a driver sees it.
 * Like three.js it takes as bounds only numbers and its own counts, and leaves any other loop a loop.
 */
export function* unrollThreeLoops(source: Source, definitions: Record<string, string>): Iterable<Source> {
  const boundOf = (word: string): number => Number(THREE_COUNTS.includes(word) ? definitions[word] : word);
  let { text, linesAbove = 0 } = source;
  function take(length: number): Source {
    const piece = { ...source, text: text.slice(0, length), linesAbove };
    linesAbove += piece.text.match(/\r\n?|\n/g)?.length ?? 0;
    text = text.slice(length);
    return piece;
  }
  for (let start = LOOP_START.exec(text); start; start = LOOP_START.exec(text)) {
    const [first, limit] = [boundOf(start[1]), boundOf(start[2])];
    yield take(start.index);
    const head = take(start[0].length);
    const end = LOOP_END.exec(text);
    if (!end || !Number.isInteger(first + limit)) {
      yield head;
      if (end) continue;
      break;
    }
    const body = take(end.index);
    take(end[0].length);
    for (let i = first; i < limit; i++) {
      yield {
        ...body,
        text: `${body.text.replace(/\[\s*i\s*\]/g, `[${i}]`).replaceAll('UNROLLED_LOOP_INDEX', `${i}`)}\n`,
      };
    }
  }
  yield text === source.text ? source : take(text.length);
}
