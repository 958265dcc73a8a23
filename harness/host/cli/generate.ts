import { type Command, Option } from 'commander';
import type { GenerateFlags } from './actions/generate.js';
import { addShaderFlags } from './shaderFlags.js';
import { nonEmpty } from './values.js';

const EXAMPLES = `
Examples:
  cullkit generate water.glsl --out water.ts
  cullkit generate water.glsl --out water.js --f64 --watch
  cullkit generate water.glsl --out water.ts --check
  cullkit generate sea.vert --out sea.ts --host three --define WAVES=4 --simd
  cullkit generate water.glsl --out water.wgsl`;

export function addGenerateCommand(program: Command): void {
  const command = program
    .command('generate')
    .summary('write a TypeScript or JavaScript twin of your GLSL')
    .description('Writes a self-contained twin of each function in a GLSL ES library or shader.')
    .argument('<file>', 'the GLSL', nonEmpty)
    .requiredOption('-o, --out <file>', 'the twin: .ts, .js or .mjs; or .wgsl for a translation to WGSL', nonEmpty)
    .option('--f64', 'compute in doubles, instead of rounding every step to 32 bits')
    .addOption(
      new Option('--simd', 'add a nameMany for each function, which runs on WebAssembly SIMD').conflicts('f64'),
    )
    .option('--watch', 'write it again whenever the file or one that it includes changes')
    .addOption(new Option('--check', 'write nothing, and exit 1 if the twin is out of date').conflicts('watch'));
  addShaderFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: GenerateFlags) => {
      const { generate } = await import('./actions/generate.js');
      process.exitCode = generate(file, flags);
    });
}
