import { describe, expect, test } from 'vitest';
import { CulledPass } from '../../../src/scene/CulledPass.js';
import { explainPass, explainRecord } from '../../../src/scene/explain.js';
import { FrameLog } from '../../../src/scene/FrameLog.js';
import { amend, without } from '../../../src/scene/Judgement.js';
import { SphereIndex } from '../../../src/scene/SphereIndex.js';
import { Trait } from '../../../src/scene/Trait.js';
import type { View } from '../../../src/scene/View.js';
import { IDENTITY } from '../../oracle/index.js';
import { CUBE, stretched, Walker } from './walker.js';

/** A wall, a crate behind it on each side, and one beside it. */
function street() {
  const walker = new Walker(false);
  const add = (...box: number[]) => walker.add(CUBE, stretched(box));
  const [wall, left, right, beside] = [
    add(-2, -2, -5, 2, 2, -4),
    add(-3, 0, -11, -2, 1, -10),
    add(2, 0, -11, 3, 1, -10),
    add(7, 0, -11, 8, 1, -10),
  ];
  return { walker, add, wall, left, right, beside, still: () => walker.frame(IDENTITY) };
}

describe('the fates of a pass', () => {
  test('add up, and a box that is out of view counts as outside the frustum', () => {
    const { add, still } = street();
    add(0, 0, 5, 1, 1, 6);
    const { fates, stats } = still();
    expect(fates).toEqual(['kept', 'occluded', 'occluded', 'kept', 'outsideFrustum']);
    expect(stats).toMatchObject({ objects: 5, kept: 2, occluded: 2, outsideFrustum: 1, occluders: 1 });
  });

  test.each([Trait.InPlace, Trait.Hideable])(
    'a record that lacks trait %i is kept, even when the last verdicts are reused',
    (trait) => {
      const { left, still } = street();
      left.judgement = without(left.judgement, Trait.Opaque, '');
      still();
      left.judgement = without(left.judgement, trait, '');
      expect(still().fates).toEqual(['kept', 'kept', 'occluded', 'kept']);
    },
  );

  test('nothing is reused once an occluder has changed, or may no longer hide', () => {
    const { walker, wall, still } = street();
    expect([still().isReused, still().isReused]).toEqual([false, true]);
    walker.place(wall, CUBE, stretched([0, -2, -5, 2, 2, -4]));
    expect(still().fates).toEqual(['kept', 'kept', 'occluded', 'kept']);
    wall.judgement = without(wall.judgement, Trait.Opaque, '');
    expect(still().stats.occluded).toBe(0);
  });

  test.each([
    ['a mask in front uncovers its own side', Trait.Masks, -3, ['kept', 'occluded']],
    ['a mask behind the wall uncovers nothing', Trait.Masks, -8, ['occluded', 'occluded']],
    ['what pushes depth back uncovers its side from behind the wall', Trait.Revealing, -8, ['kept', 'occluded']],
    ['what reads the image uncovers all', Trait.ReadsPicture, -8, ['kept', 'kept']],
  ])('%s', (_, trait, z, fates) => {
    const { add, still } = street();
    const pane = add(0.3 * z, 0, z, 0.15 * z, 0.3, z + 0.01);
    pane.judgement = amend(pane.judgement, Trait.InPlace | Trait.Hideable | trait, '');
    expect(still().fates.slice(1, 3)).toEqual(fates);
  });
});

describe('explain', () => {
  test('gives the first rule that took a trait away', () => {
    const { left, still } = street();
    left.judgement = without(without(left.judgement, Trait.Opaque, 'glass'), Trait.Opaque | Trait.Hideable, 'hook');
    const pass = still();
    expect(explainRecord(pass, left, pass.judgements[1], pass.fates[1])).toEqual({
      ...{ fate: 'kept', reason: 'hook', mayBeHidden: false },
      ...{ mayHide: false, whyNotHide: 'glass' },
    });
  });

  test('lists the commonest reason first', () => {
    const { left, right, beside, still } = street();
    for (const record of [left, right, beside])
      record.judgement = without(record.judgement, Trait.Hideable, record === left ? 'rare' : 'common');
    expect(explainPass(still(), ({ id }) => `#${id}`).slice(2)).toEqual([
      '#2 and 1 more cannot be hidden: common',
      '#1 cannot be hidden: rare',
    ]);
  });
});

describe('a frame', () => {
  const [camera, other, normals] = [{}, {}, {}];
  const passOf = (view: object) =>
    new CulledPass({ kind: 'camera', camera, overrideMaterial: null, layers: 1, ...view } as View, 0, 0);
  const logOf = (...views: object[]) => {
    const log = new FrameLog();
    const passes = views.map(passOf);
    for (const pass of passes) log.add(pass);
    return { log, main: passes.indexOf(log.main), count: log.passes.length };
  };

  test.each([
    ['a normal pass after the main one', [{}, { overrideMaterial: normals }], 0, 2],
    ['a normal pass before it', [{ overrideMaterial: normals }, {}], 1, 2],
    ['a pass of other layers after it', [{}, { layers: 2 }], 0, 2],
    ['another camera before it', [{ camera: other }, {}], 1, 2],
    [
      'a mirror and two shadow maps in it',
      [{}, { kind: 'nested', camera: other }, { kind: 'shadow' }, { kind: 'shadow' }],
      0,
      4,
    ],
    ['the same passes twice', [{}, { overrideMaterial: normals }, {}, { overrideMaterial: normals }], 2, 2],
  ])('with %s has the right main pass', (_, views, main, count) => {
    expect(logOf(...views)).toMatchObject({ main, count });
  });

  test('ends when the code that drew it has returned', async () => {
    const { log } = logOf({});
    await null;
    log.add(passOf({ camera: other }));
    expect(log.passes).toHaveLength(1);
  });
});

test('the index gives what is in any frustum once, in the order of the scene, and reuses ids', () => {
  const index = new SphereIndex<{ id: number; order: number }>();
  const slab = (from: number, to: number) => [1, 0, 0, -from, -1, 0, 0, to, ...Array(4).fill([0, 1, 0, 9]).flat()];
  const add = (order: number, x: number) => {
    index.reserve(1);
    const item = index.add({ id: index.nextId, order });
    index.place(item.id, { x, y: 0, z: 0 }, 1);
    return item;
  };
  const [gone, near, far, away] = [add(0, 0), add(3, 5), add(2, 20), add(1, 90)];
  index.remove(gone);
  expect(index.inFrusta([slab(-9, 9)], [])).toEqual([near]);
  expect(index.inFrusta([slab(-9, 9), slab(0, 30)], [away, near])).toEqual([away, far, near]);
  expect(add(4, 0).id).toBe(gone.id);
});
