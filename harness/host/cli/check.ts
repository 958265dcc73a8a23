import { type Command, Option } from 'commander';
import type { CheckFlags } from './actions/check.js';
import { addBrowserFlags, addJunitFlag, addSaveFlags } from './flags.js';
import { addRangeFlag, addShaderFlags } from './shaderFlags.js';
import { nonEmpty, seconds } from './values.js';

const EXAMPLES = `
Examples:
  cullkit check water.frag --range time=0:3600 --html found.html
  cullkit check shaders/*.frag --host three --junit found.xml
  cullkit check --url http://localhost:5173

To silence one kind of finding on one line, end the line with a comment such as
  // cullkit-ignore precision

The exit code is 0 with no findings, 1 with findings, and 2 if something could not be checked.`;

export function addCheckCommand(program: Command): void {
  const command = program
    .command('check')
    .summary('find the lines of a shader that break on a phone')
    .description(
      'Runs shaders as a phone with 16-bit mediump would, and names the lines that overflow, lose precision or are undefined. Files need no browser.',
    )
    .argument('[files...]', 'vertex shaders, fragment shaders or libraries of functions');
  addRangeFlag(addShaderFlags(command))
    .optionsGroup('A running app, in place of files:')
    .addOption(
      new Option('--url <url>', 'open this page, and check every shader that it draws with')
        .argParser(nonEmpty)
        .conflicts(['range', 'define', 'includePath', 'host']),
    )
    .option('--seconds <n>', 'how long to watch the page after its first draw (default: 3)', seconds);
  addJunitFlag(addSaveFlags(addBrowserFlags(command)))
    .addHelpText('after', EXAMPLES)
    .action(async (files: string[], flags: CheckFlags) => {
      const { runCheck } = await import('./actions/check.js');
      process.exitCode = await runCheck(files, flags);
    });
}
