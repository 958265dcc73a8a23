import type { PrecisionQualifier } from '../ir/types.js';
import type { Token } from './lexer.js';

export type Stage = 'vertex' | 'fragment';

/** By `float`, `int` or a sampler type. Those that are left out are `highp`. */
export type DefaultPrecisions = Readonly<Record<string, PrecisionQualifier>>;

/** Which of GLSL ES's languages a file is in. */
export interface Dialect {
  stage: Stage;
  version: 100 | 300;
  /** Whether `#version` or a host says that it is 3.00, so that a driver allows it none of 1.00's liberties. */
  isStrict: boolean;
  /** What holds before the file's first precision statement. Unset where a host declares everything `highp`. */
  defaults?: DefaultPrecisions;
}

const VERTEX_DEFAULTS: DefaultPrecisions = { sampler2D: 'lowp', samplerCube: 'lowp' };
const FRAGMENT_DEFAULTS: DefaultPrecisions = { ...VERTEX_DEFAULTS, int: 'mediump' };

// The words that end in `_vertex` and `_fragment` are the names of three.js's chunks.
const VERTEX_WORD = /^(gl_(Position|PointSize|VertexID|InstanceID)|attribute|(project|begin)_vertex)$/;
const FRAGMENT_WORD = /^(gl_(Frag\w+|FrontFacing|PointCoord)|pc_fragColor)$/;
/** These tell only in a file that has a `main`. */
const FRAGMENT_MAIN_WORD = /^(out|discard|dFd[xy]|fwidth|\w+_fragment)$/;

/** By its extension, or else by the words in it. A library of functions counts as a vertex shader. */
export function stageOf(path: string, words: ReadonlySet<string>): Stage {
  if (/\.(vert|vs|vsh)(\.glsl)?$/i.test(path)) return 'vertex';
  if (/\.(frag|fs|fsh)(\.glsl)?$/i.test(path)) return 'fragment';
  const names = (pattern: RegExp): boolean => [...words].some((word) => pattern.test(word));
  if (names(VERTEX_WORD)) return 'vertex';
  return names(FRAGMENT_WORD) || (words.has('main') && names(FRAGMENT_MAIN_WORD)) ? 'fragment' : 'vertex';
}

const LEGACY_WORDS = ['attribute', 'varying', 'gl_FragColor', 'gl_FragData'];

/**
 * A file with neither `#version` nor a precision statement is a piece of a shader. Engines put `highp` in front of those.
 * @param version What `#version` said.
 */
export function dialectOf(path: string, tokens: Token[], version: number | undefined, given?: Stage): Dialect {
  const words = new Set<string>();
  for (const { text } of tokens) words.add(text);
  const stage = given ?? stageOf(path, words);
  const isLegacy = version ? version === 100 : LEGACY_WORDS.some((word) => words.has(word));
  const defaults = stage === 'vertex' ? VERTEX_DEFAULTS : FRAGMENT_DEFAULTS;
  return {
    stage,
    version: isLegacy ? 100 : 300,
    isStrict: version === 300,
    defaults: version || words.has('precision') ? defaults : undefined,
  };
}
