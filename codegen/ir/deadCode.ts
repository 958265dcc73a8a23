import type { IrFunction, Statement } from './nodes.js';
import { targetsOf, visitReads, visitStatements } from './walk.js';

/** A set of variables, as bits, since every branch copies one. */
class VariableSet {
  constructor(private readonly words: Int32Array) {}

  add(id: number): void {
    this.words[id >> 5] |= 1 << id;
  }

  /** Returns whether it was there. */
  delete(id: number): boolean {
    const had = (this.words[id >> 5] & (1 << id)) !== 0;
    this.words[id >> 5] &= ~(1 << id);
    return had;
  }

  addAll({ words }: VariableSet): void {
    for (let i = 0; i < words.length; i++) this.words[i] |= words[i];
  }

  /** Becomes equal to `other`, or empty. */
  reset(other?: VariableSet): void {
    if (other) this.words.set(other.words);
    else this.words.fill(0);
  }

  copy(): VariableSet {
    return new VariableSet(this.words.slice());
  }
}

class DeadCodeSweep {
  private readonly readArrays = new Set<number>();
  /** For each loop, the variables that it reads and that were assigned before it: only those outlive a trip. */
  private readonly carried = new Map<number, Set<number>>();
  private readonly liveAfter = new Map<number, VariableSet>();

  constructor(ir: IrFunction) {
    const firstAssigned = new Map<number, number>(ir.inputs.map((id) => [id, -1]));
    const loopStarts = new Map<Statement & { kind: 'loop' }, number>();
    for (const [id, { storage, isKept }] of ir.arrays.entries()) if (storage || isKept) this.readArrays.add(id);
    let position = 0;
    visitStatements(ir.body, (statement) => {
      position++;
      if (statement.kind === 'loop') loopStarts.set(statement, position);
      for (const id of targetsOf(statement)) if (!firstAssigned.has(id)) firstAssigned.set(id, position);
      visitReads(statement, (node) => node.kind === 'element' && this.readArrays.add(node.array));
    });
    for (const [loop, start] of loopStarts) {
      const carried = new Set<number>();
      visitStatements(loop.body, (statement) =>
        visitReads(statement, (node) => {
          if (node.kind === 'variable' && (firstAssigned.get(node.id) ?? start) < start) carried.add(node.id);
        }),
      );
      this.carried.set(loop.label, carried);
    }
  }

  /** Walks backwards. `live` holds the variables that are read later, and ends as those read from the start. */
  sweep(body: Statement[], live: VariableSet): Statement[] {
    const kept: Statement[] = [];
    for (let i = body.length - 1; i >= 0; i--) {
      const statement = body[i];
      if (!this.isNeeded(statement, live)) continue;
      visitReads(statement, (node) => node.kind === 'variable' && live.add(node.id));
      kept.push(statement);
    }
    return kept.reverse();
  }

  private isNeeded(statement: Statement, live: VariableSet): boolean {
    switch (statement.kind) {
      case 'assign':
        return live.delete(statement.target);
      case 'call':
        return statement.targets.filter((id) => live.delete(id)).length > 0 || statement.assignsState === true;
      case 'store':
        return this.readArrays.has(statement.array);
      case 'if': {
        const liveIfFalse = live.copy();
        statement.whenTrue = this.sweep(statement.whenTrue, live);
        statement.whenFalse = this.sweep(statement.whenFalse, liveIfFalse);
        live.addAll(liveIfFalse);
        return statement.whenTrue.length + statement.whenFalse.length > 0;
      }
      case 'block':
      case 'loop':
        this.liveAfter.set(statement.label, live.copy());
        for (const id of this.carried.get(statement.label) ?? []) live.add(id);
        statement.body = this.sweep(statement.body, live);
        this.liveAfter.delete(statement.label);
        return true;
      case 'break':
        live.reset(this.liveAfter.get(statement.label));
        return true;
      case 'return':
        live.reset();
        return true;
    }
  }
}

/** Drops assignments, stores and calls whose results nothing reads. */
export function removeDeadCode(ir: IrFunction): void {
  ir.body = new DeadCodeSweep(ir).sweep(ir.body, new VariableSet(new Int32Array(Math.ceil(ir.variables.length / 32))));
}
