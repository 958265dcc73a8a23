import { BUILT_IN_TYPES } from '../front/keywords.js';
import type { Comment, Token } from '../front/lexer.js';
import { takesPrecision } from '../ir/precision.js';
import type { PrecisionQualifier, Storage, Type } from '../ir/types.js';
import { type Context, onlyOnGpu } from './context.js';
import type { Checked, VariableSymbol } from './tree.js';

// The variables that no declaration names.

const BUILT_IN_VARIABLES = new Map<string, [type: string, storage: Storage, stage: 'vertex' | 'fragment']>([
  ['gl_VertexID', ['int', 'input', 'vertex']],
  ['gl_InstanceID', ['int', 'input', 'vertex']],
  ['gl_Position', ['vec4', 'output', 'vertex']],
  ['gl_PointSize', ['float', 'output', 'vertex']],
  ['gl_FragCoord', ['vec4', 'input', 'fragment']],
  ['gl_FrontFacing', ['bool', 'input', 'fragment']],
  ['gl_PointCoord', ['vec2', 'input', 'fragment']],
  ['gl_FragDepth', ['float', 'output', 'fragment']],
  ['gl_FragColor', ['vec4', 'output', 'fragment']],
]);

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
  const entry = BUILT_IN_VARIABLES.get(at.text);
  if (!entry) return undefined;
  const [name, [type, storage, stage]] = [at.text, entry];
  const isInput = storage === 'input';
  const reason = isInput ? onlyOnGpu(name) : `${name} exists only on the GPU. Return the value instead`;
  const [readOnly, obstacle] = [isInput ? 'a shader input' : undefined, stage === 'fragment' ? reason : undefined];
  const precision = builtInPrecision(name, BUILT_IN_TYPES.get(type) as Type, context);
  return implicit(
    { name, at, type: BUILT_IN_TYPES.get(type) as Type, precision, storage, readOnly, obstacle },
    [],
    context,
  );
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
