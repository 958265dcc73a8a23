import type { NamedLeaf } from './leaves.js';
import { type Parameter, scalarCount } from './types.js';

/** The screen of a phone, in pixels. */
export const PHONE_SCREEN = [1080, 1920] as const;

/** How long a clock is taken to run, in seconds. */
export const HOUR = 3600;

/** The values that an input probably takes, to judge by its type and its name. */
export interface PlausibleRange {
  min: number;
  max: number;
  /**
   * `clock` grows while the app runs. `screen` is the picture's size, `pixel` a place on it in pixels, and `place` one
   * from 0 to 1. `direction` is a unit vector. A `choice` takes every value in its range. A `guess` is no more than that.
   */
  meaning: 'clock' | 'screen' | 'pixel' | 'place' | 'direction' | 'choice' | 'guess';
}

/** The first pattern that matches a name's words gives its range. */
const GUESSES: [words: RegExp, min: number, max: number][] = [
  [/\b(delta|dt)\b/, 0.008, 0.05],
  [/\bnear\b/, 0.1, 1],
  [/\bfar\b/, 100, 1000],
  [/\bgamma\b/, 1.8, 2.4],
  [/\b(ior|refraction index)\b/, 1.1, 1.6],
  [/\b(aspect|exposure|ratio)\b/, 0.5, 2],
  [/\b(shininess|exponent|power)\b/, 1, 16],
  [/\b(count|num|samples|steps|octaves|iterations|levels|segments|sides)\b/, 2, 8],
  [/\b(angle|rotation|theta|phi|phase)\b/, 0, 6.28],
  [/\b(camera|cam|eye|light|view) (pos|position)\b/, 2, 5],
  [/\b(pos|position)\b/, -1, 1],
];

const CLOCK = /\b(time|timer|clock|elapsed|seconds|secs|millis)\b/;
const NOT_A_CLOCK = /\b(delta|step|scale|speed|factor|life|start|birth|duration|offset|fade|day|max|rate|size)\b/;
const SIZE =
  /\b(resolution|dimensions)\b|\b(res|viewport|screen)$|\b(tex|texture|canvas|input|output|image|window|map|screen|viewport) (size|width|height)\b/;
const DIRECTION = /\b(normal|norm|tangent|bitangent|dir|direction|axis|ray)\b|^(view|light|eye|n|v|l|h|rd)$/;

/** `u_lightDir2` gives `light dir`. */
function wordsOf(name: string): string {
  const words = name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? [];
  return words
    .join(' ')
    .toLowerCase()
    .replace(/^[uvai] /, '');
}

function ofMatrix({ name }: NamedLeaf): [number, number] {
  const [, column, row] = /\[(\d)\]\.(\w)$/.exec(name) ?? [];
  if (row === 'w') return column === '3' ? [1, 1] : [0, 0];
  return 'xyz'[Number(column)] === row ? [0.8, 1.2] : [-0.2, 0.2];
}

/** What follows from the size of the screen, if the name says that it does. */
function ofScreen(words: string, component: number, size: number, screen: readonly number[]): number | undefined {
  const [width, height] = screen;
  const isInverse = /\btexel\b|\b(inv|inverse)\b/.test(words) || (size > 1 && /\bpixel size\b/.test(words));
  if (!SIZE.test(words) && !(isInverse && /\b(size|texel)\b/.test(words))) return undefined;
  const axis = size === 1 && /\b(height|y)\b/.test(words) ? 1 : component;
  const value = [width, height, size === 4 ? 1 / width : 1, 1 / height][axis];
  return isInverse ? 1 / value : value;
}

export function plausibleRange(
  leaf: NamedLeaf,
  { type, storage }: Parameter,
  screen: readonly number[] = PHONE_SCREEN,
): PlausibleRange {
  const range = (meaning: PlausibleRange['meaning'], min: number, max = min): PlausibleRange => ({ min, max, meaning });
  const [, name, letter = 'x'] = /([^.]+?)(?:\[\d+\])*(?:\.([xyzw]))?$/.exec(leaf.name) ?? ['', leaf.name];
  const [words, component] = [wordsOf(name), 'xyzw'.indexOf(letter)];
  const element = type.kind === 'array' ? type.element : type;
  const size = scalarCount(element);
  const isVarying = storage === 'input';

  if (leaf.scalar === 'bool') return range('choice', 0, 1);
  if (element.kind === 'matrix') return range('guess', ...ofMatrix(leaf));
  if (/\bfrag coord\b/.test(words))
    return component < 2 ? range('pixel', 0, screen[component]) : range('guess', 0.1, 1);
  if (/^gl (vertex|instance)/.test(words)) return range('choice', 0, 1000);
  if (size === 1 && !isVarying && !NOT_A_CLOCK.test(words)) {
    if (CLOCK.test(words) || (words === 't' && storage === 'uniform')) return range('clock', 0, HOUR);
    if (/^frames?( count| number| index)?$/.test(words)) return range('clock', 0, 60 * HOUR);
  }
  const fixed = isVarying || /\b(uv|pos|position)\b/.test(words) ? undefined : ofScreen(words, component, size, screen);
  if (fixed !== undefined && (leaf.scalar === 'float' || fixed >= 1)) return range('screen', fixed);
  if (leaf.scalar !== 'float') return /\b(mode|type|kind)\b/.test(words) ? range('guess', 0, 7) : range('guess', 1, 8);
  if (element.kind === 'vector' && size === 3 && DIRECTION.test(words)) return range('direction', -1, 1);
  const isPlace = /\b(uv|st|coords?|texcoords?)\b/.test(words) && storage !== 'uniform';
  const guess = GUESSES.find(([pattern]) => pattern.test(words));
  if (size === 2 && (isPlace || (isVarying && !guess))) return range('place', 0, 1);
  return guess ? range('guess', guess[1], guess[2]) : range('guess', 0, 1);
}
