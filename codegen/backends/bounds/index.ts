import type { IrFunction, Origin } from '../../ir/nodes.js';
import { narrow, type OperationName, operations } from '../../ir/operations.js';
import { inputsOf, leavesOf, outputsOf, type ScalarKind } from '../../ir/types.js';
import type { Texture } from '../runtime/textures.js';
import { roundDown, roundUp } from './floats.js';
import { type Domain, interpret, LimitError, type OperationNode } from './interpreter.js';
import {
  ANYTHING,
  exactFloat,
  floats,
  hull,
  type Interval,
  interval,
  isBounded,
  isPoint,
  type Language,
  type Rule,
  rounded,
} from './interval.js';
import { multiply } from './products.js';
import { interpretQuadCalls, quadSignature } from './quads.js';
import { reducedRule } from './reduced.js';
import { limited, withFract, withRelations } from './relations.js';
import { ruleFor } from './rules.js';
import { either } from './sums.js';
import { mayJump, readTexture, type SomeTexture } from './textures.js';
import { causeOf, undefinedFor } from './undefined.js';

export type { Language } from './interval.js';
export type { TextureRange } from './textures.js';

/** What a legal device may give for each leaf of the outputs. From -Infinity to Infinity means NaN too. */
export interface Bounds {
  low: Float64Array;
  high: Float64Array;
  /** Whether an output hangs on a comparison that may go either way, or is undefined. */
  undecided: boolean;
}

export interface BoundsOptions {
  /** Whose rules of precision hold. GLSL ES 3.00's, if left out. */
  language?: Language;
  /** Whether a call is a quad of a fragment shader's `main`, with the leaves of `quadSignature`. */
  inQuads?: boolean;
}

export type BoundsOf = (inputs: ArrayLike<number>, textures: readonly Texture[]) => Bounds;

/** `causes` says where and why a value may be anything, such as `sway.glsl:4:9: pow of a negative number`. */
export type RangeBoundsOf = (
  low: ArrayLike<number>,
  high: ArrayLike<number>,
  textures: readonly SomeTexture[],
) => Bounds & { causes: string[] };

type Intervals = Domain<Interval, SomeTexture>;

/** These jump from one float to another where their operand is open, as a branch does. */
const JUMPS = new Set<OperationName>(['floor', 'ceil', 'trunc', 'round', 'roundEven']);

function plainRule({ name, type, operands, precision }: OperationNode, language: Language): Rule {
  const ofHighp = ruleFor(name, type, operands[0].type, language);
  const rule = type === 'float' ? withFract(name, ofHighp) : ofHighp;
  // WGSL has no mediump, so there every float and integer has 32 bits.
  return precision && language === 'glsl' ? reducedRule(name, type, rule, precision) : rule;
}

function intervals(language: Language, onJump: () => void): Intervals {
  return {
    exactly(value, type) {
      if (type !== 'float') return interval(value, value);
      // WGSL may round a literal either way, and promises nothing of an infinity.
      return language === 'wgsl' ? rounded(value, value) : exactFloat(narrow(value, type));
    },
    anything: (type) => ANYTHING[type],
    span: (value) => value,
    join(a, b) {
      if (a.low !== b.low || a.high !== b.high) onJump();
      // A compiler may copy what follows into both branches, and regroup it there.
      return a.sum || b.sum ? either(a, b) : hull(a, b);
    },
    operation(node) {
      const { name, type, operands } = node;
      const rule = plainRule(node, language);
      const fromInteger = type === 'float' && operands[0].type !== 'float';
      if (!JUMPS.has(name) && !fromInteger) return rule;
      return (a, b) => {
        const result = rule(a, b);
        if (!isPoint(fromInteger ? a : result)) onJump();
        return result;
      };
    },
    read(node, texture, operands) {
      const result = readTexture(node, texture, operands, language);
      if (mayJump(node, texture, result)) onJump();
      return result;
    },
  };
}

