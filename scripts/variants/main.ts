// Measures the tables of docs/variants.md and draws its picture.
// Usage: npm run variants -- [--scene file.gltf] [--no-timings]
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { loadCatalogue } from '../../codegen/backends/catalogue.js';
import { InputError } from '../../codegen/source/errors.js';
import { readScene } from '../../harness/host/scene/files.js';
import { CannotRunError } from '../../harness/shared/errors.js';
import { boxInFrustumExact, DepthRange } from '../../src/index.js';
import { writeSections } from '../docs/sections.js';
import { countSections } from './counts.js';
import { discSections } from './discs.js';
import { longBoxTable } from './longBoxes.js';
import { occlusionSection } from './occlusion.js';
import { boundsPicture } from './picture.js';
import { sightingsOf } from './sightings.js';
import { tightnessSections } from './tightness.js';
import { tileTable, tileTimes } from './tiles.js';
import { timingSection } from './timings.js';

const { values } = parseArgs({
  options: { scene: { type: 'string', default: '../shared/scenes/bistro.gltf' }, 'no-timings': { type: 'boolean' } },
});

try {
  const catalogue = loadCatalogue();
  const scene = await readScene(values.scene);
  const sightings = sightingsOf(scene);
  const visible = sightings.filter(({ min, max, vp }) => boxInFrustumExact(min, max, vp, DepthRange.NegativeOneToOne));
  const [objects, cameras, inView] = [
    scene.objects.length,
    sightings.length / scene.objects.length,
    visible.length,
  ].map((count) => count.toLocaleString('en'));

  writeSections(new URL('../../docs/variants.md', import.meta.url), {
    ...countSections(catalogue),
    scene: `The scene is \`${basename(values.scene)}\`: ${objects} objects before ${cameras} cameras, which makes ${inView} boxes in view.`,
    ...tightnessSections(sightings, visible),
    ...discSections(visible),
    tiles: tileTable(visible),
    occlusion: occlusionSection(scene),
    'long-boxes': longBoxTable(visible),
    ...(values['no-timings']
      ? {}
      : { 'tile-times': tileTimes(visible), timings: await timingSection(catalogue, values.scene) }),
  });
  writeFileSync(new URL('../../docs/images/bounds.svg', import.meta.url), boundsPicture());
  console.log('Wrote docs/variants.md and docs/images/bounds.svg.');
} catch (error) {
  if (!(error instanceof InputError || error instanceof CannotRunError)) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
