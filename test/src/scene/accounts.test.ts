// What the core keeps count of, and what it says.
import { describe, expect, test } from 'vitest';
import { explainPass, explainRecord } from '../../../src/scene/explain.js';
import { FrameLog } from '../../../src/scene/FrameLog.js';
import { BACKING_OFF, NO_OCCLUDERS } from '../../../src/scene/PassCuller.js';
import { SphereIndex } from '../../../src/scene/SphereIndex.js';
import { Trait } from '../../../src/scene/Trait.js';
import { around, eyeAt, judged, PLAIN, WALL, walledYard, Yard } from './yard.js';

test('the index has each item that is in view, in order, through any adding and removing', () => {
  const index = new SphereIndex<{ id: number; order: number }>();
  const { planes } = eyeAt();
  const places = new Map<{ id: number; order: number }, number[]>();
  const spots = [
    [0, 0, -9],
    [0, 0, 9],
    [10, 0, -9],
    [0, 10, -9],
    [30, 0, -9],
    [0, 30, -9],
  ];
  for (let step = 0; step < 60; step++) {
    if (step % 5 === 4) {
      for (const item of [...places.keys()].slice(1, 3)) {
        index.remove(item);
        places.delete(item);
      }
    } else {
      expect(index.reserve(1 + (step % 3))).toBeGreaterThan(index.nextId);
      const item = index.add({ id: index.nextId, order: step });
      const [x, y, z] = spots[step % 6];
      if (step % 7 === 6) index.placeEverywhere(item.id);
      else index.place(item.id, { x, y, z }, 1);
      places.set(item, step % 7 === 6 ? spots[0] : [x, y, z]);
    }
    // Items that are added between two questions are stored together.
    if (step % 4 !== 3) continue;
    const inView = [...places].filter(([, [x, y, z]]) => z < 0 && x + y < 11).map(([item]) => item);
    expect(index.inFrusta([planes], [])).toEqual(inView);
    const always = [...places.keys()].slice(-2);
    expect(index.inFrusta([planes], always)).toEqual(
      [...new Set([...inView, ...always])].sort((a, b) => a.order - b.order),
    );
    // The origin is in the last.
    expect(
      index.inFrusta([eyeAt([0, 0, -99]).planes, planes, eyeAt([0, 0, 1.5], { lens: { far: 2 } }).planes], []),
    ).toEqual(inView);
  }
});

test('the index has each axis and the radius of each of many new items', () => {
  const index = new SphereIndex<{ id: number; order: number }>();
  const spheres = [
    [0, 0, -9, 1],
    [30, 0, -9, 1],
    [0, 30, -9, 1],
    [0, 0, 30, 1],
    [30, 30, 30, 90],
    [0, 0, -9, 1],
  ];
  index.reserve(spheres.length + 1);
  for (const [order, [x, y, z, radius]] of spheres.entries())
    index.place(index.add({ id: index.nextId, order }).id, { x, y, z }, radius);
  index.add({ id: index.nextId, order: 9 });
  const frusta = [eyeAt([0, 0, 2]).planes];
  expect(index.inFrusta(frusta, []).map(({ order }) => order)).toEqual([0, 4, 5]);
});

test('the index makes room for a thousand items at once, and sorts two, or one that is always given', () => {
  const index = new SphereIndex<{ id: number; order: number }>();
  index.reserve(1000);
  const items = Array.from({ length: 1000 }, (_, i) => index.add({ id: index.nextId, order: -i }));
  const inView = (...always: typeof items) => index.inFrusta([eyeAt().planes], always).map(({ id }) => id);
  index.placeEverywhere(999);
  expect([inView(), inView(items[999]), inView(items[5])]).toEqual([[999], [999], [999, 5]]);
  index.placeEverywhere(0);
  expect(inView()).toEqual([999, 0]);
});

test('a fate that is taken back leaves the counts as they were', () => {
  const pass = walledYard().yard.pass();
  const before = { ...pass.stats };
  expect(pass).toMatchObject({ hiddenTriangles: 12, tested: { draws: 2 } });
  for (const fate of ['tooSmall', 'outsideFrustum', 'kept'] as const) pass.setFate(1, fate);
  expect(pass).toMatchObject({ hiddenTriangles: 0, stats: { ...before, occluded: 0, kept: 2 } });
});

