import type { Command } from 'commander';
import type { BoundsFlags } from './actions/bounds.js';
import { addRangeFlag, addShaderFlags } from './shaderFlags.js';
import { nonEmpty, wholeNumber } from './values.js';

const EXAMPLES = `
Examples:
  cullkit bounds sway.glsl --json sway.json
  cullkit bounds sea.vert --host three --only surface --range time=0:600

Exits with 1 if a function named by --only has an output with no bound.`;

export function addBoundsCommand(program: Command): void {
  const command = program
    .command('bounds')
    .summary("find how far a shader's outputs can reach")
    .description('Gives an interval that is sure to hold each output over the ranges of the inputs, on any legal GPU.')
    .argument('<file>', 'the GLSL', nonEmpty)
    .option('--only <names...>', 'just these functions')
    .option('--budget <n>', 'evaluations for each function (default: a few seconds of them)', wholeNumber(1, 1e9))
    .option('--json <file>', 'save a pair for each scalar of each output', nonEmpty);
  addShaderFlags(addRangeFlag(command))
    .addHelpText('after', EXAMPLES)
    .action(async (file: string, flags: BoundsFlags) => {
      const { printBounds } = await import('./actions/bounds.js');
      process.exitCode = printBounds(file, flags);
    });
}
