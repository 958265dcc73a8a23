import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { writeWhole } from '../../codegen/writeWhole.js';
import { describeFileError, readInput } from '../readInput.js';
import { reportHtml } from './html/report.js';
import { parseReport, ReportError } from './parse.js';
import type { Report } from './schema.js';

const MAX_REPORT_BYTES = 64 * 2 ** 20;

/**
 * Reads a report that `--json` or `cullkit serve` saved.
 * @throws ReportError if it is missing, damaged or from a newer version.
 */
export function readReport(path: string): Report {
  const file = readInput(path, MAX_REPORT_BYTES);
  if ('fault' in file) throw new ReportError(`${path}: cannot read the report: ${file.fault}.`);
  return parseReport(file.bytes, path);
}

function findObstacle(path: string): string | undefined {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory() || /[/\\]$/.test(path)) return 'it is a folder; give a file name';
  // Saving replaces what is at the path, which must never happen to a device such as /dev/null.
  if (existing && !existing.isFile()) return 'it is not a regular file';
  let folder = dirname(resolve(path));
  while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
  if (!statSync(folder).isDirectory()) return `${folder} is a file, not a folder`;
  accessSync(folder, constants.W_OK);
  return undefined;
}

function whileWriting(path: string, step: () => string | undefined): void {
  let obstacle: string | undefined;
  try {
    obstacle = step();
  } catch (error) {
    obstacle = describeFileError(error);
  }
  if (obstacle) throw new ReportError(`${path}: cannot write there: ${obstacle}.`);
}

/** Throws a ReportError if a file could not be saved at `path`. Creates nothing. */
export function checkWritable(path: string): void {
  whileWriting(path, () => findObstacle(path));
}

/** Saves whole or not at all. A symbolic link is followed, not replaced. */
export function saveText(path: string, text: string): void {
  checkWritable(path);
  whileWriting(path, () => void writeWhole(existsSync(path) ? realpathSync(path) : path, text));
}

/** Saves a report as JSON, whole or not at all. */
export function saveReport(path: string, report: Report): void {
  saveText(path, `${JSON.stringify(report, null, 2)}\n`);
}

/** Saves a report as one page that works offline, whole or not at all. */
export function saveHtml(path: string, report: Report): void {
  saveText(path, reportHtml(report));
}
