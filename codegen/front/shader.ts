import { InputError, type Source } from '../source/errors.js';
import { Sources } from '../source/files.js';
import { definitionsOf, HOSTS, isHost, type ReadOptions } from '../source/shaderContext.js';
import { linkWithGlslify } from './glslify.js';
import { hostDeclarations, hostDefinitions, stageOf, unrollThreeLoops } from './hosts.js';
import { modernise } from './legacy.js';
import type { Token } from './lexer.js';
import { parse } from './parse.js';
import { Preprocessor } from './preprocess.js';
import type { TopLevel } from './syntax.js';

export type { ReadOptions };

export interface Shader {
  unit: TopLevel[];
  /**
   * Some declarations for a driver to compile, as the user wrote them: macros and `#if`s are left for the driver, and
   * only includes are resolved. It is GLSL ES 3.00 with no `#version`, `#extension` or `precision` line.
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

/** Reads and parses a file in its host's context. Throws an InputError at the first fault. */
export function readShader(path: string, options: ReadOptions = {}): Shader {
  const { host } = options;
  if (host !== undefined && !isHost(host)) throw new InputError(`host must be ${HOSTS.join(' or ')}, not ${host}.`);
  const sources = new Sources(options);
  const file = sources.read(path);
  const stage = stageOf(file);
  const definitions = { ...hostDefinitions(host), ...Object.fromEntries(definitionsOf(options)) };
  function* piecesOf(source: Source): Iterable<Source> {
    for (const piece of linkWithGlslify(source, sources)) {
      yield* host === 'three' ? unrollThreeLoops(piece, definitions) : [piece];
    }
  }

  const hostFile = host && { path: `--host ${host}`, text: hostDeclarations(host, stage), library: true };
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
  const aliasesFor = modernise(output, version, stage);
  const own = parse(output);
  return {
    unit: hostFile ? [...usedOfHost(parse(hostTokens), own), ...own] : own,
    textOf(declarations) {
      const tokens = declarations.flatMap((declaration) => declaration.tokens);
      const text = transcript.excerpt(tokens);
      return [...aliasesFor(tokens), version === 100 ? text.replace(/\b__VERSION__\b/g, '100') : text].join('\n');
    },
  };
}
