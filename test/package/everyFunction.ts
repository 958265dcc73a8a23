import { loadCatalogue } from '../../codegen/backends/catalogue.js';
import { type Type, typeName } from '../../codegen/ir/types.js';

const functions = loadCatalogue().entries.flatMap((entry) =>
  entry.function && !entry.name.startsWith('ck_') ? [entry.function] : [],
);

/** Starts from a uniform, so that the driver cannot work the calls out while it compiles. */
function sampleOf(type: Type, salt: number): string {
  if (type.kind === 'array') {
    const items = Array.from({ length: type.length }, (_, i) => sampleOf(type.element, salt + i));
    return `${typeName(type)}(${items})`;
  }
  if (type.kind === 'vector') {
    return `${typeName(type)}(${Array.from({ length: type.size }, (_, i) => `testSeed + ${1 + salt + i / 4}e0`)})`;
  }
  return `${typeName(type)}(testSeed + ${salt}e0)`;
}

function firstScalarOf(value: string, type: Type): string {
  if (type.kind === 'array') return firstScalarOf(`${value}[0]`, type.element);
  return `float(${value})`;
}

const calls = functions.map(({ name, signature: { parameters, returns } }) => {
  const variables = parameters.filter(({ type }) => type.kind !== 'sampler');
  const args = parameters.map(({ name, type }) => (type.kind === 'sampler' ? 'testTexture' : `${name}In`));
  const outputs = variables.filter(({ direction }) => direction !== 'in');
  const call = `${name}(${args})`;
  return [
    '{',
    ...variables.map(({ name, type }, i) => `${typeName(type)} ${name}In = ${sampleOf(type, i)};`),
    returns.kind === 'void' ? `${call};` : `testSum += atan(${firstScalarOf(call, returns)});`,
    ...outputs.map(({ name, type }) => `testSum += atan(${firstScalarOf(`${name}In`, type)});`),
    '}',
  ].join('\n');
});

/** GLSL that defines `float callEveryFunction()`, whose result depends on each function of the catalogue. */
export const CALL_EVERY_FUNCTION = `
uniform float testSeed;
uniform highp sampler2D testTexture;
float callEveryFunction() {
float testSum = 0.0;
${calls.join('\n')}
return testSum;
}
`;

export const functionNames = functions.map(({ name }) => name);

export const includeAll = (names: string[]) => names.map((name) => `#include <cullkit/${name}>\n`).join('');
