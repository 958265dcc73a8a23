import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bench } from '../../harness/index.js';
import { DRIVERS } from '../../harness/routes/launch/drivers.js';
import { scratchFolder } from '../support/runs.js';

// Straight-line work whose every step needs the last. None of it depends on the timing loop's counter, so a driver
// that hoisted or removed it would measure the same for all three.
const kernel = (name: string, steps: number) => `/**
 * @family work
 * @range v 0.5 1
 * @range k 0.5 1
 */
vec4 ${name}(vec4 v, vec4 k) {
${'    v = v.yzwx * k + k;\n'.repeat(steps)}    return v;
}
`;

const path = join(scratchFolder(), 'work.glsl');
writeFileSync(path, [kernel('once', 48), kernel('again', 48), kernel('twice', 96)].join('\n'));

test.each(DRIVERS)('on %s twice the work measures about twice, and a kernel ties with itself', async (driver) => {
  const { timings, incomplete } = await bench({ files: [path], driver });
  expect(incomplete).toBeUndefined();
  expect(timings.map(({ processor }) => processor)).toEqual(['gpu', 'cpu']);

  for (const { processor, method, variants, fastest } of timings) {
    const [once, again, twice] = variants.map(({ median }) => median);
    const ratios = `twice ${(twice / once).toFixed(2)}x, itself ${(again / once).toFixed(2)}x`;
    console.log(`${driver}, ${processor}, ${method}: ${ratios}`);
    expect.soft(twice / once).toBeGreaterThan(1.6);
    expect.soft(twice / once).toBeLessThan(2.6);
    expect.soft(fastest).toEqual(['once', 'again']);
  }
});
