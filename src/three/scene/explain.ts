import { type Camera, type Material, type Object3D, REVISION } from 'three';
import type { CulledPass } from '../../scene/CulledPass.js';
import type { DrawRecord } from '../../scene/DrawRecord.js';
import { type Explanation, explainPass, explainRecord } from '../../scene/explain.js';
import { isKnownRelease } from '../release.js';
import type { Renderer } from '../renderer/pass.js';
import type { CulledScene } from './CulledScene.js';
import { ObjectRecord } from './ObjectRecord.js';
import { RecordReader } from './RecordReader.js';
import { Routes } from './Routes.js';
import { newerRelease, OBJECT, VIEW, WHOLE_WALK } from './reasons.js';

const NOT_RENDERED =
  'The scene has not been rendered since the culler was made. Render it with the renderer that the culler was given.';
const HOOKS_KEEP_WALK =
  'has an onBeforeRender or onAfterRender, so three.js may still sort hidden objects. Only their draws are saved.';

export const unexplained = (reason: string): Explanation => ({
  fate: 'kept',
  reason,
  mayBeHidden: false,
  mayHide: false,
  whyNotHide: reason,
});

export function explainObject(culled: CulledScene, renderer: Renderer, object: Object3D): Explanation {
  const explanation = explainFate(culled, renderer, object);
  const node = culled.mirror.nodeOf(object);
  const why = node && explanation.fate === 'kept' && culled.instances.whyWhole(node);
  return why
    ? { ...explanation, reason: `${explanation.reason} All its instances are left to three.js. ${why}` }
    : explanation;
}

function explainFate(culled: CulledScene, renderer: Renderer, object: Object3D): Explanation {
  const { log, mirror, scene, states } = culled;
  const [pass, node] = [log.main, mirror.nodeOf(object)];
  if (!pass) return unexplained(NOT_RENDERED);
  if (!node) return unexplained(OBJECT.notInScene);
  const record = ObjectRecord.of(node);
  const place = pass.records.indexOf(record);
  if (place >= 0) return explainRecord(pass, record, pass.judgements[place], pass.fates[place]);

  // The pass had no need to read it. Reading may compile a shader, which must not happen in the middle of a render.
  const { view, whyNoOcclusion } = pass;
  const camera = view.camera as Camera;
  if (!culled.isDrawing)
    new RecordReader({ renderer, scene, camera, view, routes: new Routes(camera), own: [] }, states).read(node);
  const wasLeftAlone = whyNoOcclusion === VIEW.pipeline;
  const frusta = view.eyes.map(({ planes }) => planes);
  const isKept = wasLeftAlone || !('geometry' in object) || mirror.index.inFrusta(frusta, []).includes(node);
  return explainRecord(pass, record, record.judgement, isKept ? 'kept' : 'outsideFrustum');
}

export function explainFrame({ log, editsItselfInWalk, mirror, instances }: CulledScene): string {
  const lines = log.passes.flatMap((pass, index) => {
    const hooked = pass.records.find((record) => (record as ObjectRecord).hasHooks);
    const notes = hooked && pass.stats.occluded > 0 ? [`${nameOfRecord(hooked)} ${HOOKS_KEEP_WALK}`] : [];
    return [
      `Pass ${index + 1}: ${titleOf(pass)}`,
      ...[...explainPass(pass, nameOfRecord), ...notes].map((line) => `  ${line}`),
    ];
  });
  if (lines.length === 0) lines.push(NOT_RENDERED);
  const wholeMeshes = new Map<string | undefined, Object3D>();
  for (const node of mirror.instanced) wholeMeshes.set(instances.whyWhole(node), node.object);
  for (const [why, mesh] of wholeMeshes)
    if (why) lines.push(`All instances of ${nameOf(mesh)} are left to three.js. ${why}`);
  if (editsItselfInWalk) lines.push(WHOLE_WALK);
  if (!isKnownRelease()) lines.push(newerRelease(REVISION));
  return lines.join('\n');
}

function titleOf({ view: { kind, camera, overrideMaterial } }: CulledPass): string {
  if (kind === 'shadow') return 'a shadow map';
  const override = overrideMaterial ? `, with the overrideMaterial ${nameOf(overrideMaterial as Material)}` : '';
  return `${nameOf(camera as Camera)}${override}${kind === 'nested' ? ', inside another pass' : ''}`;
}

const nameOf = ({ type, name }: { type: string; name: string }): string => (name ? `${type} "${name}"` : type);

function nameOfRecord(record: DrawRecord): string {
  const { object } = (record as ObjectRecord).node;
  return object.name ? nameOf(object) : `${object.type} with id ${object.id}`;
}
