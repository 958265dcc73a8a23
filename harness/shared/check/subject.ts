import { type Domain, interpret, type OperationNode } from '../../../codegen/backends/bounds/interpreter.js';
import { interpretQuads, type QuadOptions } from '../../../codegen/backends/bounds/quads.js';
import { type NamedLeaf, namedLeaves } from '../../../codegen/ir/leaves.js';
import type { Expression, IrFunction, Origin } from '../../../codegen/ir/nodes.js';
import type { CompiledFunction, Declaration, Program } from '../../../codegen/ir/program.js';
import { inputsOf, outputsOf } from '../../../codegen/ir/types.js';
import { visitReads, visitStatements } from '../../../codegen/ir/walk.js';
import type { CheckedShader } from './findings.js';
import type { Sample } from './samples.js';
import type { StandIn } from './standIns.js';

/** Runs one sample, or the pixel so many pixels away from it, and gives the leaves of the outputs. */
export interface Runner<Value> {
  run(sample: Sample, dx?: number, dy?: number): Value[];
  /** Statements that the last run took. */
  readonly steps: number;
}

/** Tells an operator or a built-in of the source from the others, in every compilation of a program. */
export const siteOf = ({ place, what }: Origin): string => `${place} ${what}`;

export const isDerivative = ({ name }: OperationNode): boolean => name === 'dFdx' || name === 'dFdy';

/** The function that is being checked: a shader's entry point, or a function of a library. */
export class Subject {
  readonly functions: IrFunction[];
  readonly operations: OperationNode[] = [];
  /** The operations that seem to depend on literals alone. */
  readonly ofLiterals = new Set<Expression>();
  readonly inputs: NamedLeaf[];
  readonly outputs: NamedLeaf[];
  /** Where a shader that may discard says whether it did, or -1. */
  readonly discardSlot: number;

  constructor(
    readonly program: Program,
    readonly compiled: CompiledFunction,
    readonly stage: CheckedShader['stage'],
    private readonly raised: readonly Declaration[] = [],
  ) {
    const { ir } = compiled;
    this.functions = [ir, ...compiled.callees()];
    this.inputs = namedLeaves(inputsOf(ir.signature));
    this.outputs = namedLeaves(outputsOf(ir.signature));
    this.discardSlot = this.outputs.findIndex(({ name }) => name === 'discard');
    for (const { body } of this.functions) {
      const literals = new Set<number>();
      const isLiteral = (node: Expression): boolean =>
        node.kind === 'variable' ? literals.has(node.id) : node.kind === 'constant' || this.ofLiterals.has(node);
      visitStatements(body, (statement) => {
        visitReads(statement, (node) => {
          if (node.kind !== 'operation') return;
          this.operations.push(node);
          if (node.operands.every(isLiteral)) this.ofLiterals.add(node);
        });
        if (statement.kind === 'assign') literals[isLiteral(statement.value) ? 'add' : 'delete'](statement.target);
      });
    }
  }

  get samplers(): { name: string; isInteger: boolean }[] {
    return this.compiled.ir.signature.parameters.flatMap(({ name, type }) =>
      type.kind === 'sampler' ? [{ name, isInteger: !type.name.startsWith('sampler') }] : [],
    );
  }

  /** The declarations that could still be made `highp`. */
  get reduced(): Declaration[] {
    const raised = new Set(this.raised);
    return this.program.declarations.filter((each) => each.precision !== 'highp' && !raised.has(each));
  }

  withHighp(declarations: readonly Declaration[]): Subject {
    const raised = [...this.raised, ...declarations];
    const compiled = this.program.withHighp(raised).functions.find(({ name }) => name === this.compiled.name);
    return new Subject(this.program, compiled as CompiledFunction, this.stage, raised);
  }

  /** A stand-in has no levels, so a pixel runs with its quad only for the derivatives that the source spells out. */
  runner<Value>(domain: Domain<Value, StandIn>, options: QuadOptions<Value>): Runner<Value> {
    const [ir, ...callees] = this.functions;
    const valuesOf = (inputs: number[]): Value[] =>
      inputs.map((value, i) => domain.exactly(value, this.inputs[i].scalar));
    const single = interpret(ir, callees, domain, options.maxSteps);
    const needsQuads = this.operations.some((node) => isDerivative(node) && !node.origin?.what.startsWith('texture'));
    const quads = needsQuads ? interpretQuads(ir, callees, domain, options) : undefined;
    return {
      run({ at, textures }, dx = 0, dy = 0) {
        options.beforePixel?.(0);
        if (!quads) return single.run(at(dx, dy), textures);
        const pixels = [at(dx, dy), at(dx + 1, dy), at(dx, dy + 1), at(dx + 1, dy + 1)];
        return quads.runOn(pixels.map(valuesOf), textures)[0];
      },
      get steps() {
        return (quads ?? single).steps;
      },
    };
  }
}
