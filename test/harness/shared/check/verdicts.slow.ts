import { expect, test } from 'vitest';
import { FAULTY, SOUND } from './shaders.js';
import { checkText, mended, placesOf } from './support.js';

test.each(Object.entries(FAULTY))('%s is found at its marked lines, and its fixes work', (path, text) => {
  const marked = text
    .split('\n')
    .flatMap((line, i) => (/<- \w+$/.test(line) ? `${i + 1} ${line.split('<- ')[1]}` : []));
  const { findings, unchecked } = checkText(text, {}, path);
  expect([placesOf(findings), unchecked]).toEqual([marked.sort(), []]);
  const left = findings.filter(({ kind }) => kind === 'undefined');
  if (left.length < findings.length)
    expect(placesOf(checkText(mended(text, findings), {}, path).findings)).toEqual(placesOf(left));
});

test.each(Object.entries(SOUND))('the sound %s has no finding', (path, text) => {
  const { findings, unchecked } = checkText(text, {}, path);
  expect([...findings, ...unchecked]).toEqual([]);
});
