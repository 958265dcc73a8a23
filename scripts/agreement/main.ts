// Puts the bounds to the test on the whole catalogue: `npm run agreement -- [--scene file.gltf] [--write]`.
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { checkAgreement } from '../../harness/device/run/agreement.js';
import { loadTwins } from '../../harness/device/run/twins.js';
import { buildPlan } from '../../harness/host/plan/buildPlan.js';
import { builtInScene } from '../../harness/host/scene/builtIn.js';
import { readScene } from '../../harness/host/scene/files.js';
import type { Gpu } from '../../harness/shared/gpu.js';
import type { Plan } from '../../harness/shared/plan.js';
import type { FunctionResult } from '../../harness/shared/report/schema.js';
import { formatCount } from '../../harness/shared/report/text.js';
import { sumOf } from '../../harness/shared/report/verdict.js';
import type { Scene } from '../../harness/shared/scene.js';
import { markdownTable, writeSections } from '../docs/sections.js';
import { illegalDevices, sloppyDevice } from './simulated.js';
import { type UndecidedShare, undecidedSceneCases } from './undecided.js';

const SLOPPY_CASES = 200_000;
/** One scene case in so many is looked at. A prime, so that it keeps step with no count of objects. */
const STRIDE = 7;
const MAX_UNDECIDED = 0.01;

const { values } = parseArgs({ options: { scene: { type: 'string' }, write: { type: 'boolean' } } });
const faults: string[] = [];

async function deviceRow(name: string, legal: boolean, plan: Plan, gpu: Gpu): Promise<string[]> {
  const { functions } = await checkAgreement(plan, await loadTwins(plan), gpu);
  const total = (count: (result: FunctionResult) => number | undefined): number => sumOf(functions, count);
  const failing = functions.filter(({ mismatches }) => mismatches > 0);
  const cases = total((result) => result.cases);
  if (legal && cases < SLOPPY_CASES) faults.push(`${name}: only ${cases} cases were run.`);
  if (legal)
    faults.push(...failing.map((result) => `A false alarm in ${result.name}: ${JSON.stringify(result.failures)}`));
  if (!legal && failing.length === 0) faults.push(`${name}: it passed.`);
  const counts = [cases, total((r) => r.bitIdentical), total((r) => r.undecided), total((r) => r.mismatches)];
  return [name, ...counts.map(formatCount), `${failing.length} of ${functions.length}`];
}

function sceneRow(scene: Scene): string[] {
  const shares = undecidedSceneCases(buildPlan({ scene, seed: 1 }), STRIDE);
  const shareOf = ({ undecided, cases }: Omit<UndecidedShare, 'name'>): number => undecided / cases;
  const percent = (share: number): string => `${(100 * share).toFixed(3)}%`;
  const [worst] = shares.toSorted((a, b) => shareOf(b) - shareOf(a));
  if (shareOf(worst) >= MAX_UNDECIDED) faults.push(`${scene.name}: too many cases of ${worst.name} are undecided.`);
  const all = { cases: sumOf(shares, ({ cases }) => cases), undecided: sumOf(shares, ({ undecided }) => undecided) };
  return [
    basename(scene.name),
    formatCount(all.cases),
    percent(shareOf(all)),
    `${percent(shareOf(worst))} (\`${worst.name}\`)`,
  ];
}

const city = builtInScene();
const longPlan = { ...buildPlan({ scene: city, seed: 1 }), cases: { scene: 2500, drawn: 2500 } };
const devices = [await deviceRow('sloppy but legal', true, longPlan, sloppyDevice(longPlan))];
const shortPlan = { ...longPlan, cases: { scene: 0, drawn: 500 } };
for (const [name, device] of Object.entries(illegalDevices)) {
  devices.push(await deviceRow(name, false, shortPlan, device(shortPlan)));
}
const scenes = [city, ...(values.scene ? [await readScene(values.scene)] : [])].map(sceneRow);

const deviceColumns = ['Simulated device', 'Cases', 'Bit-identical', 'Undecided', 'Mismatches', 'Functions that fail'];
const sections = {
  devices: markdownTable(deviceColumns, devices, [1, 2, 3, 4, 5]),
  undecided: markdownTable(['Scene', 'Scene cases', 'Undecided', 'Worst function'], scenes, [1, 2]),
};
console.log([...Object.values(sections), ...faults].join('\n\n'));
if (faults.length > 0) process.exitCode = 1;
else if (values.write) writeSections(new URL('../../docs/agreement.md', import.meta.url), sections);
