import { readdirSync } from 'node:fs';
import type { Check } from './check.js';

/** The `checks` of every test/glsl/<group>/*.checks.ts. */
export async function loadChecks(): Promise<Check[]> {
  const files = readdirSync(new URL('.', import.meta.url), { recursive: true, encoding: 'utf8' });
  const paths = files.filter((file) => file.endsWith('.checks.ts')).sort();
  const modules = await Promise.all(paths.map((path) => import(new URL(path, import.meta.url).href)));
  return modules.flatMap((module) => module.checks);
}
