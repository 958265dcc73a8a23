import { expect, test, vi } from 'vitest';
import { IDENTITY, multiply, plainProjection, rotation } from '../../oracle/index.js';
import { codeBlocks } from '../../support/docs.js';
import { PLAIN_PLANES, planesOf } from './support.js';

/** What the examples take for granted. */
const GIVEN = {
  view: IDENTITY,
  projection: plainProjection(),
  viewProjection: plainProjection(),
  planes: PLAIN_PLANES,
  planesBehind: planesOf(multiply(plainProjection(), rotation(1, Math.PI))),
};

test.each(codeBlocks('docs/batch.md'))('the example under $heading prints what it says', async ({ code }) => {
  const printed = [];
  for (const [name, value] of Object.entries(GIVEN)) vi.stubGlobal(name, value);
  vi.stubGlobal('print', (value) => printed.push(String(value)));
  const built = new URL('../../../dist/src/index.js', import.meta.url).href;
  const module = code.replace("'cullkit'", JSON.stringify(built)).replaceAll('console.log', 'print');
  await import(`data:text/javascript;base64,${Buffer.from(module).toString('base64')}`);
  expect(printed).toEqual([...code.matchAll(/console\.log.*\/\/ (.*)/g)].map(([, expected]) => expected));
});
