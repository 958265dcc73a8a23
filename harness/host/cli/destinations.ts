import { existsSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { InputError } from '../../../codegen/source/errors.js';
import { checkWritable } from '../files/saveText.js';

const SOURCE_EXTENSIONS = ['.glsl', '.vert', '.frag', '.vs', '.fs', '.vsh', '.fsh', '.gltf', '.glb'];

export interface Destinations {
  json?: string;
  html?: string;
  junit?: string;
}

/** Finds, before any work is done, an output that could not be saved or that would destroy an input. */
export function checkDestinations({ json, html, junit }: Destinations, inputs: string[]): void {
  const outputs = [
    { flag: '--json', path: json, example: 'report.json', foreign: SOURCE_EXTENSIONS },
    { flag: '--html', path: html, example: 'report.html', foreign: [...SOURCE_EXTENSIONS, '.json'] },
    { flag: '--junit', path: junit, example: 'report.xml', foreign: [...SOURCE_EXTENSIONS, '.json'] },
  ];
  for (const { flag, path, example, foreign } of outputs) {
    if (path === undefined) continue;
    const last = outputs.findLast((other) => other.path !== undefined && resolve(other.path) === resolve(path));
    if (last?.flag !== flag)
      throw new InputError(`${path}: ${flag} and ${last?.flag} name the same file. Give each its own.`);
    // With its own argument forgotten, as in `compare --html a.json b.json`, a flag takes the first input.
    const isInput =
      inputs.some((input) => resolve(input) === resolve(path)) || foreign.includes(extname(path).toLowerCase());
    if (isInput && existsSync(path)) {
      throw new InputError(`${path}: ${flag} would overwrite this input. Name another file, such as ${example}.`);
    }
    checkWritable(path);
  }
}
