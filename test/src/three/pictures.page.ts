// The comparisons that run on every kind of renderer.
import type { SceneCullerOptions } from '../../../src/three/options.js';
import { batchScenarios, compareBatches } from './batch.page.js';
import { compareTowns, fuzz } from './fuzzer.page.js';
import { createPainter, type Kind, type Painter } from './painter.page.js';
import { scenarios } from './scenarios.page.js';
import { compare, compareLevelsOn } from './stage.page.js';
import { tryCase } from './street.page.js';
import { cases } from './streetCases.page.js';

let painter: Painter;

export async function use(kind: Kind, antialias: boolean) {
  painter = await createPainter(kind, { antialias });
}

export const instances = (name: string) => compare(scenarios[name], painter);
export const levels = () => compareLevelsOn(painter);
export const batch = (name: string) => compareBatches(batchScenarios[name], painter);
export const street = (name: string) => tryCase(cases[name], painter);
export const town = (seed: number, frames: number, options: SceneCullerOptions) =>
  compareTowns(painter, seed, frames, options);
export const fuzzTown = (seed: number, frames: number, options: SceneCullerOptions) =>
  fuzz(painter, seed, frames, options);
