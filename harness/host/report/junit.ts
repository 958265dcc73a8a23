import { type CheckResult, detailsOf, type Remark, whereIs } from '../../shared/check/findings.js';
import { html, type Markup } from '../../shared/report/html/markup.js';
import type { Report } from '../../shared/report/schema.js';
import { counted } from '../../shared/report/text.js';
import { classVerdict, functionVerdict, precisionAdvice, verdictOf } from '../../shared/report/verdict.js';
import { saveText } from '../files/saveText.js';
import type { GridResult } from '../validate.js';

interface TestCase {
  name: string;
  at?: Remark;
  /** It passed, if it has none. */
  outcome?: { tag: 'failure' | 'error' | 'skipped'; type: string; message: string; text?: string };
}

export interface TestSuite {
  name: string;
  cases: TestCase[];
}

function suiteXml({ name: suite, cases }: TestSuite): Markup {
  const count = (tag: string): number => cases.filter(({ outcome }) => outcome?.tag === tag).length;
  const elements = cases.map(({ name, at, outcome: it }) => {
    const place = at && html` file="${at.file}"${at.line !== undefined && html` line="${at.line}"`}`;
    const inner = it && html`<${it.tag} type="${it.type}" message="${it.message}">${it.text}</${it.tag}>`;
    return html`<testcase classname="${suite}" name="${name}"${place}>${inner}</testcase>\n`;
  });
  const counts = html`failures="${count('failure')}" errors="${count('error')}" skipped="${count('skipped')}"`;
  return html`<testsuite name="${suite}" tests="${cases.length}" ${counts}>\n${elements}</testsuite>\n`;
}

/** Saves the XML that CI servers read test results from. */
export function saveJunit(path: string, suites: TestSuite[]): void {
  const xml = html`<?xml version="1.0" encoding="UTF-8"?>\n<testsuites>\n${suites.map(suiteXml)}</testsuites>\n`;
  // XML has no way to spell these.
  saveText(path, xml.text.replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd'));
}

/** A failure for each finding, an error for what could not be checked, and a pass for each shader with neither. */
export function checkSuite({ findings, silenced, unchecked, shaders }: CheckResult): TestSuite {
  const caseOf = (at: Remark, tag: 'failure' | 'error' | 'skipped', type: string, more: string[] = []): TestCase => ({
    name: `${whereIs(at)}: ${type}`,
    at,
    outcome: { tag, type, message: at.message, text: [at.message, ...more].join('\n') },
  });
  const cases = [
    ...findings.map((finding) => caseOf(finding, 'failure', finding.kind, [finding.source, ...detailsOf(finding)])),
    ...unchecked.map((remark) => caseOf(remark, 'error', 'not checked')),
    ...silenced.map((finding) => caseOf(finding, 'skipped', finding.kind)),
    ...shaders.filter(({ isClean }) => isClean).map(({ file }) => ({ name: file })),
  ];
  return { name: 'cullkit check', cases };
}

/** A case for each function and class that `validate` ran, and one for the run as a whole if they do not show its verdict. */
export function reportSuite(report: Report, strict = false): TestSuite {
  const verdicts = [
    ...report.functions.map((result) => ({ result, ...functionVerdict(result) })),
    ...(report.classes ?? []).map((result) => ({ result, ...classVerdict(result) })),
  ];
  const cases = verdicts.map(({ result: { name, cases, mismatches, error }, status, differs, word }): TestCase => {
    const message = error ?? `${word}: ${counted(mismatches, 'mismatch', 'mismatches')} in ${counted(cases, 'case')}`;
    if (status === 'fail' || (strict && differs)) return { name, outcome: { tag: 'failure', type: word, message } };
    return word === 'unfinished' ? { name, outcome: { tag: 'error', type: word, message } } : { name };
  });
  for (const { name, reason } of report.skipped ?? [])
    cases.push({ name, outcome: { tag: 'skipped', type: 'no twin', message: reason } });
  const message = report.mediump?.honoured ? '' : precisionAdvice(report).trim();
  if (message) cases.push({ name: 'mediump', outcome: { tag: 'skipped', type: 'not honoured', message } });
  const { status, headline, detail } = verdictOf(report);
  const tag = status === 'fail' ? 'failure' : 'error';
  if (status !== 'pass' && !cases.some(({ outcome }) => outcome?.tag === tag)) {
    cases.push({ name: 'the run', outcome: { tag, type: headline, message: detail } });
  }
  return { name: `cullkit validate on ${report.device.name ?? report.device.renderer}`, cases };
}

export function gridSuite(result: GridResult, strict?: boolean): TestSuite {
  if ('report' in result) return reportSuite(result.report, strict);
  const outcome = { tag: 'error', type: 'no report', message: result.error } as const;
  return { name: `cullkit validate on ${result.name}`, cases: [{ name: 'the run', outcome }] };
}