test('occlusion that is taken back keeps what it hid, and nothing that was out of view', () => {
  const { yard } = walledYard();
  yard.add(around([0, 0, 20]));
  const pass = yard.pass();
  pass.takeBackOcclusion('cleared');
  expect(pass).toMatchObject({ fates: ['kept', 'kept', 'outsideFrustum'], buffers: [], whyNoOcclusion: 'cleared' });
  expect(pass.stats).toMatchObject({ kept: 2, occluded: 0, occluders: 0, occluderTriangles: 0 });
});

test('each trait is a bit of its own', () => {
  const bits = Object.values(Trait).map(Math.log2);
  expect(new Set(bits.filter(Number.isInteger)).size).toBe(bits.length);
});

test('a frame that never ends holds a bounded number of passes', () => {
  const [log, yard] = [new FrameLog(), new Yard({ choosesOccluders: false })];
  for (let count = 0; count < 300; count++) log.add(yard.pass({ kind: 'shadow' }));
  expect(log.passes).toHaveLength(256);
});

test.each([
  ['shadow casters', { hiddenCasters: 500 }, false],
  ['triangles', { hiddenTriangles: 2e6 }, false],
  ['nothing', {}, true],
])('occlusion that hides no object, and saves %s, rests only if that does not pay', (_, savings, rests) => {
  const yard = new Yard({ backOff: true });
  yard.add(WALL);
  for (let frame = 0; frame < 3; frame++) yard.core.endPass(Object.assign(yard.open(), savings));
  expect(yard.pass().whyNoOcclusion).toBe(rests ? BACKING_OFF : undefined);
});

describe('explain', () => {
  const linesOf = (pass) => explainPass(pass, ({ id }) => `#${id}`);

  test('says what a pass drew or reused, or why it had no occlusion', () => {
    const { yard } = walledYard();
    const counts = 'Of 2 objects: 0 outside the frustum, 0 too small, 1 occluded, 1 kept.';
    expect(linesOf(yard.pass())).toEqual([counts, 'It drew 1 occluders, with 12 triangles.']);
    const reused = yard.pass();
    reused.stats.occludedInstances = 1;
    expect(linesOf(reused).slice(1)).toEqual([expect.stringContaining('reused the 1'), '1 instances were occluded.']);
    yard.records.shift();
    expect(linesOf(yard.pass()).slice(1)).toEqual([`No occlusion. ${NO_OCCLUDERS}`]);
  });

  test('names masks, and what cannot hide or be hidden, but nothing that is not drawn', () => {
    const { yard } = walledYard();
    yard.add(around([-3, 0, -5]), judged(PLAIN | Trait.Masks));
    yard.add(around([-3, 0, -5]), { isMesh: false, ...judged(Trait.Hideable) });
    yard.add(around([3, 3, -30]), judged(PLAIN));
    yard.add(around([-3, 0, -5]), { judgement: { traits: 0, isUndrawn: true, why: () => 'not visible' } });
    expect(linesOf(yard.pass()).slice(2)).toEqual([
      `#2 may let hidden objects show: trait ${Trait.Masks}`,
      `#3 cannot be hidden: trait ${Trait.InPlace}`,
      `#2 cannot hide others: trait ${Trait.Opaque}`,
    ]);
  });

  test.each([
    ['is in sight', {}, {}, { reason: expect.stringMatching(/not behind an occluder\.$/), mayHide: true }],
    ['has instances', { hasInstances: true }, {}, { reason: expect.stringContaining('instances') }],
    ['is a mask', judged(PLAIN | Trait.Masks), {}, { reason: expect.stringContaining('depth mask'), mayHide: false }],
    ['is far from its origin', { reach: 1e9 }, {}, { whyNotHide: expect.stringContaining('coordinates') }],
    ['is in a view with no depth', {}, { whyNoOcclusion: 'no depth' }, { reason: 'no depth' }],
    ['is in a view with no eyes', {}, { eyes: [] }, { mayHide: true }],
  ])('tells of an object that %s', (_, fields, view, expected) => {
    const { yard } = walledYard();
    const record = yard.add(around([0, 0, -5]), fields);
    const explanation = explainRecord(yard.pass(view), record, record.judgement, 'kept');
    expect(explanation).toMatchObject({ fate: 'kept', mayBeHidden: true, ...expected });
  });
});
