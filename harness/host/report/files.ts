import { reportHtml } from '../../shared/report/html/report.js';
import type { Report } from '../../shared/report/schema.js';
import { readInput } from '../files/readInput.js';
import { saveText } from '../files/saveText.js';
import { parseReport, ReportError } from './parse.js';

const MAX_REPORT_BYTES = 64 * 2 ** 20;

export function readReportBytes(path: string): Uint8Array {
  const file = readInput(path, MAX_REPORT_BYTES);
  if ('fault' in file) throw new ReportError(`${path}: cannot read the report: ${file.fault}.`);
  return file.bytes;
}

/**
 * Reads a report that `--json` or `cullkit serve` saved.
 * @throws ReportError if it is missing, damaged or from a newer version.
 */
export function readReport(path: string): Report {
  return parseReport(readReportBytes(path), path);
}

/** Saves a report as JSON, whole or not at all. */
export function saveReport(path: string, report: Report): void {
  saveText(path, `${JSON.stringify(report, null, 2)}\n`);
}

/** Saves a report as one page that works offline, whole or not at all. */
export function saveHtml(path: string, report: Report): void {
  saveText(path, reportHtml(report));
}
