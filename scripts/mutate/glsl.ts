// Changes glsl/ one token at a time, and lists the changes that no check catches.
import { loadChecks } from '../../test/glsl/checks.js';
import { fateOf, isCovered, library } from './catching.js';
import { loadClassChecks } from './classes.js';
import { HARMLESS } from './harmless.js';
import { mutantsOf } from './mutants.js';

/** @param wanted Names of files or folders. With none, all are changed. */
export async function mutateGlsl(wanted: string[]): Promise<void> {
  const files = [...library.values()];
  const unknown = wanted.find((word) => !files.some(({ name, group }) => word === name || word === group));
  if (unknown) {
    console.error(`glsl/ has no file or folder ${unknown}. Name one as in boxInFrustum or frustum.`);
    process.exit(2);
  }

  const checks = await loadChecks();
  const classes = await loadClassChecks();
  const skipped: string[] = [];
  const totals = { caught: 0, invalid: 0, harmless: 0, holes: 0 };
  for (const { name, group, path, text } of files) {
    if (wanted.length && !wanted.includes(name) && !wanted.includes(group)) continue;
    if (mutantsOf(text).length > 0 && !isCovered(name, classes)) {
      console.log(`SKIPPED  ${path}: no public function includes it, and no class with checks calls it`);
      skipped.push(name);
      continue;
    }
    // Otherwise a failing check would seem to catch every mutant.
    if ((await fateOf(name, text, checks, classes)) !== 'survived') {
      console.error(`${path} fails its checks unchanged. Run npm test.`);
      process.exit(2);
    }
    const unused = new Set(HARMLESS[name]);
    for (const mutant of mutantsOf(text)) {
      const fate = await fateOf(name, mutant.text, checks, classes);
      if (fate !== 'survived') {
        totals[fate]++;
        continue;
      }
      const explanation = HARMLESS[name]?.find(({ changes }) => changes.some((part) => mutant.change.includes(part)));
      totals[explanation ? 'harmless' : 'holes']++;
      console.log(`${explanation ? 'harmless' : 'HOLE    '} ${path}:${mutant.line}: ${mutant.change}`);
      if (!explanation) continue;
      console.log(`         ${explanation.why}`);
      unused.delete(explanation);
    }
    for (const { changes } of unused) console.log(`STALE    ${path}: no survivor matches ${changes.join(', ')}`);
    if (unused.size) process.exitCode = 1;
  }

  const { caught, harmless, holes, invalid } = totals;
  const total = caught + harmless + holes;
  if (total > 0) console.log(`\n${total} mutants: ${caught} caught, ${harmless} harmless, ${holes} holes.`);
  if (invalid > 0) console.log(`${invalid} more did not compile.`);
  if (skipped.length > 0) console.log(`Not tested at all, and in none of these counts: ${skipped.join(', ')}.`);
  if (holes) console.log('Close a hole with a check, or say why it is harmless in scripts/mutate/harmless.ts.');
  if (holes || skipped.length > 0) process.exitCode = 1;
}
