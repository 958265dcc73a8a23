import type { Token } from '../../front/lexer.js';
import type { CompiledFunction, Program, Warning } from '../../ir/program.js';
import { placeOf } from '../../source/errors.js';
import { Translator } from './declarations.js';
import type { Declaration, NoWgsl } from './module.js';
import { extrasOf } from './survey.js';

type Skipped = Program['skipped'][number];

export interface WgslModule {
  code: string;
  /** The functions that have a WGSL form, by their names there. */
  functions: string[];
  skipped: Skipped[];
  /** Where the WGSL is called differently from the GLSL, or does not mean quite the same. */
  warnings: Warning[];
}

export interface WgslKernel {
  code: string;
  name: string;
  /** The GLSL's name and the WGSL type of each: its own, then the uniforms, inputs and outputs that it uses. */
  parameters: { name: string; type: string }[];
  /** After those it takes a `sampler` for each of these textures, by their places in `parameters`. */
  samplers: number[];
}

export const textOf = (declarations: Declaration[]): string => declarations.map(({ text }) => text).join('\n');

/** Why each declaration has no WGSL form, if it or anything that it needs has none. */
function obstaclesIn(declarations: Declaration[]): Map<Declaration, NoWgsl> {
  const users = new Map(declarations.map((declaration): [Declaration, Declaration[]] => [declaration, []]));
  const obstacles = new Map<Declaration, NoWgsl>();
  for (const declaration of declarations) {
    for (const needed of declaration.needs) users.get(needed)?.push(declaration);
    if (declaration.obstacle) obstacles.set(declaration, declaration.obstacle);
  }
  for (const [declaration, obstacle] of obstacles) {
    for (const user of users.get(declaration) ?? []) if (!obstacles.has(user)) obstacles.set(user, obstacle);
  }
  return obstacles;
}

const skippedFor = (name: string, { at, reason }: NoWgsl): Skipped => ({ name, reason, place: placeOf(at) });

function skippedAsFragment({ name, symbol: { fragmentOnly } }: CompiledFunction): Skipped | undefined {
  const reason = `${fragmentOnly?.reason}, and what needs a fragment is not translated to WGSL`;
  return fragmentOnly && { name, reason, place: placeOf(fragmentOnly.at) };
}

/** How calling it differs from calling the GLSL, apart from pointers. */
function changesToCall({ symbol, name, place }: CompiledFunction, wgslName: string): Warning[] {
  const { passed, filtered } = extrasOf(symbol);
  const extras = [...passed.map((variable) => variable.name), ...filtered.map((map) => `a sampler for ${map.name}`)];
  return [
    ...(wgslName === name ? [] : [`${name} is named ${wgslName} in WGSL`]),
    ...(extras.length === 0 ? [] : [`${wgslName} takes more parameters in WGSL: ${extras.join(', ')}`]),
  ].map((message) => ({ message, place }));
}

/** What a host declares, and our private helpers, are written only where something needs them. */
function isWanted({ source, text }: Token): boolean {
  return !source.library || (source.path.startsWith('glsl/') && !text.startsWith('ck_'));
}

/** A module with the functions and constants of a user's file, and all that they need. */
export function emitWgsl(program: Program): WgslModule {
  const translator = new Translator();
  const { module } = translator;
  for (const { symbol, name } of program.functions) module.nameOf(symbol, name);
  const twinless = program.skipped.map((each) => ({
    ...each,
    reason: `only what has a twin is translated, and ${each.reason}`,
  }));
  const ofFragments = program.functions.flatMap((compiled) => skippedAsFragment(compiled) ?? []);
  const result: WgslModule = { code: '', functions: [], skipped: [...twinless, ...ofFragments], warnings: [] };

  const constants = program.constants.filter(({ at }) => isWanted(at)).map((each) => translator.declareVariable(each));
  const functions = program.functions.filter(({ symbol, needsFragment }) => isWanted(symbol.at) && !needsFragment);
  const obstacles = obstaclesIn(
    module.withNeeds([...constants, ...functions.map(({ symbol }) => translator.declare(symbol))]),
  );
  const roots = constants.filter((constant) => !obstacles.has(constant));
  for (const compiled of functions) {
    const declaration = translator.declare(compiled.symbol);
    const obstacle = obstacles.get(declaration);
    if (obstacle) {
      result.skipped.push(skippedFor(compiled.name, obstacle));
      continue;
    }
    roots.push(declaration);
    result.functions.push(declaration.name);
    result.warnings.push(...changesToCall(compiled, declaration.name));
  }

  const declarations = module.withNeeds(roots);
  const notes = declarations.flatMap((declaration) => declaration.notes).filter(({ at }) => !at.source.library);
  const warnings = new Map(notes.map(({ at, message }) => [at, { message, place: placeOf(at) }]));
  const structsFirst = [true, false].flatMap((wanted) =>
    declarations.filter(({ text }) => text.startsWith('struct ') === wanted),
  );
  const code = `// Generated from GLSL by cullkit: do not edit.\n\n${textOf(structsFirst)}`;
  return { ...result, code, warnings: [...result.warnings, ...warnings.values()] };
}

/** One function with all that it needs, for a device to run. */
export function wgslKernel(compiled: CompiledFunction): { kernel: WgslKernel } | { skipped: Skipped } {
  const { symbol, name } = compiled;
  const skipped = skippedAsFragment(compiled);
  if (skipped) return { skipped };
  const translator = new Translator();
  const declarations = translator.module.withNeeds([translator.declare(symbol)]);
  const obstacle = obstaclesIn(declarations).get(declarations[0]);
  if (obstacle) return { skipped: skippedFor(name, obstacle) };
  const { passed, filtered } = extrasOf(symbol);
  const variables = [...(symbol.definition?.parameters ?? []), ...passed];
  const kernel = {
    code: textOf(declarations),
    name: declarations[0].name,
    parameters: variables.map((variable) => ({ name: variable.name, type: translator.module.typeText(variable.type) })),
    samplers: filtered.map((texture) => variables.indexOf(texture)),
  };
  return { kernel };
}
