import { InputError, type Source } from '../source/errors.js';
import { Sources } from '../source/files.js';
import { definitionsOf, HOSTS, isHost, type ReadOptions } from '../source/shaderContext.js';
import { type Dialect, dialectOf, stageOf } from './dialect.js';
import { linkWithGlslify } from './glslify.js';
import { hostDeclarations, hostDefinitions, unrollThreeLoops } from './hosts.js';
import { modernise } from './legacy.js';
import type { Token } from './lexer.js';
import { parse } from './parse.js';
import { type IncludeResolver, Preprocessor } from './preprocess.js';
import type { TopLevel } from './syntax.js';

export type { ReadOptions };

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

function givenSource(path: string, text: unknown): Source {
  if (typeof text === 'string') return { path, text: text.replace(/^\ufeff/, '') };
  throw new InputError(
    `${path}: source must be the shader's text, as a string, not ${text === null ? 'null' : typeof text}.`,
  );
}

function preprocessedText(declarations: readonly TopLevel[]): string {
  const words = declarations
    .flatMap(({ tokens }) => tokens)
    .map(({ text, startsLine }) => (startsLine ? '\n' : ' ') + text);
  return `${words.join('').trim()}\n`;
}

const noIncludes: IncludeResolver = (name) => {
  throw new InputError(`${name} cannot be included: this text was compiled with no files around it`);
};

/** Parses GLSL ES 3.00 with no host and no files, as the library's own is. */
export function parseSource(source: Source, resolveInclude: IncludeResolver = noIncludes): Shader {
  const preprocessor = new Preprocessor(resolveInclude);
  const { output } = preprocessor;
  output.push(preprocessor.read(source));
  const dialect = dialectOf(source.path, output, preprocessor.version);
  return { unit: parse(output, dialect.defaults), dialect, textOf: preprocessedText };
}

/** Reads and parses a file in its host's context. Throws an InputError at the first fault. */
export function readShader(path: string, options: ReadOptions = {}): Shader {
  const { host } = options;
  if (host !== undefined && !isHost(host)) throw new InputError(`host must be ${HOSTS.join(' or ')}, not ${host}.`);
  const sources = new Sources(options);
  const file = options.source === undefined ? sources.read(path) : givenSource(path, options.source);
  // A host's declarations depend on the stage, and come before the file is read.
  const stage =
    options.stage ?? (host === 'shadertoy' ? 'fragment' : host && stageOf(path, new Set(file.text.match(/\w+/g))));
  const definitions = { ...hostDefinitions(host), ...Object.fromEntries(definitionsOf(options)) };
  function* piecesOf(source: Source): Iterable<Source> {
    for (const piece of linkWithGlslify(source, sources)) {
      yield* host === 'three' ? unrollThreeLoops(piece, definitions) : [piece];
    }
  }

  const hostFile = host && stage && { path: `--host ${host}`, text: hostDeclarations(host, stage), library: true };
  const preprocessor = new Preprocessor(
    (name, from, quoted) => sources.include(name, from.path === hostFile?.path ? file : from, quoted),
    piecesOf,
  );
  for (const [name, text] of Object.entries(definitions)) {
    preprocessor.read({ path: '--define', text: `#define ${name} ${text}\n` });
  }
  let hostTokens: Token[] = [];
  if (hostFile) {
    const end = preprocessor.read(hostFile);
    hostTokens = [...preprocessor.output.splice(0), end];
  }
  const { output, transcript } = preprocessor;
  output.push(preprocessor.read(file));

  // Both hosts add #version 300 es.
  const version = preprocessor.version ?? (host && 300);
  const dialect: Dialect = host && stage ? { stage, version: 300 } : dialectOf(path, output, version, stage);
  const aliasesFor = modernise(output, version, dialect.stage);
  const own = parse(output, dialect.defaults);
  const precisionStatements = own.flatMap((declaration) => declaration.precisionStatements);
  const defaults = Object.entries(dialect.defaults ?? {}).map(([type, precision]) => `precision ${precision} ${type};`);
  return {
    unit: hostFile ? [...usedOfHost(parse(hostTokens), own), ...own] : own,
    dialect,
    textOf(declarations) {
      const tokens = declarations.flatMap((declaration) => declaration.tokens);
      const text = transcript.excerpt([...precisionStatements, ...tokens]);
      return [
        ...defaults,
        ...aliasesFor(tokens),
        version === 100 ? text.replace(/\b__VERSION__\b/g, '100') : text,
      ].join('\n');
    },
  };
}
