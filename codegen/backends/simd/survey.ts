import type { Expression, IrFunction, Statement } from '../../ir/nodes.js';
import { operations } from '../../ir/operations.js';
import { targetsOf, visitReads, visitStatements } from '../../ir/walk.js';

/** What some statements do, with all those inside them. */
export interface Survey {
  assigned: Set<number>;
  /** How often each variable is read. */
  reads: Map<number, number>;
  /** The labels outside them that they break to. */
  exits: Set<number>;
  returns: boolean;
  /** Roughly, in instructions. */
  cost: number;
}

const TRANSCENDENTAL_COST = 25;
const LOOP_OR_CALL_COST = 100;

function costOf(node: Expression): number {
  if (node.kind !== 'operation') return 0;
  return operations[node.name].simd ? 1 : TRANSCENDENTAL_COST;
}

export function survey(body: Statement[]): Survey {
  const found: Survey = { assigned: new Set(), reads: new Map(), exits: new Set(), returns: false, cost: 0 };
  const labels = new Set<number>();
  visitStatements(body, (statement) => {
    for (const id of targetsOf(statement)) found.assigned.add(id);
    if (statement.kind === 'block' || statement.kind === 'loop') labels.add(statement.label);
    if (statement.kind === 'break' && !labels.has(statement.label)) found.exits.add(statement.label);
    if (statement.kind === 'return') found.returns = true;
    if (statement.kind === 'loop' || statement.kind === 'call') found.cost += LOOP_OR_CALL_COST;
    visitReads(statement, (node) => {
      if (node.kind === 'variable') found.reads.set(node.id, (found.reads.get(node.id) ?? 0) + 1);
      found.cost += costOf(node);
    });
  });
  return found;
}

/** What keeps a function's own statements from running on lanes, if anything does. */
export function obstacleIn({ body }: IrFunction): string | undefined {
  let obstacle: string | undefined;
  visitStatements(body, (statement) => {
    visitReads(statement, (node) => {
      if ('sampler' in node) obstacle = 'it reads a texture';
      if (node.kind !== 'operation' || operations[node.name].simd || operations[node.name].lane) return;
      obstacle = 'it converts 16-bit floats';
    });
  });
  return obstacle;
}
