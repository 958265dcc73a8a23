import { GlslError, placeOf } from '../source/errors.js';
import { formatCount, limits } from '../source/limits.js';
import { describeToken, spell, type Token } from './lexer.js';
import type { Numbering } from './transcript.js';

interface Macro {
  name: Token;
  /** Left out for an object-like macro. */
  parameters?: Map<string, number>;
  body: Token[];
  /** Set while its body is being read, when its own name is not expanded again. */
  expanding: boolean;
}

interface Call {
  /** The arguments, expanded. */
  values: Token[][];
  last: Token;
}

interface Context {
  tokens: Token[];
  next: number;
  macro?: Macro;
}

const PREDEFINED = new Set(['GL_ES', 'GL_FRAGMENT_PRECISION_HIGH', '__VERSION__', '__LINE__', '__FILE__']);

function sameDefinition(a: Macro, b: Macro): boolean {
  const text = ({ parameters, body }: Macro): string => `${parameters && [...parameters.keys()]} ${spell(body)}`;
  return text(a) === text(b);
}

function readParameters(name: Token, tokens: Token[]): { parameters: Map<string, number>; body: Token[] } {
  const parameters = new Map<string, number>();
  if (tokens[1]?.text === ')') return { parameters, body: tokens.slice(2) };
  for (let i = 1; ; i += 2) {
    const [parameter, separator] = [tokens[i], tokens[i + 1]?.text];
    if (parameter?.kind !== 'word' || parameters.has(parameter.text) || (separator !== ',' && separator !== ')')) {
      throw new GlslError(parameter ?? name, `the parameters of ${name.text} must be different names, closed by ')'`);
    }
    parameters.set(parameter.text, parameters.size);
    if (separator === ')') return { parameters, body: tokens.slice(i + 2) };
  }
}

/** The macros defined so far, and their expansion. */
export class Macros {
  numbering: Numbering = { lineShift: 0, file: 0 };
  /** What `#version` said, if there was one. */
  version: number | undefined;
  /** Grows with the source, so that a large library has room and a small runaway is stopped early. */
  tokenLimit: number = limits.macroTokens;
  readonly predefined = new Set(PREDEFINED);
  private readonly defined = new Map<string, Macro>();
  /** Names met inside their own macro: they stay as they are for good. */
  private readonly frozen = new WeakSet<Token>();
  private spent = 0;

  has(name: string): boolean {
    return this.defined.has(name) || this.predefined.has(name);
  }

  define(name: Token, rest: Token[]): void {
    this.refuseReserved(name);
    const takesArguments = rest[0]?.text === '(' && !rest[0].spaced;
    const macro = { name, ...(takesArguments ? readParameters(name, rest) : { body: rest }), expanding: false };
    const earlier = this.defined.get(name.text);
    if (earlier && !sameDefinition(earlier, macro)) {
      const advice =
        earlier.name.source.path === '--define' ? ', by --define. Put #ifndef around this one' : '. #undef it first';
      throw new GlslError(name, `macro ${name.text} is already defined differently${advice}`);
    }
    this.defined.set(name.text, macro);
  }

  undefine(name: Token): void {
    this.refuseReserved(name);
    this.defined.delete(name.text);
  }

  /** Tokens from a macro's body take the place of its use, which is where errors in them point. */
  expand(tokens: Token[], depth = 0): Token[] {
    const steps: Token[][] = [];
    this.expandInSteps(tokens, (step) => steps.push(step), depth);
    return steps.flat();
  }

