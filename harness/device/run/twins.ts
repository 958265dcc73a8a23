// The harness makes its cases with the 64-bit twins. A twin that has seen many kinds of array runs several times slower,
// so calling one of these elsewhere would spoil its timing.

import { type FlatCall, flatCaller, quadCaller, twinOf } from '../../../codegen/backends/twins/flat.js';
import * as published from '../../../src/generated/f32.js';
import type { Kernel } from '../../shared/gpu.js';
import type { Plan } from '../../shared/plan.js';

export type Twin = (...args: never[]) => unknown;
/** By the name of the kernel. */
export type Twins = ReadonlyMap<string, Twin>;

type Exports = Record<string, unknown>;

export function importText(text: string): Promise<Exports> {
  return import(/* @vite-ignore */ `data:text/javascript;charset=utf-8,${encodeURIComponent(text)}`);
}

/** The published twins of the catalogue, and those of the user's files from their text. */
export async function loadTwins(plan: Plan): Promise<Twins> {
  const modules: Exports[] = await Promise.all(
    plan.modules.map(({ twins }) => (twins ? importText(twins) : published)),
  );
  return new Map(
    plan.functions.map(({ kernel, module, name }) => {
      const twin = kernel.pixel
        ? quadCaller(modules[module], kernel.pixel)
        : twinOf(modules[module], name, kernel.signature);
      if (typeof twin !== 'function') throw new Error(`${kernel.name} has no twin: run npm run build.`);
      return [kernel.name, twin as Twin];
    }),
  );
}

/** Calls a kernel's twin with flat arguments. That of a quad takes them already. */
export function callerOf({ pixel, signature }: Kernel, twin: Twin): FlatCall {
  return pixel ? (twin as FlatCall) : flatCaller(twin, signature);
}
