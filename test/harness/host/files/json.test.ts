import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseJson } from '../../../../harness/host/files/json.js';

const parse = (text) => parseJson(text, 'f', 'bad', Error);

test.each([
  ['{"a": 1,}', 'f:1:9: bad: expected a name in double quotes'],
  ['[1, 2,]', 'f:1:7: bad: expected a value'],
  ['{"a" 1}', 'f:1:6: bad: expected a colon'],
  ['{\r\n"a": NaN}', 'f:2:6: bad: expected a value'],
  ['[[], {} 3]', 'f:1:9: bad: expected a comma'],
  ['["C:\\dir"]', 'f:1:2: bad: expected an escape such as'],
  ['{"a": 1 // one\n}', 'f:1:9: bad: expected no comment'],
  ["{'a': 1}", 'f:1:2: bad: expected double quotes'],
  ['{"a": "b', 'it ends too early'],
  ['{} {}', 'f:1:4: bad: expected the end of the file'],
  ['{"a": [1', 'f:1:9: bad: it ends too early'],
  ['{"a": tr', 'it ends too early'],
])('%j is refused with its place and cause', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

test('the line is shown with a caret, and its control characters are inert', () => {
  expect(() => parse('{\n  "a": \x1b[2J\n}')).toThrow('\n    "a": \\u001b[2J\n         ^');
});

test('a stray character after any valid document is found exactly there', () => {
  const property = fc.property(fc.json(), (json) => {
    expect(() => parse(`[${json},\n  ?]`)).toThrow('f:2:3: bad: expected a value');
  });
  fc.assert(property, { seed: 1 });
});

test('nesting deeper than the stack is refused like any other fault', () => {
  expect(() => parse('['.repeat(200_000))).toThrow('f:1:1: bad: it is nested too deeply');
});

test('a document cut at any point ends too early', () => {
  const text = JSON.stringify({ name: 'a "b" \u0001', list: [[], -1.5e-7, true, { none: null }] }, null, 1);
  for (let end = 1; end < text.length; end++) expect(() => parse(text.slice(0, end))).toThrow('ends too early');
});
