import { cpus } from 'node:os';
import type { Catalogue } from '../../codegen/ir/program.js';
import { bench, type Report } from '../../harness/host/index.js';
import { markdownTable } from '../docs/sections.js';

function cell({ timings }: Report, processor: 'cpu' | 'gpu', name: string): string {
  const timing = timings.find(
    (family) => family.processor === processor && family.variants.some((variant) => variant.name === name),
  );
  const variant = timing?.variants.find((candidate) => candidate.name === name);
  if (!timing || !variant) throw new Error(`${name} was not timed on the ${processor}.`);
  const text = `${variant.median.toFixed(1)} (${variant.interval.map((end) => end.toFixed(1)).join('–')})`;
  return timing.fastest.includes(name) ? `**${text}**` : text;
}

/** Times every family of variants with `cullkit bench`. */
export async function timingSection({ entries }: Catalogue, scene: string): Promise<string> {
  const members = entries
    .flatMap(({ name, function: compiled }) =>
      (compiled?.header.tags ?? []).filter((tag) => tag.name === 'family').map(() => name),
    )
    .sort();
  const report = await bench({ scene, only: members });
  if (report.incomplete) throw new Error(`The timings are incomplete: ${report.incomplete}`);
  const { renderer, software } = report.device;
  const table = markdownTable(
    ['Function', 'Twin, ns a call', software ? 'Shader on a software renderer, ns a call' : 'Shader, ns a call'],
    members.map((name) => [`\`${name}\``, cell(report, 'cpu', name), cell(report, 'gpu', name)]),
    [1, 2],
  );
  const caveat = software ? ' That renderer runs on the CPU, so its column says nothing about a GPU.' : '';
  return `${table}\n\nMeasured on ${cpus().length} cores of ${cpus()[0].model.trim()}, with ${renderer}.${caveat}`;
}
