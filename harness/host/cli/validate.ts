import type { Command } from 'commander';
import {
  addAgreementFlags,
  addDeviceFlags,
  addGridFlags,
  addJunitFlag,
  addRunFlags,
  addSaveFlags,
  type DeviceFlags,
} from './flags.js';
import { addStrictFlag } from './output.js';
import { addShaderFlags } from './shaderFlags.js';

const VALIDATE_EXAMPLES = `
Examples:
  cullkit validate
  cullkit validate --scene city.glb --json report.json --html report.html
  cullkit validate water.glsl --only waveHeight --seed 7
  cullkit validate --grid http://localhost:4444 --capabilities devices.json

The exit code is 1 if the GPU gives a result that GLSL does not allow, 2 if the run could not finish, and otherwise 0.`;

const BENCH_EXAMPLES = `
Examples:
  cullkit bench --html timings.html
  cullkit bench --only projectBox projectBoxNaive
  cullkit bench --connect http://localhost:9222`;

function runAs(mode: 'validate' | 'bench'): (files: string[], flags: DeviceFlags) => Promise<void> {
  return async (files, flags) => {
    const { run } = await import('./actions/run.js');
    process.exitCode = await run(mode, files, flags);
  };
}

export function addValidateCommand(program: Command): void {
  const command = program
    .command('validate')
    .summary('check that a GPU and the CPU give the same results')
    .description(
      'Runs each function on a WebGL2 or WebGPU device and on the CPU, compares every output, and times both.',
    );
  for (const add of [
    addRunFlags,
    addAgreementFlags,
    addStrictFlag,
    addShaderFlags,
    addDeviceFlags,
    addGridFlags,
    addSaveFlags,
    addJunitFlag,
  ])
    add(command);
  command.addHelpText('after', VALIDATE_EXAMPLES).action(runAs('validate'));
}

export function addBenchCommand(program: Command): void {
  const command = program
    .command('bench')
    .summary('time functions on a GPU and on the CPU')
    .description(
      'Times each function on a WebGL2 or WebGPU device and on the CPU. It takes more samples than validate, and compares no results.',
    );
  for (const add of [addRunFlags, addShaderFlags, addDeviceFlags, addSaveFlags]) add(command);
  command.addHelpText('after', BENCH_EXAMPLES).action(runAs('bench'));
}
