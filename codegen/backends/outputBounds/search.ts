import { between, type Input } from './inputs.js';

/** A part of the inputs' ranges. */
export interface Box {
  low: number[];
  high: number[];
}

/** A box, with what one output may be over it. */
interface Piece extends Box {
  bound: [low: number, high: number];
  /** For each input, about how much of the bound's width is due to it. */
  blame: number[];
  depth: number;
}

/** Blame costs an evaluation for each input, so most pieces inherit their parent's. */
const DEPTHS_BETWEEN_BLAMES = 4;
/** An input is not split below this share of its range. */
const FINEST = 2 ** -24;

/**
 * One end of one output's bound, by branch and bound: the ranges are kept in pieces, and the piece that reaches
 * farthest is halved. The pieces always cover the ranges, so the end holds whenever the search stops.
 */
export class EndSearch {
  /** The one that reaches farthest is last. Among equals the newest is, so a cause of no bound is soon cornered. */
  private readonly pieces: Piece[] = [];

  constructor(
    private readonly inputs: Input[],
    private readonly side: 0 | 1,
    private readonly boundOver: (box: Box) => [number, number],
  ) {
    this.add({ low: inputs.map(({ low }) => low), high: inputs.map(({ high }) => high) }, [], 0);
  }

  get farthest(): Piece {
    return this.pieces[this.pieces.length - 1];
  }

  get end(): number {
    return this.farthest.bound[this.side];
  }

  /** The middle of the piece that reaches farthest. */
  get middle(): number[] {
    const { low, high } = this.farthest;
    return this.inputs.map((input, i) => between(input, low[i], high[i], 0.5));
  }

  /** Halves the piece that reaches farthest. False if it is too small for that. */
  refine(): boolean {
    const { farthest: piece, middle, inputs } = this;
    const { low, high, depth } = piece;
    const shareOf = (i: number): number => (high[i] - low[i]) / (inputs[i].high - inputs[i].low);
    const splits = (i: number): boolean =>
      inputs[i].ranged &&
      (inputs[i].scalar === 'float'
        ? low[i] < middle[i] && middle[i] < high[i] && shareOf(i) > FINEST
        : low[i] < high[i]);
    const axes = [...inputs.keys()].filter(splits);
    if (axes.length === 0) return false;

    const blame = depth % DEPTHS_BETWEEN_BLAMES === 0 ? this.blameOf(piece, axes, middle) : piece.blame;
    const axis = axes.reduce((a, b) => ((blame[b] - blame[a] || shareOf(b) - shareOf(a)) > 0 ? b : a));
    const halved = blame.with(axis, blame[axis] / 2);
    const below = inputs[axis].scalar === 'float' ? middle[axis] : middle[axis] - 1;
    this.pieces.pop();
    this.add({ low, high: high.with(axis, below) }, halved, depth + 1, piece);
    this.add({ low: low.with(axis, middle[axis]), high }, halved, depth + 1, piece);
    return true;
  }

  /** How much narrower the bound gets with each input held still. */
  private blameOf({ low, high, bound }: Piece, axes: number[], middle: number[]): number[] {
    const widthOf = ([from, to]: [number, number]): number => to - from;
    const blame = this.inputs.map(() => 0);
    for (const i of axes) {
      const held = this.boundOver({ low: low.with(i, middle[i]), high: high.with(i, middle[i]) });
      blame[i] = Math.max(widthOf(bound) - widthOf(held), 0) || 0;
    }
    return blame;
  }

  private add(box: Box, blame: number[], depth: number, parent?: Piece): void {
    const { pieces, side } = this;
    const [low, high] = this.boundOver(box);
    const [least, greatest] = parent?.bound ?? [low, high];
    const piece: Piece = { ...box, bound: [Math.max(low, least), Math.min(high, greatest)], blame, depth };
    const reachOf = ({ bound }: Piece): number => (side ? bound[1] : -bound[0]);
    let [at, after] = [0, pieces.length];
    while (at < after) {
      const half = (at + after) >> 1;
      if (reachOf(pieces[half]) <= reachOf(piece)) at = half + 1;
      else after = half;
    }
    pieces.splice(at, 0, piece);
  }
}
