#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { addBoundsCommand } from './bounds.js';
import { addCheckCommand } from './check.js';
import { addCompareCommand } from './compare.js';
import { addGenerateCommand } from './generate.js';
import { abortOnInterrupt } from './interrupt.js';
import { EXIT_CODES, printError } from './output.js';
import { addServeCommand } from './serve.js';
import { addBenchCommand, addValidateCommand } from './validate.js';
import { packageVersion } from './version.js';

const EPILOGUE = `
Exit codes:
  0  Nothing is wrong.
  1  The command found a fault, such as a line that breaks on a phone.
  2  The command could not run, or could not finish.

Run "cullkit <command> --help" to see a command's options and examples.`;

// A reader that has gone, as after `| head`, is no reason to lose the files still to be saved or the exit code.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

const program = new Command('cullkit')
  .description(
    'Finds the lines of a shader that break on a phone, turns GLSL into TypeScript (a "twin"), and checks that a GPU agrees with the CPU.',
  )
  .version(packageVersion)
  .showHelpAfterError('Add --help to see the usage.')
  .addHelpText('after', EPILOGUE)
  .exitOverride();

// Ctrl-C must end a run with its own exit code even while the run's code is still loading.
program.hook('preAction', (_, command) => {
  if (['validate', 'bench'].includes(command.name())) abortOnInterrupt();
});

addCheckCommand(program);
addValidateCommand(program);
addBenchCommand(program);
addGenerateCommand(program);
addBoundsCommand(program);
addServeCommand(program);
addCompareCommand(program);

try {
  await program.parseAsync();
} catch (error) {
  // Commander has printed its own message. Its code for a usage error is 1, which here means a mismatch.
  if (!(error instanceof CommanderError)) printError(error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : EXIT_CODES.incomplete;
}
