import type { Command } from 'commander';
import type { BoundsFlags } from './actions/bounds.js';
import { addRangeFlag, addShaderFlags } from './shaderFlags.js';
import { nonEmpty, wholeNumber } from './values.js';

const EXAMPLES = `
Examples:
  cullkit bounds sway.glsl --json sway.json
  cullkit bounds sea.vert --host three --only surface --range time=0:600

The exit code is 1 if a function named by --only has an output with no bound.`;

export function addBoundsCommand(program: Command): void {
  const command = program
    .command('bounds')
    .summary("find how far a shader's outputs can reach")
    .description(
      'Finds a least and a greatest value that each output never passes, on any correct GPU, while the inputs stay in their ranges.',
    )
    .argument('<file>', 'the GLSL file', nonEmpty)
    .option('--only <names...>', 'find the bounds of only these functions')
    .option(
      '--budget <n>',
      'how many evaluations each function gets; more give tighter bounds (default: a few seconds of them)',
      wholeNumber(1, 1e9),
    )
    .option('--json <file>', 'save a [low, high] pair for each component of each output', nonEmpty);
  addShaderFlags(addRangeFlag(command))
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: BoundsFlags) => {
      const { printBounds } = await import('./actions/bounds.js');
      process.exitCode = printBounds(file, flags);
    });
}
