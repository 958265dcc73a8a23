import type { VariableSymbol } from '../../check/tree.js';
import { type ArrayType, type StructType, scalarCount, type Type, typeName } from '../../ir/types.js';

// The code that copies uniforms and attributes from a caller's object, in any shape that three.js takes, to flat arrays.

/** What it needs of the module that it is written into. */
export interface Declarations {
  typed(text: string): string;
  state(name: string): string;
  declare(key: unknown, wanted: string, code: (name: string) => string): string;
}

/** A uniform array of more scalars is read an item at a time, as the items are used: a call needs few of 200 bones. */
const MOST_SCALARS_READ_AT_ONCE = 64;

export function isReadByItem({ storage, type }: Pick<VariableSymbol, 'storage' | 'type'>): boolean {
  return storage === 'uniform' && type.kind === 'array' && scalarCount(type) > MOST_SCALARS_READ_AT_ONCE;
}

/** A function's text. Its parameters are written as in TypeScript. */
export function functionText(name: string, parameters: string, body: string[], module: Declarations): string {
  const head = module.typed(parameters) || parameters.replace(/: \w+/g, '');
  return [`function ${name}(${head}) {`, ...body.map((line) => `  ${line}`), '}'].join('\n');
}

const READER_PARAMETERS = 'given: Fields, into: Float64Array, at: number, what: string';

/** The statement that reads `given`. The other three are code too. */
function readCode(type: Type, given: string, into: string, at: string, what: string, module: Declarations): string {
  const args = [given, into, at, what].join(', ');
  switch (type.kind) {
    case 'vector':
      return `readVec${type.size}(${args});`;
    case 'matrix':
      return `readMatrix(${args}, ${scalarCount(type)});`;
    case 'array':
      return `${arrayReader(type, module)}(${args}, 0, ${type.length});`;
    case 'struct':
      return `${structReader(type, module)}(${args});`;
    default:
      return `${into}[${at}] = typeof ${given} === 'number' ? ${given} : numberOf(${given}, ${what});`;
  }
}

function arrayReader(type: ArrayType, module: Declarations): string {
  const size = scalarCount(type.element);
  const key = `items ${typeName(type.element)}`;
  return module.declare(key, `read$${typeName(type.element)}s`, (name) => {
    const read = readCode(type.element, 'item', 'into', `at + i * ${size}`, 'what', module);
    const body = [
      `if (!holdsItems(given, into, at, what, ${size}, first, end)) return;`,
      'for (let i = first; i < end; i++) {',
      '  const item = given[i];',
      `  ${read}`,
      '}',
    ];
    return functionText(name, `${READER_PARAMETERS}, first: number, end: number`, body, module);
  });
}

function structReader(type: StructType, module: Declarations): string {
  return module.declare(type, `read$${type.name}`, (name) => {
    let offset = 0;
    const fields = type.fields.filter((field) => scalarCount(field.type) > 0);
    const reads = fields.map((field) => {
      const at = offset ? `at + ${offset}` : 'at';
      offset += scalarCount(field.type);
      return readCode(field.type, `given.${field.name}`, 'into', at, `'field ${field.name}'`, module);
    });
    const body = [
      `if (typeof given !== 'object' || !given) throw unfitValue(given, what, '{ ${fields.map((field) => field.name).join(', ')} }');`,
      'try {',
      ...reads.map((line) => `  ${line}`),
      '} catch (error) {',
      '  throw errorInside(what, error);',
      '}',
    ];
    return functionText(name, READER_PARAMETERS, body, module);
  });
}

/** Code for the caller's value, perhaps still inside a `{ value }`. A block's may be under the block's name. */
function givenCode({ name, declared }: VariableSymbol, module: Declarations): string {
  const values = module.typed('(values as Fields)') || 'values';
  const [, root, path] = /^(\w+)(.*)/.exec(name) as RegExpExecArray;
  if (path) return `unwrapped(${values}.${root})${path.replace(/\./g, '?.').replace(/\[/g, '?.[')}`;
  if (!declared?.block) return `${values}.${name}`;
  const block = `${values}.${declared.block}`;
  if (declared.isBlock) return `${values}.${name} ?? ${block}`;
  return `('${name}' in values ? ${values} : (unwrapped(${block}) ?? ${values})).${name}`;
}

function whatOf({ storage, type, name, isVarying }: VariableSymbol): string {
  return `'${storage === 'uniform' ? storage : isVarying ? 'varying' : 'attribute'} ${typeName(type)} ${name}'`;
}

