// Each case walks from a point of a caster to a point that it darkens, and puts a receiver there.
import { describe, expect, test } from 'vitest';
import { CulledPass } from '../../../src/scene/CulledPass.js';
import { Receivers, ShadowTest } from '../../../src/scene/ShadowTest.js';
import { Trait } from '../../../src/scene/Trait.js';
import { add, length, Random, randomDirection, scale, subtract } from '../../oracle/index.js';
import { around, eyeAt, judged, overhang, PLAIN, recordOf, viewOf, walledYard, Yard } from './yard.js';

const RECEIVES = PLAIN | Trait.Shadowed | Trait.StockVertices | Trait.PlainShadows | Trait.DepthTested;
const SHARP = { blur: [0, 0, 0], normalBias: 0, lead: () => 0 };
const SUN = { ...SHARP, source: [0, 1, 0, 0] };
const LAMP = { ...SHARP, source: [0, 30, -20, 1] };

const receiverIn = (box: number[], fields = {}) => recordOf({ hasBox: true, box, ...judged(RECEIVES), ...fields });

function passOf(records, view = {}) {
  const pass = new CulledPass(viewOf(view), records.length, records.length);
  pass.setRecords(records);
  return pass;
}

const testOf = (light, pass: CulledPass) => new ShadowTest(light, new Receivers(pass), pass.buffers);
const shades = (light, pass: CulledPass, box: number[], fields = {}) =>
  testOf(light, pass).maySeeShadowOf(recordOf(fields), box);

/** A light, and a caster whose shadow only just reaches a point. */
function shadowOn(point: number[], random: Random, isLamp: boolean) {
  const direction = () =>
    random.chance(0.4) ? [0, 0, 0].with(random.integer(0, 2), random.sign()) : randomDirection(random);
  const sometimes = (most: number) => (random.chance(0.5) ? 0 : most * random.next());
  const [toLight, normalBias] = [direction(), sometimes(2)];
  const read = add(point, scale(direction(), 0.999 * normalBias));
  const distance = random.magnitude(2, 60);
  const lead = sometimes(isLamp ? 0.5 : 5);
  // From the point that is read to the caster. With a lead, the caster may be behind it.
  const behind = isLamp ? distance / (1 - lead) - distance : lead;
  const onRay = add(read, scale(toLight, random.chance(0.3) ? -0.999 * behind : 0.9 * distance * random.next()));
  const lamp = add(read, scale(toLight, distance));
  const blur = isLamp ? Array(3).fill(sometimes(0.1)) : [1, 1, 1].map(sometimes);
  const blurred = onRay.map(
    (at, k) => at + 0.8 * random.sign() * blur[k] * (isLamp ? length(subtract(onRay, lamp)) : 1),
  );
  const box = [-1, 1].flatMap((side) => blurred.map((at) => at + side * (1e-6 + sometimes(random.pick([0.1, 5])))));
  return { box, light: { source: isLamp ? [...lamp, 1] : [...toLight, 0], blur, normalBias, lead: () => lead } };
}

