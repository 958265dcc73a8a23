import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { checkWritable } from '../../../../harness/host/files/saveText.js';
import { readReport, saveReport } from '../../../../harness/host/report/files.js';
import { parseReport } from '../../../../harness/host/report/parse.js';
import { saveNumber } from '../../../../harness/shared/report/numbers.js';
import { scratchFolder } from '../../../support/scratch.js';
import { failingReport, passingReport } from '../../shared/report/samples.js';

const parse = (changes) => parseReport(JSON.stringify({ ...passingReport(), ...changes }), 'a.json');

test.each([Number.NaN, Infinity, -Infinity, -0, 0, 1e-45])('%d survives JSON', (value) => {
  expect(Number(JSON.parse(JSON.stringify(saveNumber(value))))).toBe(value);
});

test('a saved report reads back the same, from a folder made for it, with nothing left beside it', () => {
  const folder = join(scratchFolder(), 'new');
  saveReport(join(folder, 'a.json'), failingReport());
  expect(readReport(join(folder, 'a.json'))).toEqual(failingReport());
  expect(readdirSync(folder)).toEqual(['a.json']);
});

test('saving through a symbolic link keeps the link', () => {
  const [target, link] = ['target.json', 'link.json'].map((name) => join(scratchFolder(), name));
  writeFileSync(target, 'old');
  symlinkSync(target, link);
  saveReport(link, passingReport());
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(JSON.parse(readFileSync(target, 'utf8')).seed).toBe(7);
});

test('a place that cannot be written is found beforehand, and checking creates nothing', () => {
  const folder = scratchFolder();
  checkWritable(join(folder, 'later', 'a.json'));
  expect(readdirSync(folder)).toEqual([]);
  writeFileSync(join(folder, 'file'), '');
  expect(() => checkWritable(folder)).toThrow('it is a folder');
  expect(() => checkWritable(join(folder, 'file', 'a.json'))).toThrow(/cannot write there: .*a file, not a folder/);
  expect(() => checkWritable(devNull)).toThrow('it is not a regular file');
});

test('only the first fields of the format are required', () => {
  const least = {
    formatVersion: 1,
    ok: true,
    seed: 1,
    device: { renderer: 'r', software: false },
    functions: [{ name: 'f', cases: 1, mismatches: 0 }],
    timings: [],
  };
  expect(parseReport(JSON.stringify(least), 'a.json')).toEqual(least);
});

test('fields that a later cullkit adds to version 1 are passed over', () => {
  expect(parse({ battery: 0.5 })).toEqual(passingReport());
});

test('a report that a Windows shell saved as UTF-16 is the same report', () => {
  const bytes = Buffer.from(`\ufeff${JSON.stringify(passingReport())}\r\n`, 'utf16le');
  expect(parseReport(bytes, 'a.json')).toEqual(passingReport());
});

test('a newer format is called newer, whatever else has changed in it', () => {
  expect(() => parseReport('{ "formatVersion": 2 }', 'a.json')).toThrow(/^a.json: .*newer version.*Update cullkit/);
});

test.each([
  ['it has no formatVersion', { formatVersion: undefined }],
  ['damaged: formatVersion should be 1, but is "1"', { formatVersion: '1' }],
  ['damaged: device is missing', { device: undefined }],
  ['damaged: ok should be true or false, but is "yes"', { ok: 'yes' }],
  ['damaged: functions[0].cases should be at least 0', { functions: [{ name: 'f', cases: -1, mismatches: 0 }] }],
  ['more identical cases than cases', { functions: [{ name: 'f', cases: 1, mismatches: 0, bitIdentical: 2 }] }],
  ['repeats an earlier name', { functions: [1, 0].map((mismatches) => ({ name: 'f', cases: 1, mismatches })) }],
])('refused: %s', (message, changes) => {
  expect(() => parse(changes)).toThrow(message);
});

test('a report cut short anywhere is called damaged', () => {
  const text = JSON.stringify(failingReport());
  for (let length = 1; length < text.length; length += 3) {
    expect(() => parseReport(text.slice(0, length), 'a.json')).toThrow('the report is damaged: it ends too early');
  }
});
