// Shows what the culler did, and why.
import { compareCulling, type SceneCuller } from 'cullkit/three';
import * as THREE from 'three';
import { element, show } from '../shared/page.js';

const FATES = { kept: 'kept', outsideFrustum: 'outside the frustum', tooSmall: 'too small', occluded: 'occluded' };
/** A pointer that moves further than this many pixels is turning the camera. */
const CLICK_REACH = 4;

/** Compares this view with stock three.js, on this GPU. */
export async function showSaving(culler: SceneCuller, render: () => void): Promise<void> {
  const output = element('#saving');
  output.ariaBusy = 'true';
  show('#saving', 'Measuring…');
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  try {
    const { differingPixels, drawCalls, milliseconds } = await compareCulling(culler, render);
    const [saved, all] = [drawCalls[0] - drawCalls[1], drawCalls[0]].map((count) => count.toLocaleString('en'));
    const gain = milliseconds[0] - milliseconds[1];
    const time = `${gain < 0 ? 'but costs' : 'and'} ${Math.abs(gain).toFixed(1)} ms`;
    const image = differingPixels === 0 ? 'The image is the same.' : `Pixels that differ: ${differingPixels}.`;
    const saving = `Saves ${saved} of ${all} draws ${time} of ${milliseconds[0].toFixed(1)}.`;
    show('#saving', `${saved === '0' ? 'Saves no draw in this view.' : saving} ${image}`);
  } finally {
    output.ariaBusy = 'false';
  }
}

export function showBuffer(culler: SceneCuller | undefined): void {
  const canvas = element<HTMLCanvasElement>('#buffer');
  const image = culler?.readOcclusionImage();
  element('.inspector figure').hidden = !image;
  if (!image) return;
  Object.assign(canvas, { width: image.width, height: image.height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
}

function describe(culler: SceneCuller, object: THREE.Object3D): string {
  const { fate, reason, whyNotHide } = culler.explain(object);
  const hiding = whyNotHide ? `It hides nothing. ${whyNotHide}` : 'It may hide what is behind it.';
  return `${object.name || object.type} is ${FATES[fate]}. ${reason}\n${hiding}`;
}

export function showExplanation(culler: SceneCuller | undefined, picked: THREE.Object3D | undefined): void {
  const hint = 'Click an object to see why it is drawn. Click the same spot again for the object behind it.';
  show('#picked', culler ? (picked ? describe(culler, picked) : hint) : 'The culler is off.');
  const details = element<HTMLDetailsElement>('.inspector details');
  details.hidden = !culler;
  // Where nothing is hidden, the reason is what the visitor needs to read.
  if (culler?.stats.occluded === 0 && culler.stats.occluders === 0) details.open = true;
  if (culler) show('#frame', culler.explain());
}

/** Reports the object that is clicked. Each further click on it reports the next one behind, which may be occluded. */
export function onPick(
  canvas: HTMLCanvasElement,
  camera: THREE.Camera,
  sceneNow: () => THREE.Scene,
  report: (object: THREE.Object3D | undefined) => void,
): void {
  const [raycaster, pressed] = [new THREE.Raycaster(), new THREE.Vector2()];
  let last: THREE.Object3D | undefined;
  canvas.addEventListener('pointerdown', ({ clientX, clientY }) => pressed.set(clientX, clientY));
  canvas.addEventListener('click', ({ clientX, clientY }) => {
    if (Math.hypot(clientX - pressed.x, clientY - pressed.y) > CLICK_REACH) return;
    raycaster.setFromCamera(new THREE.Vector2((2 * clientX) / innerWidth - 1, 1 - (2 * clientY) / innerHeight), camera);
    const hits = [...new Set(raycaster.intersectObject(sceneNow()).map(({ object }) => object))];
    last = hits[(last ? hits.indexOf(last) + 1 : 0) % hits.length];
    report(last);
  });
}
