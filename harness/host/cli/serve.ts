import type { Command } from 'commander';
import { addAgreementFlags, addRunFlags, DEFAULT_FOLDER, type ServeFlags } from './flags.js';
import { addStrictFlag, type StrictFlag } from './output.js';
import { addShaderFlags } from './shaderFlags.js';
import { nonEmpty, wholeNumber } from './values.js';

const EXAMPLES = `
Examples:
  cullkit serve --host 0.0.0.0
  cullkit serve water.glsl --port 8080 --out reports
  cullkit serve sea.vert --host three --host 0.0.0.0`;

export function addServeCommand(program: Command): void {
  const command = program
    .command('serve')
    .summary('let any phone or laptop validate itself')
    .description('Prints a URL. Any device that opens it validates itself, and its report is saved. Ctrl-C stops it.');
  addShaderFlags(addStrictFlag(addAgreementFlags(addRunFlags(command))), { listens: true })
    .optionsGroup('The server:')
    .option('--port <n>', 'the port; 0 takes any that is free', wholeNumber(0, 65535), 0)
    .option('--out <folder>', 'where reports are saved', nonEmpty, DEFAULT_FOLDER)
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], flags: ServeFlags & StrictFlag) => {
      const { serveUntilStopped } = await import('./actions/serve.js');
      process.exitCode = await serveUntilStopped(files, flags);
    });
}
