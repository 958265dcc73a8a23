import { expect, test } from 'vitest';
import { shellWords } from '../../../harness/shared/command.js';

test.each([
  ['water.glsl', 'water.glsl', 'water.glsl'],
  ['shaders\\water.glsl', "'shaders\\water.glsl'", 'shaders\\water.glsl'],
  ["C:\\Ann's files\\", "'C:\\Ann'\\''s files\\'", '"C:\\Ann\'s files\\\\"'],
  ['UP=vec2(0,1)', "'UP=vec2(0,1)'", '"UP=vec2(0,1)"'],
  ['a "b"', '\'a "b"\'', '"a ""b"""'],
])('%s is %s for a POSIX shell, and %s on Windows', (word, posix, windows) => {
  expect([shellWords([word], 'posix'), shellWords([word], 'windows')]).toEqual([posix, windows]);
});
