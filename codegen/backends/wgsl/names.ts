import { type ScalarKind, texelKind } from '../../ir/types.js';

const KEYWORDS = `alias break case const const_assert continue continuing default diagnostic discard else enable false fn
  for if let loop override requires return struct switch true var while`;

/** The specification's list, and two words that were on it and that older browsers still refuse. */
const RESERVED = `NULL Self abstract active alignas alignof as asm asm_fragment async attribute auto await become cast catch
  class co_await co_return co_yield coherent column_major common compile compile_fragment concept const_cast consteval
  constexpr constinit crate debugger decltype delete demote demote_to_helper do dynamic_cast enum explicit export extends
  extern external fallthrough filter final finally friend from fxgroup get goto groupshared highp impl implements import
  inline instanceof interface layout lowp macro macro_rules match mediump meta mod module move mut mutable namespace new
  nil noexcept noinline nointerpolation non_coherent noncoherent noperspective null nullptr of operator package packoffset
  partition pass patch pixelfragment precise precision premerge priv protected pub public readonly ref regardless register
  reinterpret_cast require resource restrict self set shared sizeof smooth snorm static static_assert static_cast std
  subroutine super target template this thread_local throw trait try type typedef typeid typename typeof union unless
  unorm unsafe unsized use using varying virtual volatile wgsl where with writeonly yield
  binding_array bitcast`;

const wordsOf = (text: string): Set<string> => new Set(text.split(/\s+/));
const ILLEGAL = wordsOf(`${KEYWORDS} ${RESERVED}`);

/** WGSL lets a name hide these, but a translation may need one where the GLSL did not name it. */
const PREDECLARED =
  /^(?:[fiu]32|vec[234][fiu]?|mat[234]x[234]f|array|ptr|function|private|sampler(?:_comparison)?|texture_(?:depth_)?(?:2d|2d_array|3d|cube)|texture(?:Load|Dimensions|NumLayers|Sample\w+)|select|all|any|round|atan2|inverseSqrt|faceForward|(?:un)?pack2x16\w+)$/;

/** At module scope a name also hides what the code around it needs. `main` is left for the entry point. */
const NEEDED_AROUND = wordsOf('main storage workgroup read write read_write atomic');

/** A name that WGSL refuses, or that would hide something, gets a `_` after it. `maps[1]` becomes `maps_1`. */
function unless(isTaken: boolean, name: string): string {
  const legal = name
    .replace(/^_(?=_|$)/, 'x_')
    .replaceAll(']', '')
    .replace(/[[.]/g, '_');
  return isTaken || ILLEGAL.has(name) ? `${legal}_` : legal;
}

/** `type_` becomes `type__`, so that no two fields get one name. */
export const fieldName = (name: string): string => unless(ILLEGAL.has(name.replace(/_+$/, '')), name);

/** `ck_` starts the names of helpers. */
export const localName = (name: string): string => unless(PREDECLARED.test(name) || name.startsWith('ck_'), name);

export const globalName = (name: string, isBuiltIn: boolean): string =>
  unless(isBuiltIn || PREDECLARED.test(name) || NEEDED_AROUND.has(name), name);

export const SCALAR_NAMES: Record<ScalarKind, string> = { float: 'f32', int: 'i32', uint: 'u32', bool: 'bool' };

/** The WGSL type of the texture of a sampler such as `usampler3D`. */
export function textureType(glslType: string): string {
  const shape = glslType
    .replace(/^.?sampler|Shadow$/g, '')
    .replace('Array', '_array')
    .toLowerCase();
  return glslType.endsWith('Shadow')
    ? `texture_depth_${shape}`
    : `texture_${shape}<${SCALAR_NAMES[texelKind(glslType)]}>`;
}

export const samplerType = (glslType: string): string =>
  glslType.endsWith('Shadow') ? 'sampler_comparison' : 'sampler';
