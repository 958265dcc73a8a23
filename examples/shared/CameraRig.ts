import { MathUtils, PerspectiveCamera, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { eyeOf, type View } from './camera.js';
import { createButton, element } from './page.js';

const UP = new Vector3(0, 1, 0);
/** The target stays at least this share of its first distance ahead. Each step of a scroll is a share of that. */
const NEAREST = 0.2;

/** The camera of every example. A mouse or fingers turn it, move it and take it anywhere. */
export class CameraRig {
  readonly camera = new PerspectiveCamera();
  readonly controls = Object.assign(new OrbitControls(this.camera), { zoomToCursor: true, zoomSpeed: 2 });
  private surface: HTMLElement | null = null;

  constructor(
    surface: HTMLElement,
    private home: View,
  ) {
    this.controls.addEventListener('change', () => this.keepTargetAhead());
    this.steerOn(surface);
    this.reset();
  }

  /** For pages that draw without three.js. */
  get view(): View {
    const { controls, home } = this;
    const distance = controls.getDistance();
    return {
      target: controls.target.toArray(),
      yaw: controls.getAzimuthalAngle(),
      pitch: Math.PI / 2 - controls.getPolarAngle(),
      distance,
      fovY: home.fovY,
      // The planes follow the zoom, so that neither a close look nor a distant one cuts the scene off.
      znear: home.znear * (distance / home.distance),
      zfar: home.zfar + 2 * Math.max(distance - home.distance, 0),
    };
  }

  /** For pages that draw with three.js. */
  cameraFor({ width, height }: HTMLCanvasElement): PerspectiveCamera {
    const { fovY, znear: near, zfar: far } = this.view;
    Object.assign(this.camera, { fov: MathUtils.radToDeg(fovY), aspect: width / height, near, far });
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
    return this.camera;
  }

  /** Takes its input from this element, or from none. */
  steerOn(surface: HTMLElement | null): void {
    if (surface === this.surface) return;
    if (this.surface) this.controls.disconnect();
    if (surface) this.controls.connect(surface);
    this.surface = surface;
    // Another rig that lets go of an element gives its gestures back to the browser.
    for (const used of [surface, this.controls.domElement]) used?.style.setProperty('touch-action', 'none');
  }

  /** Goes to a view, which is also where `reset` returns to. */
  startAt(home: View): void {
    this.home = home;
    this.reset();
  }

  reset(): void {
    this.controls.target.fromArray(Array.from(this.home.target));
    this.camera.position.fromArray(Array.from(eyeOf(this.home)));
    this.controls.update();
  }

  /** Circles the target by so many radians. */
  turn(angle: number): void {
    const { target } = this.controls;
    this.camera.position.sub(target).applyAxisAngle(UP, angle).add(target);
    this.controls.update();
  }

  moveBy(step: Vector3): void {
    this.camera.position.add(step);
    this.controls.target.add(step);
    this.controls.update();
  }

  /** An orbit slows to a halt as it nears its target. Pushing the target on lets the camera fly past it. */
  private keepTargetAhead(): void {
    const { position } = this.camera;
    const nearest = NEAREST * this.home.distance;
    if (this.controls.getDistance() < nearest) this.controls.target.sub(position).setLength(nearest).add(position);
  }
}

/** Redraws when a rig moves, and fills `.rig` with a reset button and the gestures of this device. */
export function addRigHelp(rigs: CameraRig[], redraw: () => void): void {
  const canPan = rigs[0].controls.enablePan;
  const gestures = matchMedia('(pointer: coarse)').matches
    ? `Drag to turn, ${canPan ? 'drag with two fingers to move, ' : ''}and pinch to go nearer.`
    : `Drag to turn, ${canPan ? 'right-drag to move, ' : ''}and scroll to go nearer.`;
  const reset = createButton('Reset the view', () => {
    for (const rig of rigs) rig.reset();
    redraw();
  });
  element('.rig').append(Object.assign(document.createElement('p'), { textContent: gestures }), reset);
  for (const { controls } of rigs) controls.addEventListener('change', redraw);
}
