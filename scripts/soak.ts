// Runs every geometry property on far more cases than the suite does. Usage: npm run soak -- [--cases N] [--seed N]
import { parseArgs } from 'node:util';
import { runCheck } from '../test/glsl/check.js';
import { loadChecks, PRECISIONS } from '../test/glsl/checks.js';

const { values } = parseArgs({
  options: { cases: { type: 'string', default: '10000000' }, seed: { type: 'string', default: '2' } },
});
const [total, seed] = [Number(values.cases), Number(values.seed)];
const properties = (await loadChecks()).filter(({ outcomes }) => outcomes);
const cases = Math.ceil(total / (properties.length * PRECISIONS.length));
if (!Number.isInteger(seed) || !(cases >= 1000 && cases < Infinity)) {
  console.error(`--seed must be a whole number, and --cases at least ${1000 * properties.length * PRECISIONS.length}.`);
  process.exit(2);
}

let failures = 0;
for (const check of properties) {
  for (const { twins, precision } of PRECISIONS) {
    const name = `${check.subjects[0]} in ${precision.bits} bits: ${check.title}`;
    try {
      const counts = [...runCheck(check, twins, precision, { cases, seed })];
      console.log(`ok    ${name} (${counts.map(([outcome, count]) => `${count} ${outcome ?? 'cases'}`).join(', ')})`);
    } catch (failure) {
      failures++;
      console.log(`FAIL  ${name}\n      ${failure instanceof Error ? failure.message : failure}`);
    }
  }
}

const ran = (cases * properties.length * PRECISIONS.length).toLocaleString('en');
console.log(
  failures
    ? `\n${failures} properties failed, with --seed ${seed}.`
    : `\n${ran} cases of ${properties.length} properties, with --seed ${seed}: nothing visible was culled, and every bound held.`,
);
process.exitCode = failures ? 1 : 0;
