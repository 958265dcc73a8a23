import type { IrFunction, Statement } from '../../ir/nodes.js';
import { bodiesOf, targetsOf, visitReads } from '../../ir/walk.js';
import { groupBy } from '../groupBy.js';

/** A statement, and the one that it is inside. */
interface Site {
  statement: Statement;
  body: Statement[];
  outer: Site | undefined;
  depth: number;
}

export interface Scopes {
  /** The variables to declare just before each statement. */
  declaredAt: Map<Statement, number[]>;
  /** How many statements assign each variable. */
  assignments: number[];
  /** The variables that anything reads. A call may have results that nothing does. */
  read: Set<number>;
}

/** The statement that holds `first`, in the innermost body that holds `later` too. */
function enclosing(first: Site, later: Site): Site {
  let [a, b] = [first, later];
  while (a.body !== b.body) {
    if (a.depth >= b.depth) a = a.outer as Site;
    else b = b.outer as Site;
  }
  return a;
}

/** Declares each variable as late as it can be, so that an early return skips reading the inputs it does not need. */
export function findScopes(ir: IrFunction): Scopes {
  const sites = new Map<number, Site>();
  const assignments = ir.variables.map(() => 0);
  const read = new Set<number>();
  const inputs = new Set(ir.inputs);

  function visit(body: Statement[], outer: Site | undefined): void {
    for (const statement of body) {
      const site: Site = { statement, body, outer, depth: (outer?.depth ?? 0) + 1 };
      const use = (id: number, at: Site): unknown => sites.set(id, enclosing(sites.get(id) ?? at, at));
      visitReads(statement, (node) => node.kind === 'variable' && read.add(node.id) && use(node.id, site));
      for (const id of targetsOf(statement)) {
        assignments[id]++;
        // An input that changes must not be read afresh on each trip of a loop.
        let at = site;
        while (inputs.has(id) && at.outer) at = at.outer;
        use(id, at);
      }
      for (const inner of bodiesOf(statement)) visit(inner, site);
    }
  }
  visit(ir.body, undefined);

  const ids = [...sites.keys()].sort((a, b) => a - b);
  const declaredAt = groupBy(ids, (id) => (sites.get(id) as Site).statement);
  return { declaredAt, assignments, read };
}

/** What has been done in the blocks that are open. */
export class ScopedSet<Item> {
  private readonly items = new Set<Item>();
  private readonly inOrder: Item[] = [];

  /** Returns whether it is new. */
  add(item: Item): boolean {
    if (this.items.has(item)) return false;
    this.items.add(item);
    this.inOrder.push(item);
    return true;
  }

  mark(): number {
    return this.inOrder.length;
  }

  /** Forgets what was added since the mark. */
  rewind(mark: number): void {
    for (const item of this.inOrder.splice(mark)) this.items.delete(item);
  }
}
