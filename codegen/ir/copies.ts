import { TEMPORARY } from './builder.js';
import type { Expression, IrFunction, Statement } from './nodes.js';
import { assignedIn, endsInJump, replaceExpressions, replaceVariables, targetsOf } from './walk.js';

/** What is known of a variable at one point of a function. */
interface Knowledge {
  /** Changes with every assignment. */
  version: number;
  /** The constant that it holds, or the variable whose value it holds and that variable's version then. */
  copy?: { value: Expression; version?: number };
}

class CopyPropagation {
  private readonly known: Knowledge[];
  /** What each change replaced, so that a branch can be taken back without copying all that is known. */
  private readonly changes: [id: number, before: Knowledge][] = [];
  private clock = 0;

  constructor(private readonly ir: IrFunction) {
    this.known = ir.variables.map(() => ({ version: 0 }));
  }

  statements(body: Statement[]): void {
    for (const statement of body) {
      replaceExpressions(statement, (expression) =>
        replaceVariables(expression, (read) => this.valueOf(read.id) ?? read),
      );
      if (statement.kind === 'assign') {
        this.assign(statement.target, statement.value);
      } else if (statement.kind === 'if') {
        const arms = [statement.whenTrue, statement.whenFalse];
        for (const arm of arms) this.branch(arm);
        // An arm that jumps away changes nothing for what follows.
        this.forget(assignedIn(arms.filter((arm) => !endsInJump(arm)).flat()));
      } else if (statement.kind === 'block' || statement.kind === 'loop') {
        const assigned = assignedIn(statement.body);
        if (statement.kind === 'loop') this.forget(assigned);
        this.branch(statement.body);
        this.forget(assigned);
      } else {
        this.forget(targetsOf(statement));
      }
    }
  }

  private valueOf(id: number): Expression | undefined {
    const { copy } = this.known[id];
    const isStale = copy?.value.kind === 'variable' && this.known[copy.value.id].version !== copy.version;
    return isStale ? undefined : copy?.value;
  }

  private assign(target: number, value: Expression): void {
    if (value.kind !== 'variable') {
      this.set(target, value.kind === 'constant' || value.kind === 'undefined' ? { value } : undefined);
      return;
    }
    this.set(target, { value, version: this.known[value.id].version });
    const [source, { name }] = [this.ir.variables[value.id], this.ir.variables[target]];
    if (source.name === TEMPORARY) source.name = name;
  }

  private set(id: number, copy: Knowledge['copy']): void {
    this.changes.push([id, this.known[id]]);
    this.known[id] = { version: ++this.clock, copy };
  }

  private forget(ids: number[]): void {
    for (const id of ids) this.set(id, undefined);
  }

  private branch(body: Statement[]): void {
    const start = this.changes.length;
    this.statements(body);
    for (const [id, before] of this.changes.splice(start).reverse()) this.known[id] = before;
  }
}

/** Reads the original in place of a copy wherever neither has changed since, also of variables that are assigned again. */
export function propagateCopies(ir: IrFunction): void {
  new CopyPropagation(ir).statements(ir.body);
}