/** Runs a function over a domain of intervals, and gives up with `onLimit` where it runs too long. */
function evaluator(
  ir: IrFunction,
  callees: readonly IrFunction[],
  domainOf: (onJump: () => void) => Intervals,
  { inQuads, onLimit }: { inQuads?: boolean; onLimit?: (error: LimitError) => void },
): (
  inputAt: (leaf: number, type: ScalarKind, domain: Intervals) => Interval,
  textures: readonly SomeTexture[],
) => Bounds {
  let jumped = false;
  const domain = domainOf(() => {
    jumped = true;
  });
  const interpreter = inQuads
    ? interpretQuadCalls(ir, callees, domain, { discardSplits: true })
    : interpret(ir, callees, domain);
  const signature = inQuads ? quadSignature(ir.signature) : ir.signature;
  const [inputTypes, types] = [inputsOf, outputsOf].map((of) =>
    of(signature).flatMap(({ type }) => leavesOf(type).map((leaf) => leaf.scalar)),
  );

  function run(inputs: Interval[], textures: readonly SomeTexture[]): Interval[] {
    try {
      return interpreter.runOn(inputs, textures);
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      onLimit?.(error);
      return types.map((type) => ANYTHING[type]);
    }
  }

  return (inputAt, textures) => {
    jumped = false;
    const inputs = inputTypes.map((type, leaf) => inputAt(leaf, type, domain));
    const bounds = { low: new Float64Array(types.length), high: new Float64Array(types.length), undecided: false };
    run(inputs, textures).forEach((output, i) => {
      const isFloat = types[i] === 'float';
      bounds.low[i] = isFloat ? roundUp(output.low) : output.low;
      bounds.high[i] = isFloat ? roundDown(output.high) : output.high;
      if (!isPoint(output) && (!isFloat || jumped || !isBounded(output))) bounds.undecided = true;
    });
    return bounds;
  };
}

/** What a legal device may give for one call. Inputs are flat. */
export function compileBounds(
  ir: IrFunction,
  callees: readonly IrFunction[] = [],
  { language = 'glsl', inQuads }: BoundsOptions = {},
): BoundsOf {
  const evaluate = evaluator(ir, callees, (onJump) => intervals(language, onJump), { inQuads });
  return (inputs, textures) => evaluate((leaf, type, domain) => domain.exactly(inputs[leaf], type), textures);
}

function wideRule(node: OperationNode, language: Language): Rule {
  const { name, type, precision } = node;
  // The relations allow for the rounding of highp only.
  if (type !== 'float' || precision) return plainRule(node, language);
  // Multiplied into each other, far-off sums would lose every digit. No compiler gains by that.
  return withRelations(name, name === 'multiply' ? (a, b) => multiply(a, b, 1) : plainRule(node, language));
}

function causeOfNoBound({ name, precision }: OperationNode): string {
  if (operations[name].readsQuad) return 'depends on the neighbouring pixels';
  if (precision) return `may leave the range of ${precision}, so declare it or its operands highp`;
  return 'may overflow, or leave the range in which its error is bounded';
}

/** Intervals for wide inputs, which learn from conditions and relations, and tell where they lose their bounds. */
function wideIntervals(
  language: Language,
  onJump: () => void,
  note: (cause: string, origin?: Origin) => void,
): Intervals {
  return {
    ...intervals(language, onJump),
    anything(type, origin) {
      if (origin && !origin.unwritten) note(causeOf(origin), origin);
      return ANYTHING[type];
    },
    limit: limited,
    operation(node) {
      const { name, type, operands, origin } = node;
      const isFloat = type === 'float';
      const rule = wideRule(node, language);
      const whyUndefined = undefinedFor(name, operands[0].type);
      return (a, b) => {
        const result = rule(a, b);
        if (!isBounded(a) || !isBounded(b) || (isFloat && isBounded(result))) return result;
        const overflows = isFloat || (node.precision && result === ANYTHING[type] && a !== result && b !== result);
        const cause = whyUndefined?.(a, b) || (overflows && causeOfNoBound(node));
        if (cause) note(cause, origin ?? { what: name, place: '' });
        return result;
      };
    },
  };
}

/** What a legal device may give for any inputs between `low` and `high`, which are flat. */
export function compileRangeBounds(
  ir: IrFunction,
  callees: readonly IrFunction[] = [],
  { language = 'glsl' }: BoundsOptions = {},
): RangeBoundsOf {
  const causes = new Set<string>();
  const note = (cause: string, origin?: Origin): void => {
    causes.add(origin ? `${origin.place && `${origin.place}: `}${origin.what} ${cause}` : cause);
  };
  const domainOf = (onJump: () => void): Intervals => wideIntervals(language, onJump, note);
  const evaluate = evaluator(ir, callees, domainOf, { onLimit: ({ message }) => note(message) });
  return (low, high, textures) => {
    causes.clear();
    const bounds = evaluate(
      (i, type) => (type === 'float' ? floats(roundDown(low[i]), roundUp(high[i])) : interval(low[i], high[i])),
      textures,
    );
    if (causes.size === 0 && bounds.high.includes(Infinity)) note('an input has no range, or a variable no value');
    return { ...bounds, causes: [...causes] };
  };
}
