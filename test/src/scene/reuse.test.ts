// A pass may take the verdicts of the last one only if it would find the same.
import { expect, test } from 'vitest';
import { Trait } from '../../../src/scene/Trait.js';
import { Eye } from '../../../src/scene/View.js';
import { around, eyeAt, judged, PLAIN, SOLID, walledYard } from './yard.js';

const { viewProjection, screen } = eyeAt();
const nudged = (entry: number) => new Eye(viewProjection.with(entry, viewProjection[entry] + 1e-6), 0, screen);
const sized = (...viewport: number[]) => eyeAt([0, 0, 0], { viewport });

test.each([
  ...viewProjection.map((_, entry) => [`entry ${entry} of its matrix`, { eyes: [eyeAt(), nudged(entry)] }]),
  ['its first eye', { eyes: [nudged(12), eyeAt()] }],
  ['its depth range', { eyes: [eyeAt(), new Eye(viewProjection, 1, screen)] }],
  ['its width', { eyes: [eyeAt(), sized(128, 256)] }],
  ['its height', { eyes: [eyeAt(), sized(256, 128)] }],
  ['one eye fewer', { eyes: [eyeAt()] }],
  ['one eye more', { eyes: [eyeAt(), eyeAt(), eyeAt()] }],
  ['its bits of depth', { depthStep: 2 ** -16 }],
  ['logarithmic depth', { logDepthRange: 5 }],
  ['the size of its coordinates', { eyeReach: 1 }],
  ['having no occlusion', { whyNoOcclusion: 'no depth' }],
])('nothing is reused for a view that differs by %s', (_, change: object) => {
  const { yard } = walledYard({}, { shadows: true });
  const isReused = (view = {}) => yard.pass({ eyes: [eyeAt(), eyeAt()], ...view }).isReused;
  expect([isReused(), isReused(), isReused(change)]).toEqual([false, true, false]);
});

test.each([
  ['the first record changes', ({ records }) => records[0].noteChange()],
  ['the last record changes', ({ records }) => records[1].noteChange()],
  ['a stand-in changes', ({ standIns }) => standIns[0].noteChange()],
  ['a stand-in leaves', ({ standIns }) => standIns.pop()],
  ['the records change places', ({ records }) => records.reverse()],
  ['another takes the place of one', (yard) => yard.records.pop() && yard.add(around([0, 0, -5]))],
  ['the culler is told to forget', ({ core }) => core.forget()],
])('nothing is reused once %s', (_, change) => {
  const { yard } = walledYard();
  yard.add(around([5, 0, -8]), { isUserOccluder: true }, yard.standIns);
  expect([yard.pass().isReused, yard.pass().isReused]).toEqual([false, true]);
  change(yard);
  expect(yard.pass().isReused).toBe(false);
});

const override = { overrideMaterial: {} };

test.each([
  ['becomes a mask', PLAIN, PLAIN | Trait.Masks, [false, false]],
  ['starts to push depth back', PLAIN, PLAIN | Trait.Revealing, [false, false]],
  ['starts to read the image', PLAIN, PLAIN | Trait.ReadsPicture, [false, false]],
  ['is a mask that may now leave its box', PLAIN | Trait.Masks, Trait.Hideable | Trait.Masks, [false, false]],
  ['is opaque no more', SOLID, PLAIN, [false, false]],
  ['becomes opaque', PLAIN, SOLID, [false, true]],
  ['starts to receive shadows', SOLID, SOLID | Trait.Shadowed, [true, true]],
])('if a record %s, the verdicts are reused only where that is harmless', (_, before, after, expected) => {
  const reused = [{}, override].map((view) => {
    const { yard } = walledYard();
    const pane = yard.add(around([-2, 0, -5]), judged(before));
    yard.pass();
    Object.assign(pane, judged(after));
    return yard.pass(view).isReused;
  });
  expect(reused).toEqual(expected);
});

test('a pass that is nested in one of the same camera leaves its buffer alone', () => {
  const { yard } = walledYard();
  const outer = yard.open();
  const inner = yard.pass({ kind: 'nested', eyes: [eyeAt([7, 0, 0])] });
  // So do more cameras than are remembered.
  for (let count = 0; count < 20; count++) yard.pass({ camera: {}, eyes: [eyeAt([7, 0, 0])] });
  const sees = ({ buffers }, x: number) => buffers[0].boxVisible([x, 0, -20], [x, 0, -20]);
  expect(inner.buffers[0]).not.toBe(outer.buffers[0]);
  expect([sees(outer, -14), sees(outer, 8)]).toEqual([true, false]);
});

test("a mirror's pass leaves the buffer of the picture alone, frame after frame", () => {
  const { yard } = walledYard();
  const mirror = { camera: {}, eyes: [eyeAt([7, 0, 0])] };
  for (let frame = 0; frame < 3; frame++) {
    const outer = yard.open();
    const inner = yard.pass(mirror);
    expect(inner.buffers[0]).not.toBe(outer.buffers[0]);
    expect([outer.isReused, inner.isReused]).toEqual([frame > 0, frame > 0]);
    yard.core.endPass(outer);
  }
});

test('a pass with no occluders is not reused once an override makes one', () => {
  const { yard, wall } = walledYard(judged(PLAIN));
  Object.assign(yard.records[1], judged(PLAIN));
  yard.pass();
  Object.assign(wall, judged(SOLID));
  expect(yard.pass(override).fates).toEqual(['kept', 'occluded']);
});

test('cameras and sizes that take turns each keep their own verdicts', () => {
  const { yard } = walledYard();
  const views = [{}, { camera: {}, eyes: [eyeAt([1, 0, 0])] }, { eyes: [sized(64, 256)] }, { eyes: [sized(256, 64)] }];
  expect([...views, ...views].map((view) => +yard.pass(view).isReused)).toEqual([0, 0, 0, 0, 1, 1, 1, 1]);
});

test('a new camera in each frame takes a bounded number of buffers', () => {
  const { yard } = walledYard();
  const buffers = Array.from({ length: 24 }, () => yard.pass({ camera: {} }).buffers[0]);
  expect(new Set(buffers).size).toBe(16);
  yard.core.dispose();
  expect(buffers.filter(({ byteLength }) => byteLength > 0)).toEqual([]);
});
