// Run only by the test of `npm run mutate`.
import { expect, test } from 'vitest';
import { isSmall } from './subject.js';

test.each([9, 1])('%i is small', (x) => expect(isSmall(x)).toBe(true));
test('fails', () => expect(isSmall(11)).toBe(true));
