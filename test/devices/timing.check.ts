import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bench } from '../../harness/index.js';
import { DRIVERS } from '../../harness/routes/launch/drivers.js';
import { scratchFolder } from '../support/runs.js';

// Every step needs the last. It is a loop, because straight-line code of twice the length is not twice the work to
// a JavaScript engine, which stops inlining. A driver that removed it would measure all three alike.
const kernel = (name: string, steps: number) => `/**
 * @family work
 * @range v 0.5 1
 * @range k 0.5 1
 */
vec4 ${name}(vec4 v, vec4 k) {
    for (int i = 0; i < ${steps}; i++) v = v.yzwx * k + k;
    return v;
}
`;

const path = join(scratchFolder(), 'work.glsl');
writeFileSync(path, [kernel('once', 100), kernel('again', 100), kernel('twice', 200)].join('\n'));

// An interval misses one time in twenty, and a shared machine has its bad moments.
test.each(DRIVERS)(
  'on %s twice the work measures about twice, and a kernel ties with itself',
  { retry: 2 },
  async (driver) => {
    const { timings, incomplete } = await bench({ files: [path], driver });
    expect(incomplete).toBeUndefined();
    expect(timings.map(({ processor }) => processor)).toEqual(['gpu', 'cpu']);

    for (const { processor, method, variants, fastest } of timings) {
      const [once, again, twice] = variants.map(({ median }) => median);
      const ratios = `twice ${(twice / once).toFixed(2)}x, itself ${(again / once).toFixed(2)}x`;
      console.log(`${driver}, ${processor}, ${method}: ${ratios}`);
      expect.soft(twice / once).toBeGreaterThan(1.6);
      expect.soft(twice / once).toBeLessThan(2.4);
      expect.soft(fastest).toEqual(['once', 'again']);
    }
  },
);
