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
    .summary('run validate on a real phone or laptop, from a QR code')
    .description(
      'Starts a server and prints its URL and a QR code. Each device that opens the URL compares its GPU with its CPU, and its report is saved. Press Ctrl-C to stop.',
    );
  addShaderFlags(addStrictFlag(addAgreementFlags(addRunFlags(command))), { listens: true })
    .optionsGroup('The server:')
    .option('--port <n>', 'the port to listen on; 0 takes any free port', wholeNumber(0, 65535), 0)
    .option('--out <folder>', 'save the reports in this folder', nonEmpty, DEFAULT_FOLDER)
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], flags: ServeFlags & StrictFlag) => {
      const { serveUntilStopped } = await import('./actions/serve.js');
      process.exitCode = await serveUntilStopped(files, flags);
    });
}
