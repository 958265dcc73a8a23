import type { Stage } from '../front/dialect.js';
import { BUILT_IN_TYPES } from '../front/keywords.js';
import type { Comment, Token } from '../front/lexer.js';
import type { TopLevel } from '../front/syntax.js';
import { takesPrecision } from '../ir/precision.js';
import { BOOL, INT, type PrecisionQualifier, type Storage, type Type } from '../ir/types.js';
import type { Context } from './context.js';
import type { Checked, VariableSymbol } from './tree.js';

// The variables that no declaration names.

const BUILT_IN_VARIABLES = new Map<string, [type: string, storage: Storage, stage: Stage]>([
  ['gl_VertexID', ['int', 'input', 'vertex']],
  ['gl_InstanceID', ['int', 'input', 'vertex']],
  ['gl_Position', ['vec4', 'output', 'vertex']],
  ['gl_PointSize', ['float', 'output', 'vertex']],
  ['gl_FragCoord', ['vec4', 'input', 'fragment']],
  ['gl_FrontFacing', ['bool', 'input', 'fragment']],
  ['gl_PointCoord', ['vec2', 'input', 'fragment']],
  ['gl_FragDepth', ['float', 'output', 'fragment']],
  ['gl_FragDepthEXT', ['float', 'output', 'fragment']],
  ['gl_FragColor', ['vec4', 'output', 'fragment']],
  ['gl_FragData', ['vec4', 'output', 'fragment']],
]);

export const FRAGMENT_INPUTS = ['gl_FragCoord', 'gl_FrontFacing', 'gl_PointCoord'];

/** The output that says whether a fragment is discarded. No variable can have this name. */
export const DISCARDED = 'discard';
/** The global by which a caller tells its callee the builder's `path`. */
export const PATH = 'gl_path';

/** The most that `gl_MaxDrawBuffers` is on common devices. */
const MOST_DRAW_BUFFERS = 8;

/** How much of `gl_FragData` some declarations may reach. */
function drawBuffersIn(unit: readonly TopLevel[]): number {
  const indices = unit.flatMap(({ tokens }) =>
    tokens.flatMap(({ text }, i) =>
      text === 'gl_FragData' ? [tokens[i + 3]?.text === ']' ? Number(tokens[i + 2].text) : NaN] : [],
    ),
  );
  return indices.every((index) => index < MOST_DRAW_BUFFERS) ? Math.max(...indices) + 1 : MOST_DRAW_BUFFERS;
}

/** Those that are not `highp`, by version. */
const MEDIUMP = {
  100: /^gl_(PointSize|PointCoord|Frag(Coord|Color|Data))$/,
  300: /^gl_(PointCoord|Frag(Color|Data))$/,
};

function builtInPrecision(name: string, type: Type, { dialect }: Context): PrecisionQualifier | undefined {
  if (!takesPrecision(type)) return undefined;
  return dialect.defaults && MEDIUMP[dialect.version].test(name) ? 'mediump' : 'highp';
}

export function isVertexBuiltIn({ name }: VariableSymbol): boolean {
  return BUILT_IN_VARIABLES.get(name)?.[2] === 'vertex';
}

function implicit(
  symbol: Omit<VariableSymbol, 'kind' | 'writes'>,
  comments: Comment[],
  context: Context,
): VariableSymbol {
  const known =
    context.implicit.get(symbol.name) ?? context.addGlobal({ ...symbol, kind: 'variable', writes: 0 }, { comments });
  context.implicit.set(symbol.name, known);
  return known;
}

export function builtInVariable(at: Token, context: Context): VariableSymbol | undefined {
  const name = at.text;
  const entry = BUILT_IN_VARIABLES.get(name);
  if (!entry) return undefined;
  const [spelled, storage, stage] = entry;
  if (stage === 'fragment') context.requireFragment(at, name);
  const known = context.implicit.get(name);
  if (known) return known;
  const element = BUILT_IN_TYPES.get(spelled) as Type;
  const type: Type = name === 'gl_FragData' ? { kind: 'array', element, length: drawBuffersIn(context.unit) } : element;
  const readOnly = storage === 'input' ? 'a shader input' : undefined;
  const declared = builtInPrecision(name, type, context);
  // A shader can copy an input to a highp variable, which is as good as declaring it so.
  const isRaisable = readOnly && declared === 'mediump';
  const precision = isRaisable ? context.precisionOf(at, storage, type, { precision: declared }) : declared;
  return implicit({ name, at, type, precision, storage, readOnly }, [], context);
}

/** Lets the function being checked use a variable that starts at 0, and that only the lowering names. */
function useHidden(name: string, type: Type, storage: Storage, at: Token, context: Context): VariableSymbol {
  const initializer: Checked = { kind: 'literal', value: 0, type, at, isConstant: true, hasEffects: false };
  const global = { initializer, needs: new Set<VariableSymbol>(), order: 0, steps: 0 };
  const symbol = implicit({ name, at, type, storage, global }, [], context);
  context.readGlobal(at, symbol);
  return symbol;
}

export function useDiscard(at: Token, context: Context): void {
  const user = context.requireFragment(at, 'discard');
  if (!user) return;
  user.assigns.add(useHidden(DISCARDED, BOOL, 'output', at, context));
  user.hasEffects = true;
  user.mainOnly ??= { at, reason: 'it may discard the fragment' };
}

export function useDerivative(at: Token, context: Context): void {
  const user = context.requireFragment(at, at.text);
  if (!user) return;
  useHidden(PATH, INT, 'global', at, context);
  user.takesDerivatives = true;
  user.mainOnly ??= { at, reason: `${at.text} needs the neighbouring fragments` };
}

/** A lookup with no level takes one from derivatives, but only where a `main` may run it in a quad. */
export function useImplicitLevel(at: Token, context: Context): void {
  if (context.function && context.hasFragmentMain) useHidden(PATH, INT, 'global', at, context);
}

/** A sampler inside a uniform is a uniform of its own, under a name such as `lights[1].map`. */
export function innerSampler(
  whole: VariableSymbol,
  path: string,
  { type, precision }: Checked,
  context: Context,
): VariableSymbol {
  const { name, at, readOnly, declared } = whole;
  return implicit(
    { name: name + path, at, type, precision, storage: 'uniform', readOnly },
    declared?.comments ?? [],
    context,
  );
}
