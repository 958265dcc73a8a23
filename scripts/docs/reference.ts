import type { Catalogue, CatalogueEntry, CompiledFunction } from '../../codegen/ir/program.js';
import { type Parameter, typeName } from '../../codegen/ir/types.js';
import { markdownTable } from './sections.js';

const GROUP_TITLES: Record<string, string> = {
  bounds: 'Bounds',
  frustum: 'Frustum tests',
  project: 'Projection',
  screen: 'Uses of a rect',
  occlusion: 'Occlusion',
};

const INTRODUCTION = `<!-- Generated from the header comments in glsl/ by \`npm run reference\`. Change those, not this file. -->

# Reference

Each function is a chunk, \`#include <cullkit/name>\`, and a twin of the same name in \`cullkit\` and \`cullkit/f64\`.
Those in bold also take empty, NaN and infinite bounds.
[Conventions](conventions.md) explains the shared parameters and how twins are called. [Variants](variants.md) says which to choose.`;

function tagged({ header }: CompiledFunction, tag: string): string[] {
  return header.tags.filter(({ name }) => name === tag).map(({ text }) => text);
}

/** A header is plain text, in which these would be taken for emphasis or HTML. */
function prose(text: string): string {
  return text.replaceAll('\n', ' ').replace(/[*_<]/g, '\\$&');
}

function declaration({ name, type, direction }: Parameter): string {
  const declared =
    type.kind === 'array' ? `${typeName(type.element)} ${name}[${type.length}]` : `${typeName(type)} ${name}`;
  return direction === 'in' ? declared : `${direction} ${declared}`;
}

function link({ name }: CompiledFunction): string {
  return `[\`${name}\`](#${name.toLowerCase()})`;
}

function section(compiled: CompiledFunction): string {
  const { name, signature, header, place } = compiled;
  const notes = [
    ...tagged(compiled, 'param').map((text) => prose(text).replace(/^\S+/, '`$&`:')),
    ...tagged(compiled, 'returns').map((text) => `Returns: ${prose(text)}`),
    ...tagged(compiled, 'see').map((text) => `After: ${prose(text).replace(/\.?$/, '.')}`),
  ];
  return [
    `### ${name}`,
    `\`\`\`glsl\n${typeName(signature.returns)} ${name}(${signature.parameters.map(declaration).join(', ')})\n\`\`\``,
    `${prose(header.description)} [Source](../${place.path}).`,
    notes.map((note) => `- ${note}`).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

function functionsOf(entries: CatalogueEntry[], group: string): CompiledFunction[] {
  return entries
    .filter((entry) => entry.group === group && !entry.name.startsWith('ck_'))
    .flatMap((entry) => entry.function ?? [])
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

/** The whole of docs/reference.md. */
export function referencePage({ entries }: Catalogue): string {
  const groups = [...new Set([...Object.keys(GROUP_TITLES), ...entries.map(({ group }) => group)])].map((group) => ({
    title: GROUP_TITLES[group] ?? group,
    functions: functionsOf(entries, group),
  }));
  const contents = groups.map(({ title, functions }) => [
    title,
    functions
      .map((compiled) => (tagged(compiled, 'recommended').length ? `**${link(compiled)}**` : link(compiled)))
      .join(', '),
  ]);
  const sections = groups.flatMap(({ title, functions }) => [`## ${title}`, ...functions.map(section)]);
  return `${[INTRODUCTION, markdownTable(['Group', 'Functions'], contents), ...sections].join('\n\n')}\n`;
}
