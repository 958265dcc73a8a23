import { expect, test } from 'vitest';
import { markdownTable, replaceSections } from '../../scripts/docs/sections.js';

const page = 'a\n<!-- generated: x -->\nold\n<!-- end: x -->\nb\n<!-- generated: y -->\nkept\n<!-- end: y -->\n';

test('only the named section is replaced, and its text is taken literally', () => {
  expect(replaceSections(page, { x: '$& new\n' })).toBe(
    'a\n<!-- generated: x -->\n\n$& new\n\n<!-- end: x -->\nb\n<!-- generated: y -->\nkept\n<!-- end: y -->\n',
  );
});

test('a missing section is named, with the lines to add', () => {
  expect(() => replaceSections(page, { z: '' }, 'a.md')).toThrow('a.md has no section "z". Add the lines <!--');
});

test('a bar in a cell does not split it', () => {
  expect(markdownTable(['a', 'b'], [['x|y', 1]], [1])).toBe('| a | b |\n| --- | ---: |\n| x\\|y | 1 |');
});
