import type { VariableSymbol } from '../../check/tree.js';
import type { CompiledFunction, Warning } from '../../ir/program.js';
import { scalarCount, typeName } from '../../ir/types.js';
import { docComment } from './declarations.js';
import type { Extension, TwinModule } from './module.js';
import { outputsIn, readsUniforms, stateIn } from './state.js';
import { givenType } from './uniforms.js';

/** The output that goes to the first colour attachment. */
function firstOutput({ symbol }: CompiledFunction): VariableSymbol | undefined {
  const locationOf = ({ declared }: VariableSymbol): number => declared?.location ?? 0;
  const colours = outputsIn(symbol).filter(({ name }) => !name.startsWith('gl_FragDepth'));
  return colours.sort((a, b) => locationOf(a) - locationOf(b))[0];
}

const hasDefault = ({ name, type }: VariableSymbol): boolean => name.startsWith('gl_') || typeName(type) === 'vec2';

function varyingsType({ symbol }: CompiledFunction, module: TwinModule): string {
  const fields = (symbol.possibleInputs ?? []).map((name) => {
    const input = stateIn(symbol, 'input').find((each) => each.name === name);
    const value = input && givenType(input.type, module);
    if (!input) return `${name}?: number | boolean | object | ((u: number, v: number) => unknown)`;
    return `${name}${hasDefault(input) ? '?' : ''}: ${value} | ((u: number, v: number) => ${value})`;
  });
  return `{ ${fields.join('; ')} }`;
}

/** A function of the shader's own keeps its name. */
export function imageWarnings(functions: CompiledFunction[]): Warning[] {
  const own = functions.find(({ glslName }) => glslName === 'renderImage');
  if (!own || !functions.some(({ symbol }) => symbol.possibleInputs)) return [];
  return [
    { message: 'the shader has its own renderImage, so the one that draws main is renderImage_2', place: own.place },
  ];
}

/** `renderImage` for a fragment shader's main, and the way in by which the harness runs one quad of it. */
export function imageCode(compiled: CompiledFunction, module: TwinModule): Extension {
  const [name, main] = [module.names.claim('renderImage'), module.identifier(compiled.name)];
  const inputs = stateIn(compiled.symbol, 'input');
  const output = firstOutput(compiled);
  const layout = {
    inputs: inputs.map((input) => input.name),
    centred: inputs.filter(({ type }) => typeName(type) === 'vec2').map((input) => input.name),
    output: output?.name ?? '',
    channels: output ? scalarCount(output.type.kind === 'array' ? output.type.element : output.type) : 0,
  };
  const [varyings, result] = [varyingsType(compiled, module), '{ width: number; height: number; data: Float32Array }'];
  const isOptional = inputs.every(hasDefault);
  const jsDoc = [
    '@param {number} width',
    '@param {number} height',
    `@param {${varyings}} ${isOptional ? '[varyings]' : 'varyings'}`,
    `@returns {${result}}`,
  ];
  const parameters =
    module.typed(`width: number, height: number, varyings${isOptional ? '?' : ''}: ${varyings}`) ||
    'width, height, varyings';
  const code = [
    ...docComment([
      'Runs main for every pixel, and takes derivatives over 2 by 2 quads. `data` is the first output as RGBA floats, in',
      "rows from the bottom, and 0 where a pixel is discarded. A varying is a constant, or a function of the pixel's centre",
      'from 0 to 1. A vec2 that is not given is that centre.',
      ...(module.options.language === 'js' ? jsDoc : []),
    ]),
    `${readsUniforms(compiled) ? '' : 'export '}function ${name}(${parameters})${module.typed(`: ${result}`)} {`,
    `  return drawImage(width, height, varyings, ${main}, ${JSON.stringify(layout).replaceAll('"', "'")});`,
    '}',
  ];
  const inQuad = `/** @internal */ (pixels${module.typed(': object[]')}) => runQuad(${main}, (pixel) => pixels[pixel], [])`;
  return {
    code: code.join('\n'),
    bound: [
      { name, code: name },
      { name: module.names.claim('mainInQuad'), code: inQuad },
    ],
  };
}
