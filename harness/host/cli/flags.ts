import { type Command, Option } from 'commander';
import { InputError } from '../../../codegen/source/errors.js';
import { APIS } from '../../shared/gpu.js';
import type { RunOptions } from '../index.js';
import { DRIVERS, type Driver } from '../routes/launch/choice.js';
import type { Destinations } from './destinations.js';
import { addRangeFlag, type ShaderFlags, shaderContextOf } from './shaderFlags.js';
import { nonEmpty, seconds, wholeNumber } from './values.js';

export const DEFAULT_FOLDER = 'cullkit-reports';

export type RunFlags = ShaderFlags &
  Pick<RunOptions, 'api' | 'scene' | 'only' | 'seed' | 'cases' | 'timeout' | 'timings'>;

export interface DeviceFlags extends RunFlags, Destinations {
  browser?: string;
  driver?: Driver;
  connect?: string;
  grid?: string;
  capabilities?: string;
  parallel?: number;
  out?: string;
}

export interface ServeFlags extends RunFlags {
  port: number;
  out: string;
}

export function addRunFlags(command: Command): Command {
  command
    .argument('[files...]', "your GLSL files; with none, cullkit's own functions are run")
    .optionsGroup('What to run:')
    .option(
      '--scene <file>',
      'take the objects and cameras from this .gltf or .glb file (default: a built-in city)',
      nonEmpty,
    )
    .addOption(new Option('--api <name>', 'run the GLSL on WebGL2 (the default), or its WGSL on WebGPU').choices(APIS))
    .option('--only <names...>', 'run only these functions')
    .option('--seed <n>', 'the seed for the random inputs (default: 1)', wholeNumber(0, 2 ** 32 - 1))
    .option('--timeout <seconds>', 'how long one function may take (default: 20)', seconds);
  return addRangeFlag(command);
}

export function addAgreementFlags(command: Command): Command {
  return command
    .option(
      '--cases <n>',
      'how many random and boundary inputs each function gets (default: 2000)',
      wholeNumber(1, 10_000_000),
    )
    .option('--no-timings', 'compare the results, and do not time the functions');
}

export function addBrowserFlags(command: Command): Command {
  const remote = ['connect', 'grid'];
  return command
    .addOption(
      new Option('--browser <path>', 'use the browser at this path, or "packaged" for the one in @sparticuz/chromium')
        .argParser(nonEmpty)
        .conflicts(remote),
    )
    .addOption(
      new Option('--driver <name>', 'draw with this software driver, and not with the GPU')
        .choices(DRIVERS)
        .conflicts(remote),
    );
}

export function addDeviceFlags(command: Command): Command {
  command.optionsGroup('Where to run (by default a browser on this machine, on its GPU if it has one):');
  return addBrowserFlags(command).addOption(
    new Option('--connect <url>', 'use a browser that is already running, at this debugging URL')
      .argParser(nonEmpty)
      .conflicts('grid'),
  );
}

export function addGridFlags(command: Command): Command {
  return command
    .optionsGroup('Many devices at once:')
    .option('--grid <url>', 'run on this Selenium Grid or device cloud', nonEmpty)
    .option('--capabilities <file>', 'a JSON file that lists the WebDriver capabilities of each device', nonEmpty)
    .option('--parallel <n>', 'how many devices run at a time (default: 4)', wholeNumber(1, 256))
    .option('--out <folder>', `save the devices' reports in this folder (default: ${DEFAULT_FOLDER})`, nonEmpty);
}

export function addSaveFlags(command: Command): Command {
  return command
    .optionsGroup('What to save:')
    .option('--json <file>', 'save the results as JSON', nonEmpty)
    .option('--html <file>', 'save the results as one HTML page that works offline', nonEmpty);
}

export function addJunitFlag(command: Command): Command {
  return command.option('--junit <file>', 'save the results as JUnit XML, for a CI server', nonEmpty);
}

/** The flags as the harness takes them. `--only` takes every word after it, so files among those are given back. */
export function runOptionsOf(operands: string[], flags: RunFlags): RunOptions {
  const { api, scene, only, seed, cases, timeout, timings } = flags;
  // A name that several files define is written `water.glsl:noise`.
  const isPath = (word: string): boolean => /[./\\]/.test(word) && !/:\w+(,\w+)*$/.test(word);
  const files = [...operands, ...(only ?? []).filter(isPath)];
  const misplaced = files.find((file) => /\.(gltf|glb)$/i.test(file));
  if (misplaced) throw new InputError(`${misplaced}: this is a scene, not GLSL. Put --scene before it.`);
  const namesIn = (word: string): string[] => word.split(word.includes(':') ? /(?<=:\w+),/ : ',').filter(Boolean);
  const names = only?.filter((word) => !isPath(word)).flatMap(namesIn);
  if (names?.length === 0) throw new InputError('--only needs the name of a function.');
  return {
    ...shaderContextOf(flags),
    files: files.length > 0 ? files : undefined,
    api,
    scene,
    only: names,
    seed,
    cases,
    timeout,
    timings,
  };
}
