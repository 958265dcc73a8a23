import type { Expression, IrFunction, Statement } from '../../../codegen/ir/nodes.js';
import { bodiesOf, operandsOf } from '../../../codegen/ir/walk.js';
import { siteOf } from './subject.js';

/** Which operations of the source feed which, whatever the order of the statements and whoever calls a function. */
export class DataFlow {
  /** By site, the variable that its result is stored in. */
  readonly targets = new Map<string, string>();
  /** Between sites, variables, arrays and results. */
  private readonly forward = new Map<string, string[]>();
  private readonly backward = new Map<string, string[]>();

  constructor(private readonly functions: readonly IrFunction[]) {
    for (const ir of functions) this.addStatements(ir, ir.body, []);
  }

  /** A site, all that it depends on, and all that depends on it. */
  around(site: string): Set<string> {
    const [after, before] = [this.forward, this.backward].map((edges) => {
      const reached = new Set([site]);
      for (const node of reached) for (const next of edges.get(node) ?? []) reached.add(next);
      return reached;
    });
    return new Set([...before, ...after]);
  }

  private link(sources: string[], target: string): void {
    for (const source of sources) {
      this.forward
        .set(source, this.forward.get(source) ?? [])
        .get(source)
        ?.push(target);
      this.backward
        .set(target, this.backward.get(target) ?? [])
        .get(target)
        ?.push(source);
    }
  }

  private sourcesOf(ir: IrFunction, node: Expression): string[] {
    if (node.kind === 'variable') return [`${ir.name} ${node.id}`];
    const sources = operandsOf(node).flatMap((operand) => this.sourcesOf(ir, operand));
    if (node.kind === 'element') return [...sources, `${ir.name} array ${node.array}`];
    if (node.kind !== 'operation' || !node.origin) return sources;
    this.link(sources, siteOf(node.origin));
    return [siteOf(node.origin)];
  }

  /** @param conditions What decides whether the statements run. */
  private addStatements(ir: IrFunction, body: Statement[], conditions: string[]): void {
    const of = (...values: Expression[]): string[] => [
      ...values.flatMap((value) => this.sourcesOf(ir, value)),
      ...conditions,
    ];
    for (const statement of body) {
      if (statement.kind === 'assign') {
        const { value, target } = statement;
        this.link(of(value), `${ir.name} ${target}`);
        if (value.kind === 'operation' && value.origin)
          this.targets.set(siteOf(value.origin), ir.variables[target].name);
      } else if (statement.kind === 'store') {
        this.link(of(statement.index, statement.value), `${ir.name} array ${statement.array}`);
      } else if (statement.kind === 'return') {
        for (const [i, value] of statement.values.entries()) this.link(of(value), `${ir.name} result ${i}`);
      } else if (statement.kind === 'call') {
        const { name, inputs } = this.functions.find((each) => each.name === statement.callee) as IrFunction;
        for (const [i, value] of statement.inputs.entries()) this.link(of(value), `${name} ${inputs[i]}`);
        for (const [i, id] of statement.targets.entries()) this.link([`${name} result ${i}`], `${ir.name} ${id}`);
      }
      const inner = statement.kind === 'if' ? of(statement.condition) : conditions;
      for (const statements of bodiesOf(statement)) this.addStatements(ir, statements, inner);
    }
  }
}
