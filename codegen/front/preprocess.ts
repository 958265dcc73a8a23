import { GlslError, InputError, placeOf, type Source } from '../source/errors.js';
import { formatCount, limits } from '../source/limits.js';
import { conditionHolds } from './conditions.js';
import { describeToken, literalOf, spell, type Token, tokenize } from './lexer.js';
import { Macros } from './macros.js';
import { Transcript } from './transcript.js';

/**
 * Finds the file for `#include <name>` or `#include "name"`, or throws an InputError that says why not.
 * The same file must give the same object, since a file of declarations is read once.
 */
export type IncludeResolver = (name: string, from: Source, quoted: boolean) => Source;

interface Branch {
  opening: Token;
  /** Whether the code around it is live. */
  reachable: boolean;
  live: boolean;
  /** Whether no later arm may be live. */
  settled: boolean;
  seenElse: boolean;
}

const CONDITIONALS = new Set(['if', 'ifdef', 'ifndef', 'elif', 'else', 'endif']);

function macroName(directive: Token, rest: Token[]): Token {
  if (rest[0]?.kind !== 'word') throw new GlslError(rest[0] ?? directive, `#${directive.text} needs a macro name`);
  return rest[0];
}

function requireLineEnd(directive: Token, extra: Token | undefined): void {
  if (!extra) return;
  throw new GlslError(extra, `unexpected ${describeToken(extra)} after #${directive.text}. Make it a // comment`);
}

function onlyMacroName(directive: Token, rest: Token[]): Token {
  const name = macroName(directive, rest);
  requireLineEnd(directive, rest[1]);
  return name;
}

function checkExtension(directive: Token, rest: Token[]): void {
  const [, name, behaviour] = /^(\w+) ?: ?(require|enable|warn|disable)$/.exec(spell(rest)) ?? [];
  if (!name) throw new GlslError(directive, '#extension takes a name, a colon, and require, enable, warn or disable');
  if (name === 'all' && (behaviour === 'require' || behaviour === 'enable')) {
    throw new GlslError(directive, '#extension all takes only warn or disable');
  }
  if (behaviour === 'require' && !name.startsWith('GL_')) throw new GlslError(rest[0], `there is no extension ${name}`);
}

const VERSIONS = new Map([
  ['300 es', 300],
  ['100', 100],
]);

/** Directives that a driver must not see: we resolve includes, and whoever wraps the text writes the shader's top. */
const NOT_FOR_DRIVERS = new Set(['include', 'version', 'extension']);

const DEPTH_CHANGES: Record<string, number> = { '{': 1, '(': 1, '}': -1, ')': -1 };

export class Preprocessor {
  readonly output: Token[] = [];
  readonly transcript = new Transcript();
  private readonly macros = new Macros();
  private readonly open: Source[] = [];
  private readonly done = new Set<Source>();
  private size = 0;
  /** Brackets that are open in the output. A file included inside any is a piece of a declaration, and is read each time. */
  private depth = 0;

  /** @param piecesOf What a tool makes of a file's text before a driver sees it. */
  constructor(
    private readonly resolveInclude: IncludeResolver,
    private readonly piecesOf: (source: Source) => Iterable<Source> = (source) => [source],
  ) {}

  get version(): number | undefined {
    return this.macros.version;
  }

  /** Defines a macro of the language's own as 1. */
  predefine(name: string): void {
    this.macros.predefined.add(name);
  }

  /** Adds a file's tokens to `output`, and returns its `end` token. */
  read(source: Source): Token {
    this.requireRoom(source);
    this.open.push(source);
    const isReadOnce = !source.repeats && this.depth === 0;
    const outerNumbering = this.macros.numbering;
    this.macros.numbering = { lineShift: 0, file: 0 };

    const branches: Branch[] = [];
    let end: Token | undefined;
    for (const piece of this.piecesOf(source)) end = this.readPiece(piece, branches);
    const unclosed = branches.at(-1)?.opening;
    if (unclosed) throw new GlslError(unclosed, `this #${unclosed.text} has no #endif`);

    this.macros.numbering = outerNumbering;
    this.open.pop();
    if (isReadOnce) this.done.add(source);
    return end as Token;
  }

  private requireRoom(source: Source): void {
    const room = limits.sourceSize - this.size;
    if (source.text.length <= room) return;
    const reason = `the source passes the limit of ${formatCount(limits.sourceSize)} characters here. Split it up`;
    throw new GlslError({ source, offset: room }, reason);
  }

  private readPiece(source: Source, branches: Branch[]): Token {
    this.requireRoom(source);
    this.size += source.text.length;
    this.macros.tokenLimit += source.text.length;
    const tokens = tokenize(source);
    let start = 0;
    while (tokens[start].kind !== 'end') {
      const isDirective = tokens[start].text === '#';
      const endsRun = ({ startsLine, text, kind }: Token): boolean =>
        startsLine && (isDirective || text === '#' || kind === 'end');
      let end = start + 1;
      while (!endsRun(tokens[end])) end++;
      const run = tokens.slice(start, end);
      const live = branches.at(-1)?.live ?? true;
      const runEnd = tokens[end].kind === 'end' ? source.text.length : tokens[end].offset;
      if (live && !isDirective) this.code(run, runEnd);
      else if (!live || !NOT_FOR_DRIVERS.has(run[1]?.text)) this.record(run[0], runEnd, []);
      if (isDirective && CONDITIONALS.has(run[1]?.text)) this.conditional(run[1], run.slice(2), branches);
      else if (live && isDirective && run.length > 1) this.directive(run[1], run.slice(2));
      start = end;
    }
    return tokens[start];
  }

