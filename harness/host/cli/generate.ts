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
    .summary('turn your GLSL into TypeScript, JavaScript or WGSL')
    .description(
      'Writes a twin of a GLSL ES shader or library: a module with no dependencies that computes the same on the CPU.',
    )
    .argument('<file>', 'the GLSL file', nonEmpty)
    .requiredOption(
      '-o, --out <file>',
      'the file to write: .ts, .mts, .js or .mjs for a twin, or .wgsl for WGSL',
      nonEmpty,
    )
    .option('--f64', 'compute in doubles, instead of rounding every step to 32 bits')
    .addOption(
      new Option(
        '--simd',
        'for each function f, add fMany, which runs many calls at once with WebAssembly SIMD',
      ).conflicts('f64'),
    )
    .option('--watch', 'write the file again whenever the GLSL or one of its includes changes')
    .addOption(new Option('--check', 'write nothing, and exit with 1 if the twin is out of date').conflicts('watch'));
  addShaderFlags(command)
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: GenerateFlags) => {
      const { generate } = await import('./actions/generate.js');
      process.exitCode = generate(file, flags);
    });
}
