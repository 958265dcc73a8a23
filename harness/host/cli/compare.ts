import type { Command } from 'commander';
import { addStrictFlag, type StrictFlag } from './output.js';
import { nonEmpty } from './values.js';

const EXAMPLES = `
Examples:
  cullkit compare laptop.json phone.json
  cullkit compare cullkit-reports --html devices.html`;

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .summary('show the reports of several devices side by side')
    .description('Shows saved reports in one table, with a column for each device and a row for each function.')
    .argument('<reports...>', 'JSON reports, or folders of them')
    .option('--html <file>', 'also save the comparison as one HTML page that works offline', nonEmpty);
  addStrictFlag(command)
    .addHelpText('after', EXAMPLES)
    .action(async (paths: string[], { html, strict }: { html?: string } & StrictFlag) => {
      const { compareFiles } = await import('./actions/compare.js');
      process.exitCode = compareFiles(paths, html, strict);
    });
}
