import type { Comment, Token } from '../front/lexer.js';
import type { SyntaxBlock, SyntaxType, SyntaxVariables } from '../front/syntax.js';
import { componentKind, type Storage, scalarCount, type Type, typeName } from '../ir/types.js';
import { GlslError } from '../source/errors.js';
import type { Context } from './context.js';
import type { VariableSymbol } from './tree.js';
import { holdsSampler, requireComplete, resolveType, structOf, withBrackets } from './types.js';

// Uniforms, and the shader's inputs and outputs.

/** A `varying` is an input until something assigns it. */
const STORAGES = new Map<string, Storage>([
  ['uniform', 'uniform'],
  ['in', 'input'],
  ['attribute', 'input'],
  ['out', 'output'],
  ['varying', 'input'],
]);

const READ_ONLY: Record<string, string> = { uniform: 'a uniform', in: 'a shader input', attribute: 'an attribute' };

/** The qualifier that makes a declaration a uniform, an input or an output. */
export function storageQualifier({ qualifiers }: SyntaxVariables): Token | undefined {
  const misplaced = qualifiers.find(({ text }) => text === 'inout');
  if (misplaced) throw new GlslError(misplaced, "only a parameter can be 'inout'");
  const storage = qualifiers.find(({ text }) => STORAGES.has(text));
  if (storage && qualifiers.some(({ text }) => text === 'const'))
    throw new GlslError(storage, `a const cannot be '${storage.text}'`);
  return storage;
}

function declareState(at: Token, type: Type, written: SyntaxType, qualifier: string, context: Context): VariableSymbol {
  const element = type.kind === 'array' ? type.element : type;
  if (qualifier !== 'uniform' && (holdsSampler(type) || componentKind(element) === 'bool')) {
    throw new GlslError(at, `a shader's input or output cannot be a ${typeName(element)}`);
  }
  context.spend(at, scalarCount(type));
  const storage = STORAGES.get(qualifier) as Storage;
  const symbol: VariableSymbol = {
    kind: 'variable',
    name: at.text,
    at,
    type,
    precision: context.precisionOf(at, storage, type, written),
    storage,
    readOnly: READ_ONLY[qualifier === 'varying' && context.hasFragmentMain ? 'in' : qualifier],
    writes: 0,
  };
  context.declare(at, symbol);
  return symbol;
}

export function checkState(
  syntax: SyntaxVariables,
  qualifier: string,
  declared: Omit<NonNullable<VariableSymbol['declared']>, 'order'>,
  context: Context,
): void {
  // Engines define the lengths of arrays, and the types of lights, in front of a shader.
  context.allowsUndeclared = true;
  const names = syntax.declarators.map(({ at }) => at);
  const base = context.orUnchecked(names, () => resolveType(syntax.type, context));
  if (!base) return;
  for (const { at, brackets, initializer } of syntax.declarators) {
    if (initializer) throw new GlslError(at, `${qualifier} ${at.text} cannot have an initializer in GLSL ES`);
    context.orUnchecked([at], () => {
      const type = requireComplete(withBrackets(base, brackets, context), at);
      if (declared.block && holdsSampler(type)) throw new GlslError(at, 'a uniform block cannot hold a sampler');
      context.addGlobal(declareState(at, type, syntax.type, qualifier, context), declared);
    });
  }
}

/** The comment above each member of a block. */
function memberComments(tokens: Token[]): Comment[][] {
  const body = tokens.slice(tokens.findIndex(({ text }) => text === '{'));
  return body.flatMap(({ text }, i) => (text === '{' || text === ';' ? [commentsOf(body[i + 1])] : []));
}

export function commentsOf(token: Token | undefined): Comment[] {
  return token?.comment ? [token.comment] : [];
}

export function locationIn(tokens: Token[]): number | undefined {
  const place = tokens.findIndex(({ text }, i) => text === 'location' && tokens[i + 1].text === '=');
  return place < 0 ? undefined : Number.parseInt(tokens[place + 2].text, 10);
}

export function checkBlock({ at, members, instance }: SyntaxBlock, tokens: Token[], context: Context): void {
  const [above, aboveMembers] = [commentsOf(tokens[0]), memberComments(tokens)];
  if (!instance) {
    for (const [i, member] of members.entries()) {
      checkState(member, 'uniform', { comments: [...aboveMembers[i], ...above], block: at.text }, context);
    }
    return;
  }
  context.allowsUndeclared = true;
  context.orUnchecked([instance.at], () => {
    // A member's layout changes nothing in a twin.
    const fields = members.map((member) => ({ ...member, qualifiers: [] }));
    const type = requireComplete(withBrackets(structOf(at, fields, context), instance.brackets, context), instance.at);
    if (holdsSampler(type)) throw new GlslError(at, 'a uniform block cannot hold a sampler');
    const symbol = declareState(instance.at, type, { at }, 'uniform', context);
    context.addGlobal(symbol, { comments: [...above, ...aboveMembers.flat()], block: at.text, isBlock: true });
  });
}

/** Once the whole file is checked, it is known which globals are as good as constants and which are state. */
export function settleStorage(globals: VariableSymbol[]): void {
  for (const symbol of globals) {
    const { storage, writes, global } = symbol;
    if (storage === 'input' && writes > 0) symbol.storage = 'output';
    if (storage) continue;
    if (writes > 0 || !global || [...global.needs].some((needed) => needed.storage)) symbol.storage = 'global';
  }
}
