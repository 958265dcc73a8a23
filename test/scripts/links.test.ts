import { join } from 'node:path';
import { expect, test } from 'vitest';
import { writeWhole } from '../../harness/host/files/writeWhole.js';
import { brokenLinks } from '../../scripts/docs/links.js';
import { scratchFolder } from '../support/scratch.js';

test('a link of the site is broken if its page, its heading or its picture is missing, or it leaves the base', () => {
  const folder = scratchFolder();
  const good = ['./guide/', 'guide/index.html#start', '/manual/', 'https://example.com/none', 'data:,'];
  const bad = ['guide/#stop', 'lost.html', '/guide/'];
  writeWhole(join(folder, 'index.html'), [...good, ...bad].map((link) => `<a class="x" href="${link}">`).join(''));
  writeWhole(join(folder, 'guide/index.html'), '<h2 id="start"><img src="../none.png">');
  expect(brokenLinks(folder, '/manual/')).toEqual([
    'guide/index.html: ../none.png',
    ...bad.map((link) => `index.html: ${link}`),
  ]);
});
