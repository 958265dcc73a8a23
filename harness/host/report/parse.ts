import { decodeText } from '../../../codegen/source/decode.js';
import { InputError } from '../../../codegen/source/errors.js';
import { FORMAT_VERSION, type Report, reportSchema } from '../../shared/report/schema.js';
import { checkShape, parseJson } from '../files/json.js';

/** A report that cannot be read. The message names the file and the cause. */
export class ReportError extends InputError {
  override name = 'ReportError';
}

const DAMAGED = 'the report is damaged';

/**
 * Checks a saved or uploaded report. Fields that this version does not know are dropped.
 * @param name What to call it in errors.
 * @throws ReportError
 */
export function parseReport(source: string | Uint8Array, name: string): Report {
  const text = typeof source === 'string' ? source : decodeText(source);
  if (/^\s*<(!doctype html|!--|html)/i.test(text)) {
    throw new ReportError(
      `${name}: this is a page, which cannot be read back. Give the JSON report, which --json saves.`,
    );
  }
  const json = parseJson(text, name, DAMAGED, ReportError);
  const version = (json as { formatVersion?: unknown } | null)?.formatVersion;
  if (version === undefined) {
    throw new ReportError(`${name}: this is not a cullkit report, or it is damaged: it has no formatVersion.`);
  }
  if (typeof version === 'number' && version > FORMAT_VERSION) {
    const formats = `its formatVersion is ${version}, and this one reads ${FORMAT_VERSION}`;
    throw new ReportError(`${name}: the report is from a newer version of cullkit: ${formats}. Update cullkit.`);
  }
  const result = checkShape(reportSchema, json, '');
  if ('fault' in result) throw new ReportError(`${name}: ${DAMAGED}: ${result.fault}.`);

  const names = new Set<string>();
  result.data.functions.forEach(({ name: functionName, cases, bitIdentical = 0 }, i) => {
    if (bitIdentical > cases)
      throw new ReportError(`${name}: ${DAMAGED}: functions[${i}] has more identical cases than cases.`);
    if (names.has(functionName)) throw new ReportError(`${name}: ${DAMAGED}: functions[${i}] repeats an earlier name.`);
    names.add(functionName);
  });
  return result.data;
}
