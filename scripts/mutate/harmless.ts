export interface Explanation {
  /** Parts of the lines that `npm run mutate` prints. */
  changes: string[];
  why: string;
}

const ZERO_NORMAL = 'Where the normal is 0, either bound is multiplied by 0.';
const THRESHOLD = 'The threshold is arbitrary, and both answers are right at it.';
const ON_CUT = 'A bound that lies on the near plane is the end of the chord.';
const ONLY_ON_GPU = 'A twin overflows to an infinity of the right sign. Only a GPU may give another value.';
const SAFE_SCALE = ['ck_safeScale({bmin → bmax}', 'ck_safeScale(bmin, {bmax → bmin}'];
const SPLAT = 'The padding is the same in each component that is read.';

/** Changes that no check can catch, because the result is still right. By file. */
export const HARMLESS: Record<string, Explanation[]> = {
  ck_clipSweep: [
    { changes: ['vec2(1.0, {0.0 → 0.5})'], why: 'Any span whose end is before its start is empty.' },
    { changes: ['if (atEnd {< → <=} 0.0) return'], why: 'A sweep that ends on the plane is cut at its end.' },
  ],
  ck_paddedMin: [{ changes: ['{.x → .y}'], why: SPLAT }],
  ck_paddedMax: [{ changes: ['{.x → .y}'], why: SPLAT }],
  ck_transformedMin: [{ changes: ['{.www → .wwz}', 'www){.x → .y}'], why: SPLAT }],
  ck_transformedMax: [{ changes: ['{.www → .wwz}', 'www){.x → .y}'], why: SPLAT }],
  ck_storedSphere: [
    { changes: ['(r)){.x → .y}'], why: SPLAT },
    { changes: ['vec4({0.0 → 0.5}', '0.0, {0.0 → 0.5}'], why: 'With a radius of ±3e38, any centre near zero will do.' },
  ],
  ck_storedTransformedBox: [{ changes: ['tmax.x = {0.0 → 0.5}'], why: 'The box is empty either way.' }],
  ck_storedTransformedSphere: [
    { changes: ['{.xyz → .zyx} *', 'm[3]{.xyz → .zyx}'], why: 'The radius gets the sum over the axes, in any order.' },
  ],
  ck_storedBoxRect: [{ changes: ['{lessThan → lessThanEqual}'], why: THRESHOLD }],
  ck_storedSphereRect: [
    { changes: ['{lessThan → lessThanEqual}'], why: THRESHOLD },
    {
      changes: ['{>= → >} znear'],
      why: 'The sphere is padded, so at equality the whole screen and its rect both hold it.',
    },
  ],
  transformSphere: [{ changes: ['r {< → <=} 0.0'], why: 'A radius of 0 stays 0 either way.' }],
  ck_isHuge: [{ changes: ['→'], why: ONLY_ON_GPU }],
  ck_overflows: [{ changes: ['→'], why: ONLY_ON_GPU }],
  ck_safeScale: [{ changes: ['→'], why: ONLY_ON_GPU }],
  transformAabb: [
    {
      changes: ['{bmin → bmax}, bmax) && ', '{bmax → bmin}) && ', 'ck_overflows({', 'ck_overflows(bmin, {'],
      why: ONLY_ON_GPU,
    },
  ],
  orientedBoxInFrustum: [{ changes: SAFE_SCALE, why: ONLY_ON_GPU }],
  ck_depthBound: [{ changes: ['{> → >=} 0.0', '{< → <=} 1.0', '{< → <=} 1e15'], why: THRESHOLD }],
  sphereNearestDepth: [
    { changes: ['{* → /} (reversed'], why: 'The factor is 1 or -1.' },
    { changes: ['rowW{.xyz → .zyx}'], why: 'The length is the same.' },
  ],
  projectSphereMatrix: [
    { changes: ['lean.x {> → >=}', 'lean.y {> → >=}'], why: 'With no lean, both roots have the same size.' },
  ],
  boxInFrustumExact: [
    { changes: [...SAFE_SCALE, 'vp {* → /} ck_safeScale'], why: ONLY_ON_GPU },
    {
      changes: ['ck_boxPassesPlanes({bmax → bmin}, bmin', 'ck_boxPassesPlanes(bmax, {bmin → bmax}'],
      why: 'One corner inside the frustum also proves that they meet.',
    },
    { changes: ['n {< → <=} 72'], why: 'One more step repeats a valid test.' },
    {
      changes: ['(n {>> → <<} 3) % 3', '(n >> {3 → 2}) % 3', '{== → !=} 0 ? planes', '(n & 1) == {0 → 1}'],
      why: 'The same steps, in another order.',
    },
  ],
  ck_boxOutside: [{ changes: ['{lessThan → lessThanEqual}'], why: ZERO_NORMAL }],
  ck_flippedExtentsOutside: [{ changes: ['{lessThan → lessThanEqual}'], why: ZERO_NORMAL }],
  ck_unitPlane: [{ changes: ['{< → <=} 1e-30', '{1e-30 → 2.50e-31}'], why: THRESHOLD }],
  ck_circleBound: [
    {
      changes: ['tangentSquared {> → >=}'],
      why: 'A tangent of no length touches at the eye, which the near plane cuts off anyway.',
    },
    { changes: ['touch.y {>= → >}'], why: ON_CUT },
  ],
  ck_growNdcBounds: [{ changes: ['{> → >=} leastW', '{1e-20 → 2.50e-21}'], why: THRESHOLD }],
  ck_sphereReach: [
    { changes: ['length(row{.xy → .yx})'], why: 'The length is the same.' },
    { changes: ['bound.y {< → <=}'], why: ON_CUT },
  ],
  ck_growByCrossings: [
    {
      changes: ['{greaterThanEqual → greaterThan}'],
      why: 'A corner on the near plane is added as a corner, so cutting its edges adds nothing.',
    },
  ],
  projectBoxClipped: [
    {
      changes: ['ahead{.x → .y} - ahead.z', '{> → >=} unbounded'],
      why: 'Untouched bounds are twice that far inside out on both axes, and any others nowhere near it.',
    },
    {
      changes: ['{> → >=} ahead', '{< → <=} ahead'],
      why: 'Equal only if the outline passes exactly through the eye, where rounding allows either answer.',
    },
  ],
  projectBoxSilhouette: [
    {
      changes: ['{greaterThan → greaterThanEqual}(eye', '{lessThan → lessThanEqual}(eye'],
      why: 'A face seen edge on may count as in view or not: the outline is the same.',
    },
  ],
  projectBoxView: [{ changes: ['{< → <=} 0.0'], why: 'A side at 0 projects to 0 from either face.' }],
  projectSphereClipped: [
    {
      changes: ['min(lo, {hi → lo})', 'max({lo → hi}, hi)'],
      why: 'Either of min and max alone keeps the bounds from crossing, and moves one by a rounding.',
    },
  ],
  spherePolygonVertex: [
    {
      changes: ['r - c.z {< → <=} znear'],
      why: 'A sphere that touches the near plane from behind leaves that same point.',
    },
  ],
  boxNearestDepth: [
    { changes: ['{* → /} (reversed'], why: 'The factor is 1 or -1.' },
    { changes: ['i {< → <=} 8'], why: 'Corner 8 is corner 0 again.' },
    { changes: ['w {> → >=} wError'], why: 'At equality, z / 0 or the other quotient still errs toward the eye.' },
  ],
};
