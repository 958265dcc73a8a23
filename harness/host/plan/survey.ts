import { undefinedFor } from '../../../codegen/backends/bounds/undefined.js';
import type { Expression, IrFunction } from '../../../codegen/ir/nodes.js';
import { operations } from '../../../codegen/ir/operations.js';
import type { CompiledFunction } from '../../../codegen/ir/program.js';
import { visitReads, visitStatements } from '../../../codegen/ir/walk.js';

/** What a function may do, and the expression that shows it. */
const TRAITS = {
  indexes: ({ kind }) => kind === 'element' || kind === 'texel' || kind === 'textureSize',
  filters: ({ kind }) => kind === 'sample',
  derives: (node) => node.kind === 'operation' && node.name !== 'inQuad' && Boolean(operations[node.name].readsQuad),
  reduces: (node) => node.kind === 'operation' && node.precision !== undefined,
  mayBeUndefined(node) {
    if (!('origin' in node && node.origin)) return false;
    return (
      node.kind !== 'operation' ||
      node.origin.what === '[]' ||
      undefinedFor(node.name, node.operands[0].type) !== undefined
    );
  },
} satisfies Record<string, (node: Expression) => boolean>;

type Trait = keyof typeof TRAITS;

/** What a function does, together with those that it calls. */
export interface Survey {
  /** Statements in a call at most: Infinity with a loop. */
  steps: number;
  traits: Set<Trait>;
}

/** Surveys the functions of one program, each once. */
export class Surveyor {
  private readonly known = new Map<string, IrFunction>();
  private readonly surveys = new Map<IrFunction, Survey>();

  /** Those surveyed so far, and all that they call. */
  get reached(): IrFunction[] {
    return [...this.surveys.keys()];
  }

  survey(compiled: CompiledFunction, ir = compiled.ir): Survey {
    const known = this.surveys.get(ir);
    if (known) return known;
    const result: Survey = { steps: 0, traits: new Set() };
    const all = Object.keys(TRAITS) as Trait[];
    visitStatements(ir.body, (statement) => {
      const callee =
        statement.kind === 'call' ? this.survey(compiled, this.find(statement.callee, compiled)) : undefined;
      result.steps += statement.kind === 'loop' ? Infinity : 1 + (callee?.steps ?? 0);
      if (statement.kind === 'store') result.traits.add('indexes');
      for (const trait of callee?.traits ?? []) result.traits.add(trait);
      visitReads(statement, (node) => {
        for (const trait of all) if (TRAITS[trait](node)) result.traits.add(trait);
      });
    });
    this.surveys.set(ir, result);
    return result;
  }

  private find(name: string, caller: CompiledFunction): IrFunction {
    if (!this.known.has(name)) for (const callee of caller.callees()) this.known.set(callee.name, callee);
    return this.known.get(name) as IrFunction;
  }
}
