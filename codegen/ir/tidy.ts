import { propagateCopies } from './copies.js';
import { removeDeadCode } from './deadCode.js';
import type { IrFunction } from './nodes.js';
import { returnEarly } from './returns.js';
import { simplify } from './simplify.js';
import { assignResultsDirectly, inlineTemporaries, nameTemporaries, shareFlags } from './temporaries.js';
import { visitStatements } from './walk.js';

/** Each round can uncover work for the next: a constant index frees an array, whose copies then propagate. */
const ROUNDS = 3;

function sizeOf({ body }: IrFunction): number {
  let size = 0;
  visitStatements(body, () => size++);
  return size;
}

export function tidy(ir: IrFunction): void {
  for (let round = 0; round < ROUNDS; round++) {
    const before = sizeOf(ir);
    simplify(ir);
    removeDeadCode(ir);
    if (sizeOf(ir) === before && ir.arrays.every(({ storage }) => storage)) break;
  }
}

/** Brings tidied IR close to what a person would write. Only twins are read by people, so only they get this. */
export function polish(ir: IrFunction): void {
  returnEarly(ir);
  shareFlags(ir);
  assignResultsDirectly(ir);
  // Before copies are propagated, which would give a temporary more readers, and again for those that lose some.
  inlineTemporaries(ir);
  propagateCopies(ir);
  simplify(ir);
  removeDeadCode(ir);
  inlineTemporaries(ir);
  nameTemporaries(ir);
}
