import { readdirSync, readFileSync } from 'node:fs';
import { parser } from '@shaderfrog/glsl-parser';
import parseEs1 from 'glsl-parser/direct.js';
import tokenizeEs1 from 'glsl-tokenizer/string.js';
import { expect, test } from 'vitest';
import { parseSource } from '../../../codegen/front/parseShader.js';
import * as chunks from '../../../src/chunks.js';

// Two parsers that we did not write read what we ship. Each must find the functions that ours finds, with the same
// arithmetic in the same order: listed operands first, that shows how every expression is grouped.

/** Not `&&`, `||` or `|`: glsl-parser groups a chain of those from the right, which means the same. */
const ARITHMETIC = new Set(['+', '-', '*', '/', '<', '>', '<=', '>=', '==', '!=', '&', '<<', '>>']);

/** What `describe` makes of each node, after what it makes of the node's children. */
function outline(node, childrenOf, describe): string[] {
  if (typeof node !== 'object' || node === null) return [];
  const own = describe(node);
  return [...childrenOf(node).flatMap((child) => outline(child, childrenOf, describe)), ...(own ? [own] : [])];
}

const arithmetic = (isBinary: boolean, operator: string) => isBinary && ARITHMETIC.has(operator) && operator;

function ours(text: string) {
  const { unit } = parseSource({ path: 'shipped', text: text.replace(/^#pragma.*/gm, '') });
  return outline(
    unit.map(({ declaration }) => declaration),
    ({ at, start, condition, step, ...rest }) => [start, condition, step, ...Object.values(rest)],
    ({ kind, at, operator }) => (kind === 'function' ? at.text : arithmetic(kind === 'binary', operator)),
  );
}

test('@shaderfrog/glsl-parser reads every chunk as we do', () => {
  const all = Object.values(chunks).filter((chunk) => typeof chunk === 'string');
  expect(all.length).toBeGreaterThan(30);
  // Chunks repeat their helpers, and this parser is slow, so it gets each guarded part once.
  const text = [...new Set(all.flatMap((chunk) => chunk.split(/^(?=#ifndef)/m)))].join('');
  const theirs = outline(
    parser.parse(text, { failOnWarn: true }).program,
    ({ init, condition, operation, ...rest }) => [init, condition, operation, ...Object.values(rest)],
    ({ type, prototype, operator }) =>
      type === 'function' ? prototype.header.name.identifier : arithmetic(type === 'binary', operator?.literal),
  );
  expect(theirs).toEqual(ours(text));
});

test('glsl-parser reads every glslify module as we do', () => {
  const files = readdirSync('glslify');
  expect(files.length).toBeGreaterThan(50);
  for (const file of files) {
    const text = readFileSync(`glslify/${file}`, 'utf8');
    const theirs = outline(
      parseEs1(tokenizeEs1(text)),
      ({ children }) => children,
      ({ type, data, children }) => (type === 'function' ? children[0].data : arithmetic(type === 'binary', data)),
    );
    expect(theirs, file).toEqual(ours(text));
  }
});
