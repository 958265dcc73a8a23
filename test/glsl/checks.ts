import { readdirSync } from 'node:fs';
import * as f32 from '../../src/generated/f32.js';
import * as f64 from '../../src/generated/f64.js';
import { FLOAT32, FLOAT64, type Precision } from '../oracle/index.js';
import type { Check, Twins } from './check.js';

export const PRECISIONS: { twins: Twins; precision: Precision }[] = [
  { twins: f32, precision: FLOAT32 },
  { twins: f64, precision: FLOAT64 },
];

/** The `checks` of every test/glsl/<group>/*.checks.ts. */
export async function loadChecks(): Promise<Check[]> {
  const files = readdirSync(new URL('.', import.meta.url), { recursive: true, encoding: 'utf8' });
  const paths = files.filter((file) => file.endsWith('.checks.ts')).sort();
  const modules = await Promise.all(paths.map((path) => import(new URL(path, import.meta.url).href)));
  return modules.flatMap((module) => module.checks);
}
