import * as z from 'zod';

// Users keep reports for ever, so within a format version fields are only added, and each added one is optional.
// A `Report` is plain JSON. Code that runs on a device imports only types from here, to keep zod out of its bundle.

export const FORMAT_VERSION = 1;

const count = z.int().nonnegative();
const duration = z.number().nonnegative();
const savedNumber = z.union([z.number(), z.literal(['NaN', 'Infinity', '-Infinity', '-0'])]);
const scalar = z.union([savedNumber, z.boolean()]);

const stage = z.enum(['vertex', 'fragment', 'compute']);

const device = z.object({
  renderer: z
    .string()
    .describe('The WebGL renderer string, unmasked where the browser allows it, or the WebGPU adapter.'),
  api: z.enum(['webgl2', 'webgpu']).optional().describe('The API that ran the shaders. WebGL2, if absent.'),
  software: z.boolean().describe('Whether the renderer runs on the CPU, so that its times say nothing about a GPU.'),
  name: z
    .string()
    .optional()
    .describe('What the user called the device: a driver, an entry of a capabilities file, or a name typed on it.'),
  fallback: z.string().optional().describe('Why the GPU could not be used, if a software renderer took over.'),
  vendor: z.string().optional().describe('The WebGL vendor string.'),
  version: z.string().optional().describe('The WebGL version string.'),
  userAgent: z.string().optional().describe("The browser's user agent."),
});

const argument = z.object({
  name: z.string().describe('The parameter.'),
  type: z.string().describe('Its GLSL type.'),
  values: z.array(scalar).describe('Its scalars: columns first, fields as declared. Empty for a sampler.'),
});

const output = z.object({
  name: z.string().describe('One scalar of the result or of an `out` parameter, such as `return` or `rect[2]`.'),
  gpu: scalar.describe('What the device gave.'),
  cpu: scalar.describe('What the twin gave.'),
  allowed: z.tuple([scalar, scalar]).describe('The least and greatest value that the language allows.'),
  ok: z.boolean().describe("Whether the device's value is legal."),
});

const failure = z.object({
  origin: z.string().describe('Where the case came from: the scene, a random draw or a boundary.'),
  stage: stage.optional().describe('The kind of shader that failed.'),
  shrunk: z.boolean().describe('Whether the input was simplified, for as long as it still failed.'),
  inputs: z.array(argument).describe('The arguments.'),
  outputs: z.array(output).describe('Every output scalar.'),
  repeat: z.string().describe('A command that finds the failure again.'),
});

const worstError = z.object({
  ulps: savedNumber.describe(
    "Greatest distance between device and twin, in units in the last place of the call's largest output, or of the output's usual size.",
  ),
  ofBound: savedNumber.describe(
    'Greatest share of the allowed distance that an output used, where it was decided. Above 1 is a mismatch.',
  ),
});

const gap = z.object({
  worst: savedNumber.describe('The distance between device and twin, in the output where it is greatest for its size.'),
  apart: count.describe("Cases with no mismatch in which an output differs by more than 1% of that output's size."),
  wide: z.boolean().describe('Whether there are more of those than ties explain. `--strict` fails if so.'),
  example: failure.optional().describe('One of them, if it is wide. It has the fields of a failure.'),
});

const undefinedOperation = z.object({
  operation: z.string().describe('The operator, function or variable, such as `%`.'),
  cause: z.string().describe('What makes it undefined, such as `with a negative operand`.'),
  place: z.string().describe('`file:line:column`.'),
  cases: count.describe('Cases that reached it so.'),
  inputs: z.array(argument).describe('The arguments of the first, as in a failure.'),
});

const note = z.object({
  message: z.string().describe('What another GPU may legally do, and how to avoid it.'),
  place: z.string().describe('`file:line:column`.'),
  cases: count.describe('Random and scene cases that reached it so.'),
});

const mediump = z.object({
  honoured: z.boolean().describe('Whether `mediump` floats have fewer bits than `highp` ones, as on a phone.'),
  floatBits: count.describe('The bits of their fraction: 10 for a 16-bit float, and 23 for a 32-bit one.'),
  intBits: count.describe('16 if `mediump` integers overflow beyond that many bits, and otherwise 32.'),
});

const stageResult = z.object({
  stage: stage.describe('The kind of shader.'),
  cases: count.describe('Calls compared in it.'),
  mismatches: count.describe('Calls in it with an output that is not allowed.'),
});

const functionResult = z.object({
  name: z.string().describe('The function.'),
  cases: count.describe('Calls compared.'),
  mismatches: count.describe('Cases with an output that the language does not allow.'),
  bitIdentical: count.optional().describe('Cases in which every output has the same bits on both sides.'),
  undecided: count.optional().describe('Cases with a comparison so close that either branch is legal.'),
  worstError: worstError.optional().describe('Over all cases.'),
  gap: gap.optional().describe('How far apart the two sides were, in undecided cases too.'),
  undefinedOperations: z
    .array(undefinedOperation)
    .optional()
    .describe('Those that a case reached, whatever the device gave.'),
  notes: z.array(note).optional().describe('Steps that are defined, yet may jump on another GPU.'),
  guessedRanges: z.array(z.string()).optional().describe('The inputs whose range was guessed from their name.'),
  reducedPrecision: z.boolean().optional().describe('True if any of its steps is in `mediump` or `lowp`.'),
  stages: z
    .array(stageResult)
    .optional()
    .describe('Each kind of shader that ran it. The other counts take the worst of them for each case.'),
  failures: z.array(failure).optional().describe('The first few mismatches.'),
  error: z.string().optional().describe('Why the check of this function did not finish, such as a time-out.'),
});

