import { Random } from '../../../../harness/shared/random.js';

const FORMS = [
  ...['$ + $', '$ - $', '$ * $', '$ + $', '$ - $', '$ * $', '$ / $', '($ - $) * $', '$ * $ + $ * $'],
  ...[
    '-$',
    'smoothstep(0.0, 3.0, $)',
    'normalize(vec3($, $, $)).y',
    'abs($)',
    'min($, $)',
    'max($, $)',
    'mix($, $, $)',
    'sqrt(abs($))',
    'inversesqrt(abs($))',
    'length(vec2($, $))',
  ],
  ...['floor($)', 'fract($)', 'round($)', 'mod($, $)', 'step($, $)', 'sign($)', 'float(int($) & 7)', '$ < $ ? $ : $'],
  ...['sin($)', 'cos($)', 'atan($, $)', 'exp($)', 'log2(abs($))', 'pow(abs($), $)'],
];
const CONSTANTS = ['0.5', '1.0', '2.0', '3.0', '0.1', '1e-19', '1e6'];

/** Functions of floats whose steps share and cancel values at random, which is where bounds go wrong. */
export function randomFormulas(seed: number, count: number) {
  const random = new Random(seed);
  return Array.from({ length: count }, (_, index) => {
    const values = ['a', 'b', 'c'];
    const operand = () => random.pick(random.chance(0.15) ? CONSTANTS : values.slice(-4));
    const steps = Array.from({ length: 6 }, (_, step) => {
      const forms = random.chance(0.6) ? FORMS.slice(0, 9) : FORMS;
      const line = `v[${step}] = ${random.pick(forms).replaceAll('$', operand)};`;
      values.push(`v[${step}]`);
      return line;
    });
    return `void f${index}(float a, float b, float c, out float v[6]) { ${steps.join(' ')} }`;
  }).join('\n');
}