  /** A step is one plain token or one whole macro call. `onStep` gets what it became, and the index of what follows. */
  expandInSteps(tokens: Token[], onStep: (output: Token[], next: number) => void, depth = 0): void {
    let output: Token[] = [];
    const outermost: Context = { tokens, next: 0 };
    const contexts = [outermost];
    for (let token = this.take(contexts); token; token = this.take(contexts)) {
      const macro = token.kind === 'word' && !this.frozen.has(token) ? this.defined.get(token.text) : undefined;
      if (!macro) {
        output.push(token.kind === 'word' && this.predefined.has(token.text) ? this.valueOf(token) : token);
      } else if (macro.expanding) {
        const copy = { ...token };
        this.frozen.add(copy);
        output.push(copy);
      } else if (macro.parameters && this.peek(contexts)?.text !== '(') {
        output.push(token);
      } else {
        const call = macro.parameters
          ? this.readCall(token, macro.parameters.size, contexts, depth)
          : { values: [], last: token };
        contexts.push({ tokens: this.substitute(token, macro, call), next: 0, macro });
        macro.expanding = true;
      }
      this.peek(contexts);
      if (contexts.length > 1) continue;
      onStep(output, outermost.next);
      output = [];
    }
  }

  private refuseReserved(name: Token): void {
    if (PREDEFINED.has(name.text) || name.text.startsWith('GL_') || name.text === 'defined') {
      throw new GlslError(name, `the macro name ${name.text} is reserved`);
    }
  }

  private valueOf(token: Token): Token {
    const { lineShift, file } = this.numbering;
    const values: Record<string, number> = {
      __LINE__: placeOf(token.callEnd ?? token).line + lineShift,
      __FILE__: file,
      __VERSION__: this.version ?? 300,
    };
    return { ...token, kind: 'number', text: String(values[token.text] ?? 1) };
  }

  private peek(contexts: Context[]): Token | undefined {
    for (let top = contexts.at(-1); top; top = contexts.at(-1)) {
      if (top.next < top.tokens.length) return top.tokens[top.next];
      if (top.macro) top.macro.expanding = false;
      contexts.pop();
    }
    return undefined;
  }

  private take(contexts: Context[]): Token | undefined {
    const token = this.peek(contexts);
    if (token) contexts[contexts.length - 1].next++;
    return token;
  }

  private spend(use: Token, tokens: number): void {
    this.spent += tokens;
    if (this.spent > this.tokenLimit) {
      throw new GlslError(use, `macros expand past the limit of ${formatCount(this.tokenLimit)} tokens here`);
    }
  }

  private readCall(use: Token, expected: number, contexts: Context[], depth: number): Call {
    if (depth >= limits.nesting) {
      throw new GlslError(use, `macro calls are nested past the limit of ${limits.nesting} levels`);
    }
    this.take(contexts);
    const values: Token[][] = [[]];
    let last = use;
    for (let open = 0; ; ) {
      const token = this.take(contexts);
      if (!token) throw new GlslError(use, `the call of macro ${use.text} is never closed by ')'`);
      last = token;
      if (token.text === ')' && open-- === 0) break;
      if (token.text === '(') open++;
      if (token.text === ',' && open === 0) values.push([]);
      else values[values.length - 1].push(token);
      this.spend(use, 1);
    }
    const given = expected === 0 && values.length === 1 && values[0].length === 0 ? 0 : values.length;
    if (given !== expected) {
      throw new GlslError(
        use,
        `macro ${use.text} takes ${expected} argument${expected === 1 ? '' : 's'}, not ${given}`,
      );
    }
    return { values: values.map((value) => this.expand(value, depth + 1)), last };
  }

  private substitute(use: Token, macro: Macro, { values, last }: Call): Token[] {
    const callEnd = last.callEnd ?? last;
    const { source, offset, startsLine, spaced, comment } = use;
    const result: Token[] = [];
    for (const token of macro.body) {
      if (token.text === '#') {
        throw new GlslError(token, `${describeToken(token)} in a macro: GLSL ES 3.00 has neither # nor ##`);
      }
      const parameter = macro.parameters?.get(token.text);
      this.spend(use, parameter === undefined ? 1 : values[parameter].length + 1);
      if (parameter === undefined)
        result.push({ kind: token.kind, text: token.text, source, offset, startsLine, spaced, comment, callEnd });
      else for (const part of values[parameter]) result.push(part);
    }
    return result;
  }
}
