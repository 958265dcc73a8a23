import { isUtf8 } from 'node:buffer';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describeFileError } from '../../../../codegen/source/fileErrors.js';
import { messageOf } from '../../../shared/errors.js';
import { compareReports, type Entry } from '../../../shared/report/comparison.js';
import { comparisonHtml } from '../../../shared/report/html/comparison.js';
import { saveText } from '../../files/saveText.js';
import { readReportBytes } from '../../report/files.js';
import { parseReport, ReportError } from '../../report/parse.js';
import { comparisonText } from '../../report/terminal/comparison.js';
import { checkDestinations } from '../destinations.js';
import { exitCodeOf, printNote, screenOf, trySaving } from '../output.js';

function listReports(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  let names: string[];
  try {
    names = readdirSync(path).filter((name) => /^[^.].*\.json$/is.test(name));
  } catch (error) {
    throw new ReportError(`${path}: cannot read the folder: ${describeFileError(error)}.`);
  }
  if (names.length === 0) throw new ReportError(`${path}: the folder holds no .json reports.`);
  return names.sort(new Intl.Collator('en', { numeric: true }).compare).map((name) => join(path, name));
}

function readEntry(source: string): Entry {
  try {
    const bytes = readReportBytes(source);
    const report = parseReport(bytes, source);
    // Zero bytes mean UTF-16. Anything else that is not UTF-8 is in a code page, and the file does not say which.
    if (!isUtf8(bytes) && !bytes.includes(0)) {
      printNote(
        `${source}: this is not UTF-8, so its names were read as Windows-1252. If they look wrong, save it as UTF-8.`,
      );
    }
    return { source, report };
  } catch (error) {
    return { source, error: messageOf(error) };
  }
}

/** Prints a comparison, saves it if asked, and returns the exit code. */
export function presentComparison(entries: Entry[], html: string | undefined, strict?: boolean): number {
  const comparison = compareReports(entries);
  if (comparison.columns.length === 0) throw new ReportError(comparison.errors.join('\n'));
  process.stdout.write(comparisonText(comparison, screenOf(process.stdout)));
  for (const error of comparison.errors) printNote(error);
  return exitCodeOf(
    comparison.verdict,
    [trySaving(html, (path) => saveText(path, comparisonHtml(comparison)))],
    strict,
  );
}

/** One unreadable report does not hide the others. */
export function compareFiles(paths: string[], html: string | undefined, strict?: boolean): number {
  const files = paths.flatMap(listReports);
  checkDestinations({ html }, files);
  return presentComparison(files.map(readEntry), html, strict);
}