describe.each(['sun', 'lamp'])('under a %s', (kind) => {
  const light = kind === 'sun' ? SUN : LAMP;

  test('a caster is kept if its shadow reaches a receiver, even at the edge of the view', () => {
    for (let index = 0; index < 1500; index++) {
      const random = new Random(1, index);
      const depth = random.pick([1.001, 99.9, random.between(1, 100)]);
      const point = [0, 1].map(() => depth * random.pick([-0.9999, 0.9999, random.between(-1, 1)])).concat(-depth);
      const { box, light } = shadowOn(point, random, kind === 'lamp');
      const receiver = receiverIn([-1, 1].flatMap((side) => point.map((at) => at + side * random.pick([0, 0, 30]))));
      const eyes = random.pick([[eyeAt()], [eyeAt(), eyeAt([0, 0, -999])], [eyeAt([0, 0, -999]), eyeAt()]]);
      if (!shades(light, passOf([receiver], { eyes }), box)) expect.fail(`Case ${index} lost a shadow.`);
    }
  });

  test('a caster is kept if its shadow shows through a small hole in a wall, and often dropped if not', () => {
    const yard = new Yard();
    yard.add([-20, -20, -10, 3, 20, -10]);
    yard.add([3.2, -20, -10, 20, 20, -10]);
    yard.add([-20, -20, -10, 20, -2.2, -10]);
    yard.add([-20, -2, -10, 20, 20, -10]);
    yard.add([-90, -90, -99, 90, 90, -11], judged(RECEIVES));
    const pass = yard.pass();
    let dropped = 0;
    for (let index = 0; index < 500; index++) {
      const random = new Random(2, index);
      const depth = random.between(12, 90);
      const [seen, unseen] = [0.31, -0.5].map((x) => shadowOn(scale([x, -0.21, -1], depth), random, kind === 'lamp'));
      if (!shades(seen.light, pass, seen.box)) expect.fail(`Case ${index} lost a shadow.`);
      if (!shades(unseen.light, pass, unseen.box)) dropped++;
    }
    expect(dropped).toBeGreaterThan(300);
  });

  test('a caster is dropped if it is beside or under the receivers, or they are out of view, or there are none', () => {
    const ground = receiverIn([-1, -1, -21, 1, 0, -19]);
    const casters = [
      [0, 5, -20],
      [2, 5, -20],
      [-2, 5, -20],
      [0, 5, -22],
      [0, 5, -18],
      [0, -2, -20],
    ].map((at) => around(at));
    expect(casters.map((box) => +shades(light, passOf([ground]), box))).toEqual([1, 0, 0, 0, 0, 0]);
    expect(shades(light, passOf([ground], { eyes: [eyeAt([30, 0, 0])] }), casters[0])).toBe(false);
    expect(shades(light, passOf([]), casters[0])).toBe(false);
  });

  test.each([
    ['whose box is not known', { hasBox: false }],
    ['whose vertices may leave its box', judged(RECEIVES & ~Trait.InPlace)],
  ])('a receiver %s may be anywhere in view', (_, fields) => {
    const pass = passOf([receiverIn(around([0, 0, -5]), fields)]);
    expect([around([4, 25, -24]), around([0, 25, 9])].map((box) => shades(light, pass, box))).toEqual([true, false]);
  });

  test('large coordinates, of a caster or of the world, widen its shadow', () => {
    const beside = (x: number, z: number) => [x + 0.1, 1, z - 1, x + 0.2, 1, z + 1];
    const pass = passOf([receiverIn([-1, 0, -21, 0, 0, -19])]);
    expect([0, 1e6].map((reach) => shades(light, pass, beside(0, -20), { reach }))).toEqual([false, true]);
    for (const offset of [0, 1, 2].flatMap((axis) => [-1e6, 1e6].map((far) => [0, 0, 0].with(axis, far)))) {
      const moved = (box: number[]) => box.map((bound, i) => bound + offset[i % 3]);
      const source = kind === 'sun' ? SUN.source : [...add(offset, LAMP.source), 1];
      const far = passOf([receiverIn(moved([-1, 0, -21, 0, 0, -19]))], { eyes: [eyeAt(offset)] });
      expect(shades({ ...light, source }, far, moved(beside(0, -20)))).toBe(true);
    }
  });

  test.each([0, 1, 2, 3, 4, 5])('a caster with NaN for bound %i is kept', (bound) => {
    const pass = passOf([receiverIn(around([0, 0, -20]))]);
    expect(shades(light, pass, around([9, 5, -20]).with(bound, Number.NaN))).toBe(true);
  });

  test.each([
    ['is depth tested', {}, false],
    ['is not depth tested', judged(RECEIVES & ~Trait.Hideable & ~Trait.DepthTested), true],
    ['is pulled towards the eye', overhang({ depthSteps: 1 }), true],
  ])('the part behind a wall of a receiver that %s', (_, fields, isShaded) => {
    const { yard } = walledYard();
    yard.add([-15, -1, -21, 15, 0, -19], { ...judged(RECEIVES), ...fields });
    const shadows = testOf(light, yard.pass());
    const results = [0, 11, 30].map((x) => shadows.maySeeShadowOf(recordOf(), around([x, 5, -20])));
    expect(results).toEqual([isShaded, true, false]);
    expect(shadows.hiddenByOccluders).toBe(isShaded ? 0 : 1);
  });

  test('each eye has its own buffer', () => {
    const { yard } = walledYard();
    yard.add([-15, -1, -21, 15, 0, -19], judged(RECEIVES));
    const pass = yard.pass({ eyes: [eyeAt([-4, 0, 0]), eyeAt([4, 0, 0])] });
    expect([-7, 0, 7].map((x) => shades(light, pass, around([x, 5, -20])))).toEqual([true, false, true]);
  });
});

test('a caster around a lamp shades in every direction', () => {
  expect(shades(LAMP, passOf([receiverIn(around([9, 0, -50]))]), around(LAMP.source.slice(0, 3)))).toBe(true);
});

test("a lamp's lead is asked for at the caster's least and greatest distance", () => {
  const asked = [];
  const lead = (...distances: number[]) => asked.push(distances) && 0;
  shades({ ...LAMP, lead }, passOf([receiverIn(around([0, 0, -20]))]), [-1, 18, -24, 3, 20, -20]);
  expect(asked).toEqual([[10, 13]]);
});

describe('the receivers of a pass', () => {
  test('are those that are kept and read shadow maps, with their margins', () => {
    const { yard } = walledYard();
    yard.add(around([0, 0, -30]), judged(RECEIVES));
    yard.add([1, 2, -5, 2, 3, -4], { ...judged(RECEIVES), ...overhang({ length: 0.5 }) });
    yard.add([-3, 0, -8, -2, 1, -7], judged(RECEIVES));
    expect(new Receivers(yard.pass())).toMatchObject({ box: [-3, 0, -8, 2.5, 3.5, -3.5], whyEveryCaster: undefined });
  });

  test.each([Trait.StockVertices, Trait.PlainShadows])('need every caster if one lacks trait %i', (trait) => {
    const records = [RECEIVES & ~trait, RECEIVES].map((traits) => receiverIn(around([0, 0, -5]), judged(traits)));
    expect(new Receivers(passOf(records)).whyEveryCaster).toContain(`trait ${trait}`);
  });
});