function wholeReadCode(symbol: VariableSymbol, module: Declarations): string[] {
  const { name, type, storage } = symbol;
  const [into, what] = [module.state(name), whatOf(symbol)];
  if (type.kind === 'sampler') return [`readSampler(unwrapped(given), ${into}, ${what});`];
  if (type.kind === 'scalar') {
    return [
      `if (typeof given === 'number') ${into}[0] = given;`,
      `else ${into}[0] = given && typeof given.value === 'number' ? given.value : numberOf(unwrapped(given), ${what});`,
    ];
  }
  if (storage === 'input' && typeName(type) === 'vec4') return [`readPosition(unwrapped(given), ${into}, 0, ${what});`];
  // A struct may have a field of that name.
  const hasValue = type.kind === 'struct' && type.fields.some((field) => field.name === 'value');
  const value = hasValue ? 'given?.value?.value === undefined ? given : given.value' : 'unwrapped(given)';
  return [readCode(type, value, into, '0', what, module)];
}

/** Holds the caller's array for the length of a call, and notes for each item the call in which it was last read. */
function itemSource({ name, type }: VariableSymbol, module: Declarations): string {
  return module.declare(`source ${name}`, `${name}$source`, (source) => {
    const given = `{}${module.typed(' as Fields')}`;
    return `const ${source} = { given: ${given}, call: 0, readIn: /* @__PURE__ */ new Float64Array(${(type as ArrayType).length}) };`;
  });
}

/** The function that makes sure that a slot of a large array has been read in this call, and returns the slot. */
export function slotReaderOf(symbol: VariableSymbol, module: Declarations): string {
  return module.declare(`slot ${symbol.name}`, `${symbol.name}$slot`, (name) => {
    const [type, source] = [symbol.type as ArrayType, itemSource(symbol, module)];
    const read = `${arrayReader(type, module)}(${source}.given, ${module.state(symbol.name)}, 0, ${whatOf(symbol)}, item, item + 1);`;
    const body = [
      `const item = (slot / ${scalarCount(type.element)}) | 0;`,
      `if (${source}.readIn[item] !== ${source}.call) ${read}`,
      `${source}.readIn[item] = ${source}.call;`,
      'return slot;',
    ];
    return functionText(name, 'slot: number', body, module);
  });
}

/** The function that reads a uniform or an attribute from the object that it is given. */
export function readerOf(
  symbol: VariableSymbol,
  module: Declarations,
  extent: 'whole' | 'as used' = 'as used',
): string {
  const isDeferred = extent === 'as used' && isReadByItem(symbol);
  const suffix = isDeferred ? 'find' : 'read';
  return module.declare(`${suffix} ${symbol.name}`, `${symbol.name}$${suffix}`, (name) => {
    const source = isDeferred && itemSource(symbol, module);
    const body = source
      ? [`${source}.given = unwrapped(given);`, `${source}.call++;`, `${slotReaderOf(symbol, module)}(0);`]
      : wholeReadCode(symbol, module);
    return functionText(name, 'values: object', [`const given = ${givenCode(symbol, module)};`, ...body], module);
  });
}

const COMPONENTS = [
  'x: number; y: number',
  'x: number; y: number; z: number',
  'x: number; y: number; z: number; w: number',
];

/** The TypeScript type of all that these readers take for a GLSL type. */
export function givenType(type: Type, module: Declarations): string {
  switch (type.kind) {
    case 'vector': {
      const colour = type.size === 3 ? ' | { r: number; g: number; b: number }' : '';
      return `ArrayLike<number${type.scalar === 'bool' ? ' | boolean' : ''}> | { ${COMPONENTS[type.size - 2]} }${colour}`;
    }
    case 'matrix':
      return 'ArrayLike<number> | { elements: ArrayLike<number> }';
    case 'array':
      return `ArrayLike<${type.element.kind === 'vector' || type.element.kind === 'matrix' ? 'number | ' : ''}${givenType(type.element, module)}>`;
    case 'struct':
      return module.declare(type.fields, `${type.name}$given`, (name) => {
        const fields = type.fields.map(
          (field) => `${field.name}${scalarCount(field.type) ? '' : '?'}: ${givenType(field.type, module)}`,
        );
        return typeAlias(name, `{ ${fields.join('; ')} }`, module);
      });
    case 'scalar':
      return type.scalar === 'float' ? 'number' : 'number | boolean';
    default:
      return 'Texture | Pixels | DataTexture';
  }
}

export function typeAlias(name: string, type: string, module: Declarations): string {
  return module.typed(`export type ${name} = ${type};`) || `/** @typedef {${type.replace(/\s+/g, ' ')}} ${name} */`;
}