const classResult = z.object({
  name: z.string().describe('The class, such as `DepthPyramid` or `GpuCuller`.'),
  cases: count.describe('Texels or objects compared with the CPU.'),
  mismatches: count.describe('Those that differ beyond rounding.'),
  undecided: count.optional().describe('Those that differ within rounding.'),
  failures: z.array(z.string()).optional().describe('The first few mismatches, a sentence each.'),
  repeat: z.string().optional().describe('A command that finds them again.'),
  error: z.string().optional().describe('Why the check did not finish.'),
});

const skipped = z.object({
  name: z.string().describe('The function.'),
  reason: z.string().describe('Why it has no twin, or cannot run on the device.'),
  place: z.string().optional().describe('`file:line:column`.'),
});

const cameraResult = z.object({
  name: z.string().describe('The camera.'),
  cpuKept: count.describe('Objects that `BoxSet` keeps.'),
  gpuKept: count.describe('Objects that the device keeps.'),
  undecided: count.describe('Objects that only one side keeps, and that lie within rounding of a plane.'),
  mismatches: count.describe('Objects that only one side keeps, beyond rounding.'),
});

const sceneResult = z.object({
  name: z.string().describe('The file, or the name of the built-in scene.'),
  objects: count.describe('Placed primitives.'),
  backend: z.string().optional().describe('The path that `BoxSet` took: `simd` or `js`.'),
  cameras: z.array(cameraResult).describe('What each camera keeps. Empty unless `boxInFrustum` was checked.'),
  notes: z.array(z.string()).optional().describe('What was left out of the file, or assumed.'),
});

const variantTiming = z.object({
  name: z.string().describe('The function.'),
  median: duration.describe('Nanoseconds a call, less the empty kernel.'),
  interval: z.tuple([duration, duration]).describe('The confidence interval of the median.'),
  samples: count.describe('Timed batches.'),
});

const timing = z.object({
  family: z.string().describe('Variants that do the same job. A function with no family is its own.'),
  processor: z.enum(['gpu', 'cpu']).describe('Whether the shader or the twin was timed.'),
  method: z.string().describe('The clock: `timer query`, `timestamp query`, `fenced wall clock` or `wall clock`.'),
  confidence: z.number().min(0).max(1).describe('The level of the intervals, such as 0.95.'),
  variants: z.array(variantTiming).describe('One for each function timed.'),
  fastest: z.array(z.string()).describe('The variants that no other beats. One name is a winner; more are a tie.'),
  open: z
    .array(z.string())
    .optional()
    .describe('Those shown neither to lose to the least time nor to tie with it, when time ran out.'),
  preferred: z.string().optional().describe('The variant tagged `@recommended`, which is advised where it ties.'),
});

export const reportSchema = z.object({
  formatVersion: z.literal(FORMAT_VERSION).describe('Changes only when an older reader would misread the file.'),
  ok: z.boolean().describe('True only if the run finished and found no mismatch.'),
  incomplete: z.string().optional().describe('Why the run stopped early. Such a report is never `ok`.'),
  seed: z.int().describe('The seed of the random cases.'),
  cullkitVersion: z.string().optional().describe('The version that made the report.'),
  startedAt: z.string().optional().describe('When the run began, in ISO 8601.'),
  seconds: duration.optional().describe('How long it took.'),
  device: device.describe('What ran the shaders.'),
  mediump: mediump.optional().describe('What the device was measured to do in a fragment shader. Only on WebGL2.'),
  functions: z.array(functionResult).describe('Agreement of each function. Empty for `cullkit bench`.'),
  classes: z.array(classResult).optional().describe('The classes of `cullkit/gpu`, run end to end against the CPU.'),
  skipped: z.array(skipped).optional().describe('Functions that were not checked.'),
  scene: sceneResult.optional().describe('The scene, if any case came from it.'),
  timings: z.array(timing).describe('One entry for each family and processor.'),
});

export type Report = z.infer<typeof reportSchema>;
export type DeviceInfo = Report['device'];
export type Api = NonNullable<DeviceInfo['api']>;
export type FunctionResult = Report['functions'][number];
export type Failure = NonNullable<FunctionResult['failures']>[number];
export type UndefinedOperation = NonNullable<FunctionResult['undefinedOperations']>[number];
export type Note = NonNullable<FunctionResult['notes']>[number];
export type Stage = NonNullable<Failure['stage']>;
export type ClassResult = NonNullable<Report['classes']>[number];
export type SkippedFunction = NonNullable<Report['skipped']>[number];
export type SceneResult = NonNullable<Report['scene']>;
export type CameraResult = SceneResult['cameras'][number];
export type Timing = Report['timings'][number];
export type VariantTiming = Timing['variants'][number];
