import { DISCARDED } from '../../check/implicit.js';
import type { IrFunction } from '../../ir/nodes.js';
import { inputsOf, leavesOf, outputsOf, type Parameter, type Signature, scalarCount } from '../../ir/types.js';
import type { Texture } from '../runtime/textures.js';
import { type Domain, type Interpreter, interpret, LimitError, type OperationNode } from './interpreter.js';

/** The pixels of a quad: bottom left, bottom right, top left, top right. */
export const PIXELS = [0, 1, 2, 3];
/** A run settles one more link in a chain of derivatives, each of which depends on the last. */
const MAX_RUNS = 64;

export interface QuadOptions<Value> {
  /** Statements in one run of one pixel. */
  maxSteps?: number;
  /** Hears of each run of a pixel. Only its last run counts, so a domain that takes notes drops the pixel's here. */
  beforePixel?(pixel: number): void;
  /** Whether two values are equal. By default their spans are compared. */
  same?(a: Value, b: Value): boolean;
  /** Whether a discard leaves the derivatives of its quad undefined, as GLSL allows. Otherwise the pixel runs on. */
  discardSplits?: boolean;
}

export interface QuadInterpreter<Value, Image = Texture> {
  /** From the inputs of the four pixels to their outputs. Throws `LimitError`. */
  runOn(pixels: Value[][], textures: readonly Image[]): Value[][];
  /** Statements that the last call ran, in all its runs. */
  readonly steps: number;
}

/**
 * Runs a fragment shader's `main` on 2 by 2 pixels, over any domain. The pixels run one after another, and again with
 * what their neighbours passed to each derivative, until none of that changes.
 */
export function interpretQuads<Value, Image = Texture>(
  ir: IrFunction,
  callees: readonly IrFunction[],
  domain: Domain<Value, Image>,
  options: QuadOptions<Value> = {},
): QuadInterpreter<Value, Image> {
  const { maxSteps, beforePixel, discardSplits } = options;
  const same = options.same ?? ((a, b) => Object.is(a, b) || isSameSpan(domain.span(a), domain.span(b)));
  // By pixel and key, the arguments of the derivatives: in the last run, if there was one, and in this run.
  let known: Map<number, Value>[] | undefined;
  let passed: Map<number, Value>[] = [];
  let [pixel, steps, isSplit] = [0, 0, false];

  function derivative(node: OperationNode): (value: Value, key: Value) => Value {
    const subtract = domain.operation({ ...node, name: 'subtract' });
    const either = domain.operation({ ...node, name: 'either', precision: undefined });
    const [along, across] = node.name === 'dFdx' ? [1, 2] : [2, 1];
    return (value, keyValue) => {
      const key = domain.span(keyValue).low;
      // After a branch that may go either way, a device may have split the quad where this run did not.
      passed[pixel].set(key, single.forks > 0 ? domain.anything('float') : value);
      if (isSplit) return domain.anything('float');
      if (!known) return domain.exactly(0, 'float');
      if (!known.every((values) => values.has(key))) return domain.anything('float', node.origin);
      const values = known.map((each) => each.get(key) as Value);
      const difference = (at: number): Value => subtract(values[at | along], values[at & ~along]);
      // A device may take one difference for the whole quad.
      return either(difference(pixel), difference(pixel ^ across));
    };
  }

  const inQuad = domain.exactly(1, 'bool');
  const operation: Domain<Value>['operation'] = (node) => {
    if (node.name === 'inQuad') return () => inQuad;
    return node.name === 'dFdx' || node.name === 'dFdy' ? derivative(node) : domain.operation(node);
  };
  // A domain may be an instance of a class, whose methods a spread would lose.
  const single = interpret<Value, Image>(
    ir,
    callees,
    Object.create(domain, { operation: { value: operation } }),
    maxSteps,
  );

  function runPixels(pixels: Value[][], textures: readonly Image[]): Value[][] {
    passed = PIXELS.map(() => new Map());
    return pixels.map((inputs, i) => {
      pixel = i;
      beforePixel?.(i);
      const outputs = single.runOn(inputs, textures);
      steps += single.steps;
      return outputs;
    });
  }

  function isSettled(): boolean {
    return passed.every((now, i) => {
      const before = known?.[i];
      if (now.size !== (before?.size ?? 0)) return false;
      for (const [key, value] of now) if (!before?.has(key) || !same(value, before.get(key) as Value)) return false;
      return true;
    });
  }

  const discard = outputsOf(ir.signature)
    .flatMap(({ name, type }) => leavesOf(type).map(() => name))
    .indexOf(DISCARDED);

  return {
    runOn(pixels, textures) {
      [known, steps, isSplit] = [undefined, 0, false];
      let outputs = runPixels(pixels, textures);
      for (let runs = 1; !isSettled(); runs++) {
        if (runs === MAX_RUNS) throw new LimitError('too many derivatives depend on one another');
        known = passed;
        outputs = runPixels(pixels, textures);
      }
      isSplit =
        Boolean(known && discardSplits) && discard >= 0 && outputs.some((each) => domain.span(each[discard]).high > 0);
      return isSplit ? runPixels(pixels, textures) : outputs;
    },
    get steps() {
      return steps;
    },
  };
}

