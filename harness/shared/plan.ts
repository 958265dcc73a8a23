import { type Domain, type Interpreter, interpret } from '../../codegen/backends/bounds/interpreter.js';
import { interpretQuadCalls, type QuadOptions } from '../../codegen/backends/bounds/quads.js';
import type { Texture } from '../../codegen/backends/runtime/textures.js';
import type { IrFunction } from '../../codegen/ir/nodes.js';
import type { NamedRange } from '../../codegen/ir/ranges.js';
import type { Api, Kernel, Stage } from './gpu.js';
import type { GpuClass } from './gpuClasses.js';
import { saveNumber } from './report/numbers.js';
import type { SkippedFunction } from './report/schema.js';
import type { Scene } from './scene.js';

/** Which arguments a function accepts, from the tags of its header. */
export interface Contract {
  ranges: NamedRange[];
  /** The space of its box or sphere. */
  space: 'world' | 'view' | 'object';
  /** `symmetric` is a perspective camera that looks through the middle of the screen. */
  camera: 'any' | 'perspective' | 'symmetric';
  /** How each of its textures is read. Where `wrap` is left out, the seed chooses. */
  samplers: (Pick<Texture, 'filter' | 'wrap'> & { hasMipmaps: boolean })[];
}

export interface PlannedFunction {
  kernel: Kernel;
  source: 'catalogue' | 'user';
  /** Variants of one family are timed against each other. */
  family?: string;
  recommended: boolean;
  contract: Contract;
  /** The only stages to check it in. All that the device has, if left out. */
  stages?: Stage[];
  /** Whether a call may take very long, or never end. */
  metered: boolean;
  /** Whether an integer argument may be a count, an index or a texel. */
  smallIntegers: boolean;
  /** Whether any of its steps is in mediump or lowp. */
  reducedPrecision: boolean;
  /** Whether it has an operation that GLSL leaves undefined for some operands. */
  mayBeUndefined: boolean;
  /** Set if its file is a fragment shader. The `entry` gives a pixel's colour, and a `helper` is any other function. */
  inFragmentShader?: 'entry' | 'helper';
  /** Its index in `Plan.modules`. */
  module: number;
  /** Its name there, as an IR function and as an export. */
  name: string;
}

/** The catalogue, or one of the user's files. */
export interface PlannedModule {
  /** The planned functions and all that they call. */
  functions: IrFunction[];
  /** The text of their twins. The catalogue has none here, because its published twins are the ones to check. */
  twins?: string;
}

/** All that a device needs to validate itself. It travels as the text that `encodePlan` gives. */
export interface Plan {
  api: Api;
  seed: number;
  functions: PlannedFunction[];
  modules: PlannedModule[];
  /** Those of `cullkit/gpu` that are run end to end. */
  classes: GpuClass[];
  skipped: SkippedFunction[];
  scene: Scene;
  cases: {
    /** Pairs of an object and a camera, at most. A larger scene still gives one case for each object. */
    scene: number;
    /** Random and boundary cases for each function. */
    drawn: number;
  };
  /** The command that runs this plan, but for `--seed` and `--only`. */
  command: string;
  /** How that command quotes. */
  shell: 'posix' | 'windows';
}

/** A function's IR, and the functions that it may call. */
export function irOf(plan: Plan, planned: PlannedFunction): [IrFunction, IrFunction[]] {
  const { functions } = plan.modules[planned.module];
  const ir = functions.find(({ name }) => name === planned.name);
  if (!ir) throw new Error(`The plan has no IR for ${planned.kernel.name}.`);
  return [ir, functions];
}

/** Runs a function's IR over a domain, on the calls of its kernel. */
export function interpreterOf<Value>(
  plan: Plan,
  planned: PlannedFunction,
  domain: Domain<Value>,
  options?: QuadOptions<Value>,
): Omit<Interpreter<Value>, 'forks'> {
  const [ir, callees] = irOf(plan, planned);
  return planned.kernel.pixel ? interpretQuadCalls(ir, callees, domain, options) : interpret(ir, callees, domain);
}

/** JSON, with the four numbers that it cannot spell written as `{ "$number": "-0" }`. */
export function encodePlan(plan: Plan): string {
  return JSON.stringify(plan, (_, value: unknown) => {
    const saved = typeof value === 'number' ? saveNumber(value) : undefined;
    return typeof saved === 'string' ? { $number: saved } : value;
  });
}

/** In place. A reviver would take several times as long. */
function restoreNumbers(holder: Record<string, unknown>): void {
  for (const key in holder) {
    const value = holder[key] as Record<string, unknown> | null;
    if (typeof value !== 'object' || value === null) continue;
    if (value.$number) holder[key] = Number(value.$number);
    else restoreNumbers(value);
  }
}

export function decodePlan(text: string): Plan {
  const plan = JSON.parse(text);
  restoreNumbers(plan);
  return plan;
}
