import { fileURLToPath } from 'node:url';
import asc from 'assemblyscript/asc';
import { emitSimd } from '../../../../codegen/backends/simd/index.js';
import { flatCaller } from '../../../../codegen/backends/twins/flat.js';
import { emitTwins } from '../../../../codegen/backends/twins/index.js';
import type { CompiledFunction } from '../../../../codegen/ir/program.js';
import { inputsOf, leavesOf, outputsOf, type Parameter } from '../../../../codegen/ir/types.js';
import { fromWord, toWord } from '../../../../harness/shared/leaves.js';
import { loadModule, type TestBrowser } from '../../../support/browser.js';
import { importText } from '../../support.js';

/** Runs a function on rows of flat inputs, and gives a row of flat outputs for each. */
export type Runner = (compiled: CompiledFunction, rows: number[][]) => number[][] | Promise<number[][]>;

const kindsOf = (parameters: Parameter[]) =>
  parameters.flatMap(({ type }) => leavesOf(type).map(({ scalar }) => scalar));
export const inputKinds = ({ signature }: CompiledFunction) => kindsOf(inputsOf(signature));
const outputKinds = ({ signature }: CompiledFunction) => kindsOf(outputsOf(signature));

export async function twinRunner(functions: CompiledFunction[], precision: 32 | 64): Promise<Runner> {
  const twins = await importText(emitTwins(functions, { precision, language: 'js' }));
  return (compiled, rows) => {
    const call = flatCaller(twins[compiled.name], compiled.signature);
    const outputs = new Float64Array(outputKinds(compiled).length);
    return rows.map((row) => {
      call(row, [], outputs);
      return [...outputs];
    });
  };
}

/** The driver gets the text as it was written, so that it checks the preprocessor too. */
export async function driverRunner(browser: TestBrowser): Promise<(glsl: string) => Runner> {
  const entry = fileURLToPath(new URL('driver.page.ts', import.meta.url));
  const page = await loadModule<typeof import('./driver.page.js')>(await browser.open(), entry);
  return (glsl) => async (compiled, rows) => {
    const { name, glslName, signature } = compiled;
    const [takes, gives] = [inputKinds(compiled), outputKinds(compiled)];
    const inputs = rows.flatMap((row) => row.map((value, i) => toWord(value, takes[i])));
    const words = await page.run({ name, glslName, signature, glsl }, rows.length, inputs);
    return rows.map((_, row) => gives.map((kind, i) => fromWord(words[row * gives.length + i], kind)));
  };
}

const [INPUTS, OUTPUTS] = [32768, 49152];

/** Compiles the SIMD version to WebAssembly, and runs four rows at a time. */
export async function simdRunner(functions: CompiledFunction[]): Promise<Runner> {
  const wrappers = functions.map((compiled) => {
    const args = inputKinds(compiled).map((_, i) => `v128.load(${INPUTS + 16 * i})`);
    const returned = Number(compiled.signature.returns.kind === 'scalar');
    if (outputKinds(compiled).length > returned) args.push(String(OUTPUTS + 16 * returned));
    const call = `${compiled.name}(${args})`;
    return `export function run_${compiled.name}(): void { ${returned ? `v128.store(${OUTPUTS}, ${call})` : call}; }`;
  });
  const source = emitSimd(functions).replaceAll('@inline\nexport ', '') + wrappers.join('\n');
  const options = { enable: 'simd', runtime: 'stub', initialMemory: 1 };
  const { binary, error, stderr } = await asc.compileString(source, options);
  if (error || !binary) throw new Error(stderr.toString());
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { abort() {} } });
  const words = new Uint32Array((exports.memory as WebAssembly.Memory).buffer);

  return (compiled, rows) => {
    const [takes, gives] = [inputKinds(compiled), outputKinds(compiled)];
    return rows.map((_, row) => {
      const lane = row % 4;
      for (const [other, values] of rows.slice(row - lane, row - lane + 4).entries()) {
        for (const [i, kind] of takes.entries()) {
          words[INPUTS / 4 + 4 * i + other] = kind === 'bool' ? -values[i] : toWord(values[i], kind);
        }
      }
      (exports[`run_${compiled.name}`] as () => void)();
      return gives.map((kind, i) => {
        const word = words[OUTPUTS / 4 + 4 * i + lane];
        return kind === 'bool' ? -(word | 0) || 0 : fromWord(word, kind);
      });
    });
  };
}
