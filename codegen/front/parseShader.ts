import { InputError, type Source } from '../source/errors.js';
import { definitionsOf, HOSTS, isHost, type ReadOptions } from '../source/shaderContext.js';
import { type Dialect, dialectOf } from './dialect.js';
import { hostDeclarations, hostDefinitions, hostMain, stageUnder, unrollThreeLoops } from './hosts.js';
import { extensionsIn, modernise, withExtensionMacros } from './legacy.js';
import type { Token } from './lexer.js';
import { parse } from './parse.js';
import { type IncludeResolver, Preprocessor } from './preprocess.js';
import type { TopLevel } from './syntax.js';

export type TextOptions = Pick<ReadOptions, 'defines' | 'host' | 'stage'>;

/** How a shader gets at the files around it. */
interface Files {
  include: IncludeResolver;
  /** A file's text with the modules that it requires, in pieces. */
  link(source: Source): Source[];
}

export interface Shader {
  unit: TopLevel[];
  dialect: Dialect;
  /**
   * Some declarations for a driver to compile, as the user wrote them: macros and `#if`s are left for the driver, and
   * only includes are resolved. It is GLSL ES 3.00 with no `#version` or `#extension` line. It has the user's precision
   * statements, and before them the language's defaults that are not `highp`.
   */
  textOf(declarations: readonly TopLevel[]): string;
}

function namesOf({ declaration }: TopLevel): string[] {
  if (declaration.kind === 'variables') return declaration.declarators.map(({ at }) => at.text);
  return declaration.kind === 'function' ? [declaration.at.text] : declaration.names.map(({ text }) => text);
}

/** Leaves out what the shader never names, and what it declares itself, as a RawShaderMaterial's does. */
function usedOfHost(hosts: TopLevel[], own: TopLevel[]): TopLevel[] {
  const declared = new Set(own.flatMap(namesOf));
  const named = new Set(own.flatMap(({ tokens }) => tokens.map(({ text }) => text)));
  const used: TopLevel[] = [];
  for (const candidate of hosts.toReversed()) {
    if (!namesOf(candidate).every((name) => named.has(name) && !declared.has(name))) continue;
    for (const { text } of candidate.tokens) named.add(text);
    used.unshift(candidate);
  }
  return used;
}

function preprocessedText(declarations: readonly TopLevel[]): string {
  const words = declarations
    .flatMap(({ tokens }) => tokens)
    .map(({ text, startsLine }) => (startsLine ? '\n' : ' ') + text);
  return `${words.join('').trim()}\n`;
}

const NO_FILES: Files = {
  include(name) {
    throw new InputError(`${name} cannot be included: this text was compiled with no files around it`);
  },
  link: (source) => [source],
};

/** Parses GLSL ES 3.00 with no host and no files, as the library's own is. */
export function parseSource(source: Source, resolveInclude: IncludeResolver = NO_FILES.include): Shader {
  const preprocessor = new Preprocessor(resolveInclude);
  const { output } = preprocessor;
  output.push(preprocessor.read(source));
  const dialect = dialectOf(source.path, output, preprocessor.version);
  return { unit: parse(output, dialect.defaults), dialect, textOf: preprocessedText };
}

/** Parses a shader in its host's context. Throws an InputError at the first fault. */
export function parseShader(file: Source, options: TextOptions, files: Files = NO_FILES): Shader {
  const { host } = options;
  if (host !== undefined && !isHost(host)) throw new InputError(`host must be ${HOSTS.join(' or ')}, not ${host}.`);
  const stage = options.stage ?? stageUnder(host, file);
  const definitions = { ...hostDefinitions(host), ...Object.fromEntries(definitionsOf(options)) };
  function* piecesOf(source: Source): Iterable<Source> {
    for (const piece of files.link(source)) {
      yield* host === 'three' ? unrollThreeLoops(piece, definitions) : [piece];
    }
  }

  const hostFile = host &&
    stage && { path: `--host ${host}`, text: hostDeclarations(host, stage, file.text), library: true };
  const preprocessor = new Preprocessor(
    (name, from, quoted) => files.include(name, from.path === hostFile?.path ? file : from, quoted),
    piecesOf,
  );
  for (const [name, text] of Object.entries(definitions)) {
    preprocessor.read({ path: '--define', text: `#define ${name} ${text}\n` });
  }
  const extensions = host || /^\s*#\s*version\s+300/m.test(file.text) ? [] : extensionsIn(file.text);
  for (const name of extensions) preprocessor.predefine(name);
  let hostTokens: Token[] = [];
  if (hostFile) {
    const end = preprocessor.read(hostFile);
    hostTokens = [...preprocessor.output.splice(0), end];
  }
  const { output, transcript } = preprocessor;
  const end = preprocessor.read(file);
  const main = hostMain(host, output);
  if (main) preprocessor.read(main);
  output.push(end);

  // Both hosts add #version 300 es.
  const version = preprocessor.version ?? (host && 300);
  const dialect: Dialect =
    host && stage ? { stage, version: 300, isStrict: true } : dialectOf(file.path, output, version, stage);
  const aliasesFor = modernise(output, version, dialect.stage);
  const own = parse(output, dialect.defaults);
  const precisionStatements = own.flatMap((declaration) => declaration.precisionStatements);
  const defaults = Object.entries(dialect.defaults ?? {}).map(([type, precision]) => `precision ${precision} ${type};`);
  return {
    unit: hostFile ? [...usedOfHost(parse(hostTokens), own), ...own] : own,
    dialect,
    textOf(declarations) {
      const tokens = declarations.flatMap((declaration) => declaration.tokens);
      const text = withExtensionMacros(transcript.excerpt([...precisionStatements, ...tokens]), extensions);
      return [
        ...defaults,
        ...aliasesFor(tokens),
        version === 100 ? text.replace(/\b__VERSION__\b/g, '100') : text,
      ].join('\n');
    },
  };
}
