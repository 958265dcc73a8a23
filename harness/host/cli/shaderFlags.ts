import { type Command, InvalidArgumentError, Option } from 'commander';
import { numberOf, type RangeContext } from '../../../codegen/ir/ranges.js';
import { HOSTS, isHost, parseDefinition } from '../../../codegen/source/shaderContext.js';
import { nonEmpty } from './values.js';

export interface ShaderFlags {
  define?: Record<string, string>;
  includePath?: string[];
  /** A list only for `serve`, whose `--host` also takes the address to listen on. */
  host?: string | string[];
  range?: RangeContext['ranges'];
}

function addDefinition(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const definition = parseDefinition(nonEmpty(text));
  if (!definition) throw new InvalidArgumentError('It must be NAME or NAME=VALUE, on one line.');
  return { ...earlier, [definition.name]: definition.value };
}

function addToList(text: string, earlier: string[] = []): string[] {
  return [...earlier, nonEmpty(text)];
}

function addRange(text: string, earlier: ShaderFlags['range']): ShaderFlags['range'] {
  const [, name, ...ends] = /^([^=\s]+)=([^:\s]+):([^:\s]+)$/.exec(nonEmpty(text)) ?? [];
  const [min, max] = [numberOf(ends[0]), numberOf(ends[1])];
  if (!Number.isFinite(Math.fround(min) + Math.fround(max))) {
    throw new InvalidArgumentError('It must be a name and two finite numbers, as in time=0:600.');
  }
  return { ...earlier, [name]: [min, max] };
}

export function addRangeFlag(command: Command): Command {
  const help = 'set the range of a uniform, an input or a parameter; it overrides @range tags (repeatable)';
  return command.option('--range <name=min:max>', help, addRange);
}

/** Adds `--define`, `--include-path` and `--host`. With `listens`, `--host` also takes an address, and may repeat. */
export function addShaderFlags(command: Command, { listens = false } = {}): Command {
  const hosts = HOSTS.join(' or ');
  const host = listens
    ? new Option(
        '--host <name|address>',
        `with ${hosts}, add that engine's uniforms and functions. With an address such as 0.0.0.0, listen there so that other devices can connect. Repeat it to give both`,
      ).argParser(addToList)
    : new Option('--host <name>', "add that engine's uniforms, attributes and functions").choices(HOSTS);
  return command
    .optionsGroup('What your app gives the shader:')
    .option('-D, --define <name[=value]>', 'define a macro, as 1 if no value is given (repeatable)', addDefinition)
    .option('-I, --include-path <folder>', 'also look for #include files in this folder (repeatable)', addToList)
    .addOption(host);
}

export function shaderContextOf({ define, includePath, host, range }: ShaderFlags): RangeContext {
  return { defines: define, includePaths: includePath, host: [host].flat().filter(isHost).at(-1), ranges: range };
}

/** The value of `serve`'s `--host` that names no shader host. */
export function addressOf({ host }: ShaderFlags): string | undefined {
  return [host]
    .flat()
    .filter((name) => !isHost(name))
    .at(-1);
}