  private record({ source, offset }: Token, end: number, tokens: Token[]): void {
    this.transcript.add({ source, start: offset, end, numbering: this.macros.numbering, tokens });
  }

  /** A passage ends wherever a declaration may, but never inside a macro call. */
  private code(run: Token[], runEnd: number): void {
    const { output } = this;
    let [first, firstOutput] = [0, output.length];
    this.macros.expandInSteps(run, (tokens, next) => {
      for (const token of tokens) {
        output.push(token);
        if (token.kind === 'symbol') this.depth += DEPTH_CHANGES[token.text] ?? 0;
      }
      const last = tokens.at(-1)?.text;
      if (last !== ';' && last !== '}' && next < run.length) return;
      this.record(run[first], run[next]?.offset ?? runEnd, output.slice(firstOutput));
      [first, firstOutput] = [next, output.length];
    });
  }

  private conditional(directive: Token, rest: Token[], branches: Branch[]): void {
    const name = directive.text;
    if (name.startsWith('if')) {
      const reachable = branches.at(-1)?.live ?? true;
      const live = reachable && this.holds(directive, rest);
      branches.push({ opening: directive, reachable, live, settled: live || !reachable, seenElse: false });
      return;
    }
    const branch = branches.at(-1);
    if (!branch) throw new GlslError(directive, `#${name} has no #if before it`);
    if (name === 'endif' || (name === 'else' && branch.reachable)) requireLineEnd(directive, rest[0]);
    if (name === 'endif') {
      branches.pop();
      return;
    }
    if (branch.seenElse) throw new GlslError(directive, `#${name} cannot follow #else`);
    branch.seenElse = name === 'else';
    branch.live = !branch.settled && (branch.seenElse || this.holds(directive, rest));
    branch.settled ||= branch.live;
  }

  private holds(directive: Token, rest: Token[]): boolean {
    if (!directive.text.endsWith('def')) return conditionHolds(directive, rest, this.macros);
    return this.macros.has(onlyMacroName(directive, rest).text) === (directive.text === 'ifdef');
  }

  private directive(directive: Token, rest: Token[]): void {
    switch (directive.text) {
      case 'define':
        this.macros.define(macroName(directive, rest), rest.slice(1));
        break;
      case 'undef':
        this.macros.undefine(onlyMacroName(directive, rest));
        break;
      case 'include':
        this.include(directive, rest);
        break;
      case 'line':
        this.renumber(directive, this.macros.expand(rest));
        break;
      case 'version':
        this.macros.version = VERSIONS.get(spell(rest));
        if (this.macros.version) break;
        throw new GlslError(
          directive,
          `#version ${spell(rest)} is not supported. Write #version 300 es, or leave it out`,
        );
      case 'error':
        throw new GlslError(directive, `#error ${spell(rest)}`);
      case 'pragma':
        if (rest[0]?.text !== 'glslify' || !rest.some(({ text }) => text === 'require')) break;
        throw new GlslError(
          directive,
          "glslify's require is not followed here. In a file, write exactly: #pragma glslify: name = require(module)",
        );
      case 'extension':
        checkExtension(directive, rest);
        break;
      default:
        throw new GlslError(directive, `unknown directive #${directive.text}`);
    }
  }

  private renumber(directive: Token, numbers: Token[]): void {
    if (numbers.length < 1 || numbers.length > 2 || numbers.some(({ kind }) => kind !== 'number')) {
      throw new GlslError(directive, '#line takes a line number, and perhaps a file number');
    }
    const [line, file = this.macros.numbering.file] = numbers.map((token) => literalOf(token).value);
    this.macros.numbering = { lineShift: line - placeOf(directive).line - 1, file };
  }

  private include(directive: Token, rest: Token[]): void {
    const at = rest[0] ?? directive;
    // From the text, as tokens would lose runs of spaces in a path. Bundlers' plugins take one with no quotes too.
    const target = /^(?:<([^>\r\n]+)>|"([^"\r\n]+)"|'([^'\r\n]+)'|([^\s<"';]+))/.exec(
      at.source.text.slice(at.offset, at.offset + 4096),
    );
    if (!target || rest.length === 0)
      throw new GlslError(at, '#include takes <cullkit/name> or "a/relative/path.glsl"');
    let source: Source;
    try {
      source = this.resolveInclude(target[1] ?? target[2] ?? target[3] ?? target[4], at.source, !target[1]);
    } catch (error) {
      throw error instanceof InputError ? new GlslError(at, error.message) : error;
    }
    if (this.open.includes(source)) {
      const cycle = [...this.open.slice(this.open.indexOf(source)), source];
      throw new GlslError(at, `the includes form a cycle: ${cycle.map(({ path }) => path).join(' -> ')}`);
    }
    if (this.open.length > limits.includeDepth) {
      throw new GlslError(at, `includes are nested past the limit of ${limits.includeDepth} levels`);
    }
    if (this.depth > 0 || !this.done.has(source)) this.read(source);
  }
}
