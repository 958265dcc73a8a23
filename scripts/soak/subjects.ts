import { CASES_IN_SUITE, runCheck } from '../../test/glsl/check.js';
import { loadChecks, PRECISIONS } from '../../test/glsl/checks.js';
import { checkPromise } from '../../test/src/occlusion/promise.js';

interface Subject {
  name: string;
  /** What one case is. */
  unit: string;
  /** A run of this many turns covers each of its properties. */
  turnsInRound: number;
  /** Checks some cases, and returns how many. Throws on a fault. */
  takeTurn(seed: number, turn: number): number;
}

const RAYS_IN_SCENE = 250;
const SCENES_IN_TURN = 16;

// By URL, as the checks of the twins are loaded: tests have no type annotations, so the type checker must not follow.
const batch: { checkBatchClasses(seed: number): number } = await import(
  new URL('../../test/src/batch/properties.ts', import.meta.url).href
);

const twinChecks = (await loadChecks())
  .filter(({ outcomes }) => outcomes)
  .flatMap((check) => PRECISIONS.map((precision) => ({ check, ...precision })));

export const SUBJECTS: Subject[] = [
  {
    name: 'twins',
    unit: `cases of ${twinChecks.length / PRECISIONS.length} properties, in both precisions`,
    turnsInRound: twinChecks.length,
    takeTurn(seed, turn) {
      const { check, twins, precision } = twinChecks[turn % twinChecks.length];
      try {
        // The suite sees that each outcome comes up. In so many short runs, one would fall short by chance.
        runCheck({ ...check, outcomes: [] }, twins, precision, { seed, cases: CASES_IN_SUITE });
      } catch (cause) {
        throw new Error(`${check.subjects[0]} in ${precision.bits} bits: ${check.title}: ${cause}`);
      }
      return CASES_IN_SUITE;
    },
  },
  {
    name: 'batch',
    unit: 'items against a frustum',
    turnsInRound: 4,
    takeTurn: (seed) => batch.checkBatchClasses(seed),
  },
  {
    name: 'occlusion',
    unit: 'rays',
    turnsInRound: 1,
    takeTurn(seed) {
      let rays = 0;
      for (let scene = 0; scene < SCENES_IN_TURN; scene++) rays += checkPromise(seed, scene, RAYS_IN_SCENE).reached;
      return rays;
    },
  },
];
