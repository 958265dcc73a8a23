import { countOperations } from '../../codegen/backends/operationCounts.js';
import type { Expression, IrFunction } from '../../codegen/ir/nodes.js';
import type { Catalogue } from '../../codegen/ir/program.js';
import { expressionsOf, operandsOf, visitStatements } from '../../codegen/ir/walk.js';
import { markdownTable } from '../docs/sections.js';
import { gcnInstructions } from './gcn.js';

type Published = [name: string, figure: number, difference: string];

const PROJECTIONS: Published[] = [
  ['projectBoxNaive', 203, ''],
  ['projectBox', 110, ''],
  ['projectBoxApprox', 83, 'Centre and extent take 9, not 12; scaling to UV 10, not 12; the core 20, not about 17'],
  ['projectSphere', 60, 'Scaling to UV takes 10, not 12; the core 32, not about 30, of which 4 guard its divisors'],
  [
    'projectSphereApprox',
    47,
    'Scaling to UV takes 10, not 12; the core 20, not about 17, with 4 comparisons and 4 selects',
  ],
];

const CLIP_TESTS: [method: string, name: string, multiplies: number, adds: number][] = [
  ['2', 'boxInFrustumClip', 96, 96],
  ['2b', 'boxInFrustumClipShared', 24, 72],
  ['3', 'boxInFrustumClipW', 18, 54],
];

const PLANE_TESTS: [method: string, name: string, dotProducts: string][] = [
  ['4', 'boxInFrustumPVertex', 'no count; its listing has the products of 12'],
  ['4', 'ck_boxPassesPlanes', 'no count'],
  ['4b', 'boxInFrustumAbs', '12'],
  ['4c', 'extentsInFrustum', '12'],
  ['4d', 'boxInFrustumDoubled', '12'],
  ['5', 'boxInFrustumSignFlip', '6'],
];

const TRANSFORMS: Published[] = [
  [
    'transformAabbCorners',
    93,
    'Both have 72 fused products. The 42 min and max take 24 instructions here; halved, they would be 21',
  ],
  ['transformAabbMinMax', 48, 'Ours adds the translation last, as `m * p` does; the article fuses it into 6 products'],
  ['transformAabbAbs', 30, 'The estimate charges for halving the centre, 3 products that a compiler may fold away'],
];

function floatOperations(ir: IrFunction): number {
  const { integer, ...floats } = countOperations(ir);
  return Object.values(floats).reduce((sum, count) => sum + count);
}

/** In threes, the products with no constant in them: halving a box or doubling a plane is no dot product. */
function dotProducts(ir: IrFunction): number {
  const productsIn = (node: Expression): number => {
    const operands = operandsOf(node);
    const isProduct = node.kind === 'operation' && node.name === 'multiply';
    const own = Number(isProduct && operands.every(({ kind }) => kind !== 'constant'));
    return operands.reduce((sum, operand) => sum + productsIn(operand), own);
  };
  let products = 0;
  visitStatements(ir.body, (statement) => {
    for (const expression of expressionsOf(statement)) products += productsIn(expression);
  });
  return products / 3;
}

/** The tables that depend on nothing but glsl/. */
export function countSections({ entries }: Catalogue): Record<string, string> {
  function irOf(name: string): IrFunction {
    const compiled = entries.find((entry) => entry.name === name)?.function;
    if (!compiled) throw new Error(`glsl/ has no function ${name}.`);
    return compiled.ir;
  }
  return {
    'projection-counts': markdownTable(
      ['Function', 'Ours', 'Published', 'Why they differ'],
      // The article does not count the comparison with znear.
      PROJECTIONS.map(([name, figure, why]) => [`\`${name}\``, floatOperations(irOf(name)) - 1, figure, why]),
      [1, 2],
    ),
    'clip-counts': markdownTable(
      ['Method', 'Function', 'Multiplies', 'Published', 'Adds', 'Published'],
      CLIP_TESTS.map(([method, name, multiplies, adds]) => {
        const { multiply, add } = countOperations(irOf(name));
        return [method, `\`${name}\``, multiply, multiplies, add, adds];
      }),
      [2, 3, 4, 5],
    ),
    'plane-counts': markdownTable(
      ['Method', 'Function', 'Dot products', 'Published', 'Multiplies', 'Adds', 'Comparisons', 'Min, max, abs, select'],
      PLANE_TESTS.map(([method, name, published]) => {
        const { multiply, add, compare, minMax, abs, select } = countOperations(irOf(name));
        return [
          method,
          `\`${name}\``,
          dotProducts(irOf(name)),
          published,
          multiply,
          add,
          compare,
          minMax + abs + select,
        ];
      }),
      [2, 4, 5, 6, 7],
    ),
    'transform-counts': markdownTable(
      ['Function', 'Operations', 'GCN instructions, estimated', 'Published cycles', 'Why they differ'],
      TRANSFORMS.map(([name, figure, why]) => [
        `\`${name}\``,
        floatOperations(irOf(name)),
        gcnInstructions(irOf(name)),
        figure,
        why,
      ]),
      [1, 2, 3],
    ),
  };
}
