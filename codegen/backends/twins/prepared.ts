import type { Expression, IrFunction, ScalarArray } from '../../ir/nodes.js';
import type { CompiledFunction } from '../../ir/program.js';
import { scalarCount } from '../../ir/types.js';
import { hoistUniformWork } from '../../ir/uniformWork.js';
import { visitReads, visitStatements } from '../../ir/walk.js';
import { Names } from '../names.js';
import { BodyWriter } from './body.js';
import type { TwinModule } from './module.js';
import { readsUniforms } from './state.js';
import { isReadByItem } from './uniforms.js';

/** A function is flattened to find such work only while it is small, and only so many in a module, to keep cost linear. */
const MOST_STATEMENTS = 2000;
const MOST_TRIES = 32;

const isAtHand = (array: ScalarArray): boolean => array.storage === 'uniform' && !isReadByItem(array);

/** The code for each scalar of a uniform that some statements may read. */
function uniformsRead({ body, arrays }: IrFunction, module: TwinModule): string[] {
  const scalars = new Set<string>();
  const note = (node: Expression): void => {
    if (node.kind !== 'element' || !arrays[node.array].storage) return;
    const { name, type } = arrays[node.array];
    const slots = node.index.kind === 'constant' ? [node.index.value] : Array(scalarCount(type)).keys();
    for (const slot of slots) scalars.add(`${module.state(name)}[${slot}]`);
  };
  visitStatements(body, (statement) => visitReads(statement, note));
  return [...scalars];
}

function preparerOf(preparation: IrFunction, module: TwinModule): string {
  const { name } = preparation;
  const scalars = uniformsRead(preparation, module);
  const last = module.declare(`last ${name}`, `${name}$last`, (identifier) => {
    return `const ${identifier} = /* @__PURE__ */ new Float64Array(${scalars.length + 1});`;
  });
  const hasRun = `${last}[${scalars.length}]`;
  const tests = [hasRun, ...scalars.map((scalar, i) => `Object.is(${scalar}, ${last}[${i}])`)];
  return module.declare(preparation, `${name}$prepare`, (identifier) =>
    [
      `/** The part of ${name} that depends only on uniforms. It is done again when one of them has changed. */`,
      `function ${identifier}() {`,
      `  if (${tests.join('\n    && ')}) return;`,
      ...scalars.map((scalar, i) => `  ${last}[${i}] = ${scalar};`),
      `  ${hasRun} = 1;`,
      ...new BodyWriter(preparation, { roots: [], boxesScalars: false }, new Names(module.names), module).write(),
      '}',
    ].join('\n'),
  );
}

/**
 * A twin's IR, and the lines that go before its statements. Where much of its work depends only on uniforms, as a wave's
 * length and speed do, that is kept from call to call.
 */
export function preparedIr(compiled: CompiledFunction, module: TwinModule): { ir: IrFunction; opening: string[] } {
  const ir = readsUniforms(compiled) && module.flattenings++ < MOST_TRIES && compiled.flattenedTwinIr(MOST_STATEMENTS);
  const preparation = ir && hoistUniformWork(ir, isAtHand);
  if (!ir || !preparation) return { ir: compiled.twinIr(), opening: [] };
  return { ir, opening: [`  ${preparerOf(preparation, module)}();`] };
}
