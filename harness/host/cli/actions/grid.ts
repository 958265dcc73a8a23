import { extname, join } from 'node:path';
import { InputError } from '../../../../codegen/source/errors.js';
import { messageOf } from '../../../shared/errors.js';
import type { Entry } from '../../../shared/report/comparison.js';
import type { Report } from '../../../shared/report/schema.js';
import { printable } from '../../../shared/report/text.js';
import { verdictOf } from '../../../shared/report/verdict.js';
import { checkWritable } from '../../files/saveText.js';
import { type GridResult, type RunOptions, validateOnGrid } from '../../index.js';
import { saveReport } from '../../report/files.js';
import { gridSuite, saveJunit } from '../../report/junit.js';
import { failuresText } from '../../report/terminal/report.js';
import { readDevices } from '../../routes/capabilities.js';
import { saveInFolder } from '../../routes/reportFolder.js';
import { DEFAULT_FOLDER, type DeviceFlags } from '../flags.js';
import { abortOnInterrupt } from '../interrupt.js';
import { EXIT_CODES, type StrictFlag, screenOf, trySaving } from '../output.js';
import { showProgress } from '../progress.js';
import { presentComparison } from './compare.js';

/** `report.json` for a lone device; `report-1.json`, `report-2.json` for several. */
function numbered(path: string, device: number, devices: number): string {
  const extension = extname(path);
  return devices === 1 ? path : `${path.slice(0, path.length - extension.length)}-${device + 1}${extension}`;
}

/** Validates every device of a capabilities file, saves each report as it arrives, and compares them. */
export async function runOnGrid(grid: string, options: RunOptions, flags: DeviceFlags & StrictFlag): Promise<number> {
  const { capabilities, parallel, json, html, out = json === undefined ? DEFAULT_FOLDER : undefined } = flags;
  if (capabilities === undefined) throw new InputError('--grid needs --capabilities FILE, which lists the devices.');
  if (out !== undefined) checkWritable(join(out, 'report.json'));
  const shares = readDevices(capabilities).map(() => 0);
  const progress = showProgress();
  let allSaved = true;

  function save(report: Report, device: number): string {
    const path = json && numbered(json, device, shares.length);
    try {
      if (path) saveReport(path, report);
      return `Saved ${[path, out && saveInFolder(out, report)].filter(Boolean).join(' and ')}`;
    } catch (error) {
      allSaved = false;
      return messageOf(error);
    }
  }

  function advance(device: number, share: number, label: string): void {
    shares[device] = share || 0;
    progress.update(shares.reduce((sum, part) => sum + part) / shares.length, `device ${device + 1}: ${label}`);
  }

  function onResult(result: GridResult, device: number): void {
    const outcome =
      'report' in result ? `${verdictOf(result.report).headline}. ${save(result.report, device)}` : 'No report.';
    progress.log(printable(`${result.name}: ${outcome}`));
    advance(device, 1, 'done');
  }

  const results = await validateOnGrid({
    ...options,
    grid,
    capabilities,
    parallel,
    signal: abortOnInterrupt(),
    onProgress: ({ done, total, label }, device) => advance(device, done / total, label),
    onResult,
  }).finally(progress.stop);

  for (const result of results) {
    if ('report' in result) process.stdout.write(failuresText(result.name, result.report, screenOf(process.stdout)));
  }
  const entries = results.map(
    ({ name, ...outcome }): Entry =>
      'report' in outcome
        ? { source: name, ...outcome }
        : { source: name, error: printable(`${name}: ${outcome.error}`) },
  );
  const suites = results.map((result) => gridSuite(result, flags.strict));
  if (!trySaving(flags.junit, (path) => saveJunit(path, suites))) allSaved = false;
  return presentComparison(entries, html, flags.strict) || (allSaved ? EXIT_CODES.pass : EXIT_CODES.incomplete);
}
