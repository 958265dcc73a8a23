import type { Spans } from '../../shared/recording.js';

/** Either version's context. What only WebGL 2 has is called after `isWebGl2`. */
export type Gl = WebGL2RenderingContext;

/** For its constants, which serve both versions. */
export const GL = WebGL2RenderingContext;

export const isWebGl2 = (gl: Gl): boolean => gl instanceof GL;

export const CONTEXTS: object[] = [WebGLRenderingContext.prototype, GL.prototype];

/** Calls `listener` after each method whose name fits. The page never sees a fault of the listener's. */
export function after<Args extends unknown[], Self = Gl, Result = unknown>(
  owners: (object | undefined)[],
  names: RegExp,
  listener: (self: Self, args: Args, result: Result, name: string) => void,
): void {
  for (const owner of owners as Record<string, unknown>[]) {
    for (const name of Object.keys(owner ?? {}).filter((key) => names.test(key))) {
      const original = owner[name] as (...args: Args) => Result;
      owner[name] = function (this: Self, ...args: Args): Result {
        const result = original.apply(this, args);
        try {
          listener(this, args, result, name);
        } catch (error) {
          unseen.add(`A call of ${name} could not be recorded: ${error}`);
        }
        return result;
      };
    }
  }
}

/** Sentences on what the page does that the recording lacks. */
export const unseen = new Set<string>();

export interface Shape {
  /** As WebGL names it: FLOAT, INT, UNSIGNED_INT or BOOL. */
  scalar: string;
  columns: number;
  rows: number;
  /** Set for a sampler: 2D, 3D, 2D_ARRAY or CUBE. */
  sampler?: string;
}

/** The types of uniforms and attributes, by their constants. */
export const SHAPES = new Map(
  Object.entries(GL).flatMap(([name, type]): [number, Shape][] => {
    const sampler = /SAMPLER_(2D_ARRAY|2D|3D|CUBE)/.exec(name)?.[1];
    if (sampler) return [[type, { scalar: 'INT', columns: 1, rows: 1, sampler }]];
    const [, scalar, size, columns, rows] =
      /^(FLOAT|INT|UNSIGNED_INT|BOOL)(?:_VEC(.)|_MAT(.)(?:x(.))?)?$/.exec(name) ?? [];
    return scalar
      ? [[type, { scalar, columns: Number(columns ?? 1), rows: Number(size ?? rows ?? columns ?? 1) }]]
      : [];
  }),
);

export const countTo = (length: number): number[] => Array.from({ length }, (_, i) => i);

/** JSON has no NaN and no infinity. */
export const finite = (value: number): number => Math.min(Math.max(value || 0, -3e38), 3e38);

/** Takes values into the spans of that name. Returns whether one is over twice as large as any before it. */
export function widen(all: Record<string, Spans>, name: string, values: number[]): boolean {
  all[name] ??= { low: [...values], high: [...values] };
  const { low, high } = all[name];
  let largest = 1;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, -low[i], high[i]);
  for (let i = 0; i < values.length; i++) {
    low[i] = Math.min(low[i], values[i]);
    high[i] = Math.max(high[i], values[i]);
  }
  return values.some((value) => Math.abs(value) > 2 * largest);
}
