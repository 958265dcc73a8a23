import type { IrFunction } from '../../../codegen/ir/nodes.js';
import type { CompiledFunction } from '../../../codegen/ir/program.js';
import { visitReads, visitStatements } from '../../../codegen/ir/walk.js';

/** What a function does, together with those that it calls. */
export interface Survey {
  /** Statements in a call at most: Infinity with a loop. */
  steps: number;
  indexes: boolean;
  /** Whether it reads a texture through a filter. */
  filters: boolean;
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
    const result: Survey = { steps: 0, indexes: false, filters: false };
    visitStatements(ir.body, (statement) => {
      const callee =
        statement.kind === 'call' ? this.survey(compiled, this.find(statement.callee, compiled)) : undefined;
      result.steps += statement.kind === 'loop' ? Infinity : 1 + (callee?.steps ?? 0);
      result.indexes ||= statement.kind === 'store' || Boolean(callee?.indexes);
      result.filters ||= Boolean(callee?.filters);
      visitReads(statement, ({ kind }) => {
        result.indexes ||= kind === 'element' || kind === 'texel' || kind === 'textureSize';
        result.filters ||= kind === 'sample';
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
