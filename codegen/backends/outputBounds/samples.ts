import type { CompiledFunction } from '../../ir/program.js';
import { type Interpreter, interpret, LimitError } from '../bounds/interpreter.js';
import { TWIN_ARITHMETIC } from '../bounds/twinArithmetic.js';
import type { Texture } from '../runtime/textures.js';
import { between, type Input } from './inputs.js';

/** A value for each scalar, then for each sampler the share that picks its texture. */
export type Point = number[];

export interface Extreme {
  value: number;
  point: Point;
}

/** Statements that the first samples may run in all, so that a costly function gets fewer. */
const SAMPLING_STEPS = 1_000_000;
const RANDOM_SAMPLES = 2000;
const CLIMBS = 600;
/** Where an input with no range is sampled. */
const USUAL_REACH = 10;
const NOISE_SIZE = 64;

/** What the twin gives at points inside the ranges. It keeps the least and the greatest of each output. */
export class Samples {
  readonly least: (Extreme | undefined)[] = [];
  readonly greatest: (Extreme | undefined)[] = [];
  /** Statements in the longest call so far. */
  cost = 1;
  /** Whether a call was seen not to end. */
  endless = false;
  private steps = 0;
  private seed = 1;
  private readonly twin: Interpreter<number>;
  private readonly textures: Texture[][];
  private readonly inputs: Input[];

  constructor(
    compiled: CompiledFunction,
    private readonly scalars: Input[],
    samplers: Input[],
  ) {
    this.twin = interpret(compiled.ir, compiled.callees(), TWIN_ARITHMETIC);
    this.textures = samplers.map((sampler) => this.texturesOf(usual(sampler)));
    this.inputs = [...scalars.map(usual), ...samplers.map((sampler) => ({ ...sampler, low: 0, high: 1 }))];
    for (let i = 0; i < RANDOM_SAMPLES && (i === 0 || this.steps < SAMPLING_STEPS); i++) this.take(this.randomPoint());
    for (let i = 0; i < CLIMBS && this.steps < 2 * SAMPLING_STEPS && this.inputs.length > 0; i++) {
      const extremes = [...this.least, ...this.greatest];
      for (const extreme of extremes)
        if (extreme && this.steps < 2 * SAMPLING_STEPS) this.take(this.near(extreme.point));
    }
  }

  /** The outputs at a point, or none if the call does not end. */
  take(point: Point): number[] {
    const textures = this.textures.map((choices, i) => choices[Math.round(2 * point[this.scalars.length + i])]);
    let outputs: number[] = [];
    try {
      outputs = this.twin.run(point, textures);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      this.endless = true;
    }
    this.steps += this.twin.steps;
    this.cost = Math.max(this.cost, this.twin.steps);
    outputs.forEach((value, i) => {
      if (!Number.isFinite(value)) return;
      if (value < (this.least[i]?.value ?? Infinity)) this.least[i] = { value, point };
      if (value > (this.greatest[i]?.value ?? -Infinity)) this.greatest[i] = { value, point };
    });
    return outputs;
  }

  /** The variables with no range that were seen to change an output. */
  unrangedInputsOf(output: number): string[] {
    const unranged = new Set(this.inputs.filter(({ ranged }) => !ranged).map(({ variable }) => variable));
    const changes = (variable: string): boolean => {
      const [point, other] = [this.randomPoint(), this.randomPoint()];
      const changed = point.map((value, i) => (this.inputs[i].variable === variable ? other[i] : value));
      return !Object.is(this.take(point)[output], this.take(changed)[output]);
    };
    const tries = Math.min(32, Math.ceil(SAMPLING_STEPS / 32 / this.cost));
    return [...unranged].filter((variable) => Array<string>(tries).fill(variable).some(changes));
  }

  /** Seeded, so that a file always gets the same bounds. */
  private random(): number {
    this.seed = (this.seed * 48271) % 2147483647;
    return this.seed / 2147483647;
  }

  /** Extremes tend to lie at the ends of ranges, so a third of the values do. */
  private randomPoint(): Point {
    const share = (): number => Math.min(Math.max(1.5 * this.random() - 0.25, 0), 1);
    return this.inputs.map((input) => between(input, input.low, input.high, share()));
  }

  /** The point with one value moved, by anything from its whole range to a ten-thousandth of it. */
  private near(point: Point): Point {
    const axis = Math.floor(this.random() * point.length);
    const input = this.inputs[axis];
    const reach = Math.max((input.high - input.low) * 1e-4 ** this.random(), input.scalar === 'float' ? 0 : 1);
    const moved = Math.min(Math.max(point[axis] + reach * (2 * this.random() - 1), input.low), input.high);
    return point.with(axis, input.scalar === 'float' ? Math.fround(moved) : Math.round(moved));
  }

  /** All at the low end, a random mix of both ends, and all at the high end. */
  private texturesOf({ low, high }: Input): Texture[] {
    // As many slices as a cube has faces, so that they suit every sampler.
    const depth = 6;
    return [0, 0.5, 1].map((share) => {
      const texels = Array.from({ length: 4 * depth * NOISE_SIZE ** 2 }, () => (this.random() < share ? high : low));
      return { width: NOISE_SIZE, height: NOISE_SIZE, depth, channels: 4, levels: [texels] };
    });
  }
}

function usual(input: Input): Input {
  return input.ranged ? input : { ...input, low: Math.max(input.low, -USUAL_REACH), high: USUAL_REACH };
}
