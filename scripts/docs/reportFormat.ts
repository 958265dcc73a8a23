import { z } from 'zod';
import { reportSchema } from '../../harness/shared/report/schema.js';
import { markdownTable } from './sections.js';

type Schema = z.core.JSONSchema.JSONSchema;

const itemOf = (schema: Schema): Schema => (typeof schema.items === 'object' ? (schema.items as Schema) : schema);

function typeOf(schema: Schema): string {
  if (schema.const !== undefined) return `\`${schema.const}\``;
  if (schema.enum) return schema.enum.map((value) => `\`"${value}"\``).join(' or ');
  if (schema.anyOf) return 'scalar';
  if (schema.prefixItems) return `pair of ${typeOf(schema.prefixItems[0] as Schema)}s`;
  return schema.type === 'array' ? `list of ${typeOf(itemOf(schema))}s` : String(schema.type);
}

function rowsOf(schema: Schema, prefix: string): string[][] {
  return Object.entries((schema.properties ?? {}) as Record<string, Schema>).flatMap(([name, field]) => [
    [`\`${prefix}${name}${schema.required?.includes(name) ? '' : '?'}\``, typeOf(field), field.description ?? ''],
    // A field that says it is shaped like a failure's is not spelled out again.
    ...(field.description?.includes(' a failure.')
      ? []
      : rowsOf(itemOf(field), `${prefix}${name}${field.type === 'array' ? '[]' : ''}.`)),
  ]);
}

/** Every field of a report, as a Markdown table made from the schema that checks it. */
export function reportFormatTable(): string {
  return markdownTable(['Field', 'Type', 'Meaning'], rowsOf(z.toJSONSchema(reportSchema), ''));
}
