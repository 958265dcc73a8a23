import { InputError } from '../../../../codegen/source/errors.js';
import type { Report } from '../../../shared/report/schema.js';
import { verdictOf } from '../../../shared/report/verdict.js';
import { bench, type Progress, validate } from '../../index.js';
import { saveHtml, saveReport } from '../../report/files.js';
import { reportSuite, saveJunit } from '../../report/junit.js';
import { reportText } from '../../report/terminal/report.js';
import { checkDestinations } from '../destinations.js';
import { type DeviceFlags, runOptionsOf } from '../flags.js';
import { abortOnInterrupt } from '../interrupt.js';
import { exitCodeOf, type StrictFlag, screenOf, trySaving } from '../output.js';
import { showProgress } from '../progress.js';
import { runOnGrid } from './grid.js';

const GRID_ONLY = ['capabilities', 'parallel', 'out'] as const;

/** Runs `validate` or `bench`, prints and saves the outcome, and returns the exit code. */
export async function run(
  mode: 'validate' | 'bench',
  operands: string[],
  flags: DeviceFlags & StrictFlag,
): Promise<number> {
  const options = runOptionsOf(operands, flags);
  checkDestinations(
    flags,
    [...(options.files ?? []), flags.scene, flags.capabilities].filter((path) => path !== undefined),
  );
  if (flags.grid !== undefined) return runOnGrid(flags.grid, options, flags);
  const stray = GRID_ONLY.find((flag) => flags[flag] !== undefined);
  if (stray)
    throw new InputError(`--${stray} needs --grid.${stray === 'out' ? ' To save one report, use --json FILE.' : ''}`);

  const { browser, driver, connect, json, html, junit } = flags;
  const progress = showProgress();
  const onProgress = ({ done, total, label }: Progress): void => progress.update(done / total, label);
  let report: Report;
  try {
    report = await { validate, bench }[mode]({
      ...options,
      browser,
      driver,
      connect,
      signal: abortOnInterrupt(),
      onProgress,
    });
  } finally {
    progress.stop();
  }
  process.stdout.write(reportText(report, screenOf(process.stdout)));
  return exitCodeOf(
    verdictOf(report),
    [
      trySaving(json, (path) => saveReport(path, report)),
      trySaving(html, (path) => saveHtml(path, report)),
      trySaving(junit, (path) => saveJunit(path, [reportSuite(report, flags.strict)])),
    ],
    flags.strict,
  );
}
