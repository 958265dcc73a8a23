import { type MatrixType, scalarCount, type Type, typeName, vectorOf } from '../../ir/types.js';
import { braced, range, typeText } from './code.js';
import type { Module } from './module.js';
import { fieldName } from './names.js';

// The functions that stand in for what GLSL has built in and WGSL has not. Each gives its name.

function helper(module: Module, wanted: string, comment: string, signature: string, body: () => string[]): string {
  const write = (name: string): string[] => [`/** ${comment} */`, ...braced(`fn ${name}${signature}`, body())];
  return module.need(`${wanted}${signature}`, wanted, write).name;
}

const sizeSuffix = (type: Type): string => (type.kind === 'vector' ? String(type.size) : '');

export function modHelper(type: Type, module: Module): string {
  const t = typeText(type);
  const comment = "GLSL's mod, which floors the quotient. WGSL's % truncates it.";
  return helper(module, `ck_mod${sizeSuffix(type)}`, comment, `(x: ${t}, y: ${t}) -> ${t}`, () => [
    'return x - y * floor(x / y);',
  ]);
}

export function classifyHelper(name: 'isnan' | 'isinf', type: Type, module: Module): string {
  const [bits, result] = (['uint', 'bool'] as const).map((kind) => typeText(vectorOf(kind, scalarCount(type))));
  const mask = (digits: string): string => (type.kind === 'vector' ? `${bits}(${digits})` : digits);
  const comment = `GLSL's ${name}, by the bits. It suits inputs: WGSL need not make or pass on such a value.`;
  return helper(module, `ck_${name}${sizeSuffix(type)}`, comment, `(x: ${typeText(type)}) -> ${result}`, () => [
    `return (bitcast<${bits}>(x) & ${mask('0x7fffffffu')}) ${name === 'isnan' ? '>' : '=='} ${mask('0x7f800000u')};`,
  ]);
}

/** The determinant of `m` without one column and one row. */
function minor(size: number, column: number, row: number): string {
  const columns = range(size).filter((other) => other !== column);
  const rows = [...'xyzw'.slice(0, size)].filter((_, other) => other !== row);
  const [a, b, c] = columns.map((kept) => `m[${kept}].`);
  if (size === 2) return a + rows[0];
  if (size === 3) return `(${a}${rows[0]} * ${b}${rows[1]} - ${a}${rows[1]} * ${b}${rows[0]})`;
  const letters = rows.join('');
  return `dot(${a}${letters}, cross(${b}${letters}, ${c}${letters}))`;
}

export function inverseHelper(type: MatrixType, module: Module): string {
  const indices = range(type.rows);
  const t = typeText(type);
  const cofactors = (column: number): string[] =>
    indices.map((row) => ((column + row) % 2 ? '-' : '') + minor(type.rows, column, row));
  return helper(module, `ck_inverse${type.rows}`, "GLSL's inverse, by cofactors.", `(m: ${t}) -> ${t}`, () => [
    ...indices.map((column) => `let c${column} = vec${type.rows}f(${cofactors(column).join(', ')});`),
    'let det = dot(m[0], c0);',
    `return transpose(${t}(${indices.map((column) => `c${column} / det`).join(', ')}));`,
  ]);
}

/** For a matrix, an array or a struct. */
export function equalHelper(type: Type, module: Module): string {
  const t = module.typeText(type);
  const same = (part: string, partType: Type): string => {
    if (partType.kind === 'scalar') return `a${part} == b${part}`;
    if (partType.kind === 'vector') return `all(a${part} == b${part})`;
    return `${equalHelper(partType, module)}(a${part}, b${part})`;
  };
  function body(): string[] {
    // For its needs: the signature names the type.
    module.typeText(type);
    if (type.kind === 'array') {
      const test = `if (!(${same('[i]', type.element)})) { return false; }`;
      return [...braced(`for (var i = 0; i < ${type.length}; i++)`, [test]), 'return true;'];
    }
    const tests =
      type.kind === 'struct'
        ? type.fields.map((field) => same(`.${fieldName(field.name)}`, field.type))
        : range((type as MatrixType).columns).map((column) => `all(a[${column}] == b[${column}])`);
    return [`return ${tests.join(' && ')};`];
  }
  const name = `ck_equal_${typeName(type).replace(/\[(\d+)\]/, 'x$1')}`;
  return helper(module, name, "GLSL's ==, which compares whole values.", `(a: ${t}, b: ${t}) -> bool`, body);
}
