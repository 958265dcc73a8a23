import { z } from 'zod';
import { reportSchema } from '../../harness/shared/report/schema.js';

type Schema = z.core.JSONSchema.JSONSchema;

function typeOf(schema: Schema, indent: string): string {
  const inner = (part: unknown): string => typeOf(part as Schema, indent);
  const values = schema.enum ?? (schema.const === undefined ? undefined : [schema.const]);
  if (values) return values.map((value) => JSON.stringify(value)).join(' | ');
  if (schema.anyOf) return schema.anyOf.map(inner).join(' | ');
  if (schema.prefixItems) return `[${schema.prefixItems.map(inner).join(', ')}]`;
  if (schema.type === 'array') return `Array<${inner(schema.items)}>`;
  if (schema.type !== 'object') return schema.type === 'integer' ? 'number' : String(schema.type);
  if (!schema.properties) return `Record<string, ${inner(schema.additionalProperties)}>`;
  const deeper = `${indent}  `;
  const fields = Object.entries(schema.properties as Record<string, Schema>).map(([name, field]) => {
    const mark = schema.required?.includes(name) ? '' : '?';
    return `${deeper}/** ${field.description} */\n${deeper}${name}${mark}: ${typeOf(field, deeper)};\n`;
  });
  return `{\n${fields.join('')}${indent}}`;
}

/** The schema's declarations with `Report` spelled out, and the types derived from it, so that users need no zod. */
export function withoutZod(declarations: string): string {
  const derived = declarations.match(/^export type (?!Report =).*$/gm) ?? [];
  return [`export type Report = ${typeOf(z.toJSONSchema(reportSchema), '')};`, ...derived, ''].join('\n');
}
