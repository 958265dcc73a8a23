// Makes small changes to the source, one at a time, and lists those that no test catches.
import { Command, InvalidArgumentError } from 'commander';

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

const command = new Command('npm run mutate --')
  .argument('[names...]', 'names in glsl/, such as boxInFrustum or frustum, or paths of TypeScript, such as src/scene')
  .option('--sample <count>', 'try only so many of the changes to TypeScript', wholeNumber)
  .option('--seed <number>', 'another gives another sample', wholeNumber, 1)
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse();
const { sample, seed } = command.opts<{ sample?: number; seed: number }>();

// Each half is slow to load.
if (command.args.some((name) => name.includes('/'))) {
  const { mutateTypeScript } = await import('./typescript/index.js');
  await mutateTypeScript(command.args, sample ?? Infinity, seed).catch(({ message }) => command.error(message));
} else if (sample === undefined) {
  const { mutateGlsl } = await import('./glsl.js');
  await mutateGlsl(command.args);
} else command.error('--sample is for TypeScript. Name a path, as in src/scene.');
