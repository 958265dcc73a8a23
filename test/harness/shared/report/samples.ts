import type { Report } from '../../../../harness/shared/report/schema.js';

const exact = { mismatches: 0, undecided: 0, worstError: { ulps: 0, ofBound: 0 }, failures: [] };
export const variant = (name, median) => ({ name, median, interval: [0.9 * median, 1.1 * median], samples: 15 });

/** Made-up figures that are easy to check by eye. */
export function passingReport(): Report {
  return {
    formatVersion: 1,
    ok: true,
    seed: 7,
    cullkitVersion: '0.1.0',
    startedAt: '2026-01-02T03:04:05.000Z',
    seconds: 12.34,
    device: {
      name: 'phone',
      renderer: 'Example GPU 700',
      software: false,
      vendor: 'Example',
      version: 'WebGL 2.0',
      userAgent: 'Mozilla/5.0 (Linux; Android 14) AppleWebKit/537.36 Chrome/140.0.0.0 Mobile Safari/537.36',
    },
    functions: [
      { ...exact, name: 'projectBox', cases: 10_000, bitIdentical: 9999, worstError: { ulps: 3, ofBound: 0.25 } },
      { ...exact, name: 'flipRect', cases: 2000, bitIdentical: 2000 },
      { ...exact, name: 'projectBoxNaive', cases: 10_000, bitIdentical: 5000, undecided: 12 },
    ],
    skipped: [{ name: 'edge', reason: 'dFdx needs neighbouring fragments', place: 'water.glsl:14:9' }],
    scene: {
      name: 'city.glb',
      objects: 2909,
      backend: 'simd',
      cameras: [{ name: 'Hero', cpuKept: 1235, gpuKept: 1234, undecided: 1, mismatches: 0 }],
      notes: ['Primitives with no POSITION are left out.'],
    },
    timings: [
      {
        family: 'box rect',
        processor: 'gpu',
        method: 'timer query',
        confidence: 0.95,
        variants: [variant('projectBox', 10), variant('projectBoxNaive', 25)],
        fastest: ['projectBox'],
      },
      {
        family: 'box rect',
        processor: 'cpu',
        method: 'wall clock',
        confidence: 0.95,
        variants: [variant('projectBox', 100), variant('projectBoxNaive', 101)],
        fastest: ['projectBox', 'projectBoxNaive'],
      },
    ],
  };
}

export function failingReport(): Report {
  const report = passingReport();
  report.ok = false;
  report.functions[2].mismatches = 40;
  report.functions[2].worstError = { ulps: 'Infinity', ofBound: 'Infinity' };
  report.functions[2].failures = [
    {
      origin: 'random case 17',
      shrunk: true,
      inputs: [
        { name: 'bmin', type: 'vec3', values: [Math.fround(0.1), '-0', '-Infinity'] },
        { name: 'znear', type: 'float', values: [1] },
      ],
      outputs: [
        { name: 'return', gpu: true, cpu: true, allowed: [true, true], ok: true },
        { name: 'rect[2]', gpu: 'NaN', cpu: 0.5, allowed: [0.25, 0.75], ok: false },
      ],
      repeat: 'cullkit validate --seed 7 --only projectBoxNaive',
    },
  ];
  return report;
}

/** A hash that does not match at all, a noise that does though nothing bounds it, and a remainder that happens to. */
export function differingReport(): Report {
  const undecided = { ...exact, cases: 2000, bitIdentical: 100, undecided: 1900 };
  const inputs = [{ name: 'i', type: 'int', values: [-3] }];
  const outputs = [{ name: 'return', gpu: 0.875, cpu: 0.125, allowed: ['-Infinity', 'Infinity'], ok: true }];
  const example = { origin: 'random case 4', stage: 'vertex', shrunk: false, inputs, outputs, repeat: 'again' };
  const remainder = { operation: '%', cause: 'with a negative operand', place: 'a.glsl:2:12', cases: 900, inputs };
  return {
    ...passingReport(),
    functions: [
      {
        ...undecided,
        name: 'hash',
        worstError: { ulps: 2e7, ofBound: 0 },
        gap: { worst: 0.98, apart: 1800, wide: true, example },
      },
      {
        ...undecided,
        name: 'noise',
        worstError: { ulps: 2, ofBound: 0 },
        gap: { worst: 1.2e-7, apart: 0, wide: false },
      },
      {
        ...exact,
        name: 'wrap',
        cases: 2000,
        bitIdentical: 2000,
        gap: { worst: 0, apart: 0, wide: false },
        undefinedOperations: [remainder],
      },
    ],
    timings: [],
  };
}

export const WRONG_CULLER = {
  name: 'GpuCuller',
  cases: 100,
  mismatches: 3,
  failures: ['Box 7 vanished.'],
  repeat: 'once more',
};

export const HOSTILE = `"'></title></style><script>window.hit=1</script><img src=x onerror="window.hit=1">\x1b]0;x\x07\x9b2J\r\u202e\nFORGED`;

/** A report with `HOSTILE` added to every string that the format leaves free. */
export function hostileReport(): Report {
  const report = { ...failingReport(), incomplete: 'lost' };
  report.functions[0].error = 'timed out';
  report.functions.push(...differingReport().functions);
  report.classes = [{ ...WRONG_CULLER, error: 'lost' }];
  report.device.fallback = 'crashed';
  const fixed = ['vertex', 'gpu', 'cpu', 'NaN', 'Infinity', '-Infinity', '-0'];
  return JSON.parse(JSON.stringify(report), (_, value) =>
    typeof value === 'string' && !fixed.includes(value) ? value + HOSTILE : value,
  );
}
