import { removeDeadCode } from './deadCode.js';
import type { IrFunction } from './nodes.js';
import { simplify } from './simplify.js';

/** Each round can uncover work for the next: a constant index frees an array, whose copies then propagate. */
const ROUNDS = 3;

export function tidy(ir: IrFunction): void {
  for (let round = 0; round < ROUNDS; round++) {
    simplify(ir);
    removeDeadCode(ir);
  }
}