function isSameSpan(a: { low: number; high: number }, b: typeof a): boolean {
  return Object.is(a.low, b.low) && Object.is(a.high, b.high);
}

const isPerPixel = ({ storage }: Parameter): boolean => storage !== 'uniform';

/** A quad as one call: each input and output of the shader becomes an array of four, and the uniforms are shared. */
export function quadSignature({ parameters, returns }: Signature): Signature {
  const ofQuad = (parameter: Parameter): Parameter =>
    isPerPixel(parameter) ? { ...parameter, type: { kind: 'array', element: parameter.type, length: 4 } } : parameter;
  return { parameters: parameters.map(ofQuad), returns };
}

/** For each pixel, where each leaf of its inputs and outputs stands among those of `quadSignature`. */
export function quadPlaces(signature: Signature): Record<'inputs' | 'outputs', number[][]> {
  function placesOf(parameters: Parameter[], pixel: number): number[] {
    let end = 0;
    return parameters.flatMap((parameter) => {
      const size = scalarCount(parameter.type);
      const first = end + (isPerPixel(parameter) ? pixel * size : 0);
      end += isPerPixel(parameter) ? 4 * size : size;
      return Array.from({ length: size }, (_, i) => first + i);
    });
  }
  const [inputs, outputs] = [inputsOf, outputsOf].map((of) => PIXELS.map((pixel) => placesOf(of(signature), pixel)));
  return { inputs, outputs };
}

/** `interpretQuads`, for calls that have the leaves of `quadSignature`. */
export function interpretQuadCalls<Value, Image = Texture>(
  ir: IrFunction,
  callees: readonly IrFunction[],
  domain: Domain<Value, Image>,
  options?: QuadOptions<Value>,
): Omit<Interpreter<Value, Image>, 'forks'> {
  const quads = interpretQuads(ir, callees, domain, options);
  const places = quadPlaces(ir.signature);
  const leaves = inputsOf(quadSignature(ir.signature)).flatMap(({ type }) => leavesOf(type));
  function runOn(inputs: Value[], textures: readonly Image[]): Value[] {
    const outputs: Value[] = [];
    const pixels = places.inputs.map((own) => own.map((place) => inputs[place]));
    for (const [pixel, values] of quads.runOn(pixels, textures).entries()) {
      for (const [i, value] of values.entries()) outputs[places.outputs[pixel][i]] = value;
    }
    return outputs;
  }
  return {
    runOn,
    run: (inputs, textures) =>
      runOn(
        leaves.map(({ scalar }, i) => domain.exactly(inputs[i], scalar)),
        textures,
      ),
    get steps() {
      return quads.steps;
    },
  };
}
