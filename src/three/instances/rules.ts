// When an InstancedMesh may be drawn from packed copies of the instances in view. Each rule gives its reason not to.
import { type InstancedMesh, type Material, REVISION, type Scene, type WebGLRenderer } from 'three';
import { Trait } from '../../scene/Trait.js';
import { MaterialJudge, type PassJudge } from '../materials/MaterialJudge.js';
import { displacementOf, materialsOf } from '../materials/state.js';
import { NOT_COMPILED } from '../materials/Verdict.js';
import type { InstanceCullerOptions } from '../options.js';
import { isKnownRelease, release } from '../release.js';
import { isWebGL, type Pass } from '../renderer/pass.js';
import { canReplaceDraws } from '../renderer/wrap.js';
import { hasStandardPipeline } from '../scene/readView.js';
import { newerRelease, VIEW } from '../scene/reasons.js';
import { hasRenderHooks, hasShadowHooks } from '../stock.js';

const GIVE_BOUNDS = 'Give it an InstanceCuller with bounds.';

export const WHOLE = {
  tooFew: 'It has so few instances that drawing them all costs less than choosing.',
  tooLight:
    'It has few triangles, in a scene with many instanced meshes, so drawing all its instances costs less than choosing. Merge such meshes into fewer.',
  mostInView: 'Most of its instances were in view, so all are drawn for a few frames.',
  ownRules: `It has frustumCulled = false, an intersectsFrustum of its own, or a hook such as onBeforeRender. ${GIVE_BOUNDS}`,
  deformed: `It is skinned or morphed, or is drawn as a wireframe. ${GIVE_BOUNDS}`,
  displaced: `A displacementMap that is not of bytes, or is on an overrideMaterial, may move it by any distance. ${GIVE_BOUNDS}`,
  verticesOnGpu: `Its positions are made on the GPU, or differ for each instance. ${GIVE_BOUNDS}`,
  rowsOnGpu: 'One of its instanced attributes cannot be read, or may be written by the GPU.',
  nodesOnWebGL: "It has a node material on WebGLRenderer, which reads the mesh's own arrays.",
  byIndex:
    'It has a morphTexture, an InstancedBufferGeometry or an indirect draw, or the pass writes velocity. WebGPURenderer looks those up by instanceIndex.',
  neverUploaded: 'In r182, WebGPURenderer does not upload instances that change in every frame. Update three.js.',
  ownList: 'Other code makes its draw list, or it has no instances.',
  unusualList: 'It has perObjectFrustumCulled = false, or is drawn as a wireframe or by an ArrayCamera.',
} as const;

/** Packing a mesh takes some 20 µs, and saves only part of its triangles. With fewer than these, that is unlikely to pay. */
const FEWEST_TRIANGLES = 100_000;
/** Up to this many meshes, that cost is too small to weigh. */
export const CROWD = 64;

/** Whether it pays to pack a mesh in a scene that has more than CROWD. */
export function isHeavy({ geometry: { index, attributes }, count }: InstancedMesh): boolean {
  return count * ((index ?? attributes.position)?.count ?? 0) >= 3 * FEWEST_TRIANGLES;
}

export const hasHooks = (mesh: InstancedMesh): boolean => hasRenderHooks(mesh) || hasShadowHooks(mesh);

export const whyNotRelease = (): string | undefined => (isKnownRelease() ? undefined : newerRelease(REVISION));

const judges = /* @__PURE__ */ new WeakMap<Pass, PassJudge>();

function judgeOf(pass: Pass): PassJudge {
  const judge = judges.get(pass) ?? MaterialJudge.of(pass.renderer).beginPass(pass.root as Scene, pass.camera);
  judges.set(pass, judge);
  return judge;
}

/**
 * Why packing could change the rendered image, if it could.
 * @param isAskedFor Whether the mesh has an `InstanceCuller`. On `WebGLRenderer`, that is the user's word that its shaders
 * keep it within its bounds.
 */
export function whyNotPacked(
  mesh: InstancedMesh,
  { bounds, levels = [] }: InstanceCullerOptions,
  isAskedFor: boolean,
  pass: Pass,
): string | undefined {
  const { renderer, root, viewer } = pass;
  const levelMaterials = levels.flatMap(({ material = [] }) => materialsOf({ material }));
  const materials = [...materialsOf(mesh), ...levelMaterials];
  const override = viewer ? undefined : (root as Scene).overrideMaterial;
  const why =
    whyNotRenderer(mesh, override ? [...materials, override] : materials, pass) ??
    (bounds ? undefined : whyUnbounded(mesh, materials, override)) ??
    (isAskedFor ? undefined : whyNotUnasked(mesh, materials));
  if (why) return why;

  if (isWebGL(renderer) && mesh.castShadow && (renderer as WebGLRenderer).shadowMap.enabled)
    materials.push(...materialsOf({ material: [mesh.customDepthMaterial, mesh.customDistanceMaterial] as Material[] }));
  const isBounded = bounds || (isAskedFor && isWebGL(renderer));
  const needed = Trait.Unnumbered | (isBounded ? 0 : Trait.StockVertices);
  for (const material of materials) {
    for (const doubt of judgeOf(pass).judge(mesh, material).doubts) {
      // A level's own material is compiled only when we draw with it.
      if (doubt.flips & needed && !(doubt === NOT_COMPILED && levelMaterials.includes(material))) return doubt.reason;
    }
  }
  return undefined;
}

function whyNotRenderer(mesh: InstancedMesh, materials: Material[], { renderer }: Pass): string | undefined {
  if (isWebGL(renderer)) return materials.some((each) => 'isNodeMaterial' in each) ? WHOLE.nodesOnWebGL : undefined;
  if (!canReplaceDraws(renderer)) return newerRelease(REVISION);
  if (release() === 182) return WHOLE.neverUploaded;
  if (!hasStandardPipeline(renderer)) return VIEW.pipeline;
  const outputs = (renderer as { getMRT?(): { has(name: string): boolean } | null }).getMRT?.();
  const { geometry, morphTexture } = mesh;
  const isByIndex = outputs?.has('velocity') || morphTexture || 'isInstancedBufferGeometry' in geometry;
  return isByIndex || geometry.indirect ? WHOLE.byIndex : undefined;
}

function whyUnbounded(mesh: InstancedMesh, materials: Material[], override?: Material | null): string | undefined {
  if (materials.some((each) => displacementOf(each) === Infinity) || (override && displacementOf(override) > 0))
    return WHOLE.displaced;
  const { position = {} } = mesh.geometry.attributes;
  return 'isStorageBufferAttribute' in position || 'meshPerAttribute' in position ? WHOLE.verticesOnGpu : undefined;
}

/** What only the user can allow for. */
function whyNotUnasked(mesh: InstancedMesh, materials: Material[]): string | undefined {
  if (hasHooks(mesh)) return WHOLE.ownRules;
  const isDeformed = 'isSkinnedMesh' in mesh || mesh.geometry.morphAttributes.position;
  return isDeformed || materials.some((each) => Reflect.get(each, 'wireframe')) ? WHOLE.deformed : undefined;
}
