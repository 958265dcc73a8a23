import { InstanceCuller } from 'cullkit/three';
import * as THREE from 'three';
import { REACH, Sea } from '../../examples/sea/Sea.js';

const [WIDTH, HEIGHT] = [96, 64];

/** The sea with a fragment shader that gives each pixel's place on the water, as the GPU computed it. */
function stage() {
  const renderer = new THREE.WebGLRenderer();
  const sea = new Sea(renderer);
  sea.material.fragmentShader = 'varying vec3 worldPosition; void main() { gl_FragColor = vec4(worldPosition, 2.0); }';
  sea.material.uniforms.swell.value = 1;
  sea.buoys.visible = false;
  const target = new THREE.WebGLRenderTarget(WIDTH, HEIGHT, { type: THREE.FloatType });
  function draw(camera: THREE.Camera) {
    const pixels = new Float32Array(4 * WIDTH * HEIGHT);
    renderer.setRenderTarget(target);
    renderer.render(sea.scene, camera);
    renderer.readRenderTargetPixels(target, 0, 0, WIDTH, HEIGHT, pixels);
    return pixels;
  }
  return { renderer, sea, draw };
}

function cameraAt(eye: THREE.Vector3Like, target: THREE.Vector3Like, fov: number) {
  const camera = new THREE.PerspectiveCamera(fov, WIDTH / HEIGHT, 0.5, 100);
  camera.position.copy(eye);
  camera.lookAt(target.x, target.y, target.z);
  camera.updateMatrixWorld();
  return camera;
}

/** In metres: how far the pointer's answers, and some buoys, are from the water that the GPU drew. */
export function gaps() {
  const { sea, draw } = stage();
  sea.advance(37.5);
  const camera = cameraAt({ x: 12, y: 25, z: 14 }, { x: 0, y: 0, z: 0 }, 50);
  const pixels = draw(camera);
  const raycaster = new THREE.Raycaster();
  const pointer = Array.from({ length: 60 }, (_, i) => {
    const [x, y] = [(37 * i) % WIDTH, (23 * i) % HEIGHT];
    raycaster.setFromCamera(new THREE.Vector2((2 * x + 1) / WIDTH - 1, (2 * y + 1) / HEIGHT - 1), camera);
    return sea.pick(raycaster.ray).distanceTo(new THREE.Vector3().fromArray(pixels, 4 * (y * WIDTH + x)));
  });
  const buoys = [0, 333, 820, 1599].map((id) => {
    const place = new THREE.Vector3().setFromMatrixPosition(sea.buoys.getMatrixAt(id, new THREE.Matrix4()));
    const middle = 4 * ((HEIGHT / 2) * WIDTH + WIDTH / 2);
    return { height: place.y, gap: Math.abs(draw(cameraAt({ ...place, y: 20 }, place, 0.5))[middle + 1] - place.y) };
  });
  return { pointer, buoys };
}

/** Along a path close to the waves: the pixels that culling changes, with the shader's bounds and with none. */
export function culling() {
  const { renderer, sea, draw } = stage();
  const cameras = [0, 1, 2, 3].map((i) => {
    const heading = { x: 30 * Math.cos(1.7 * i), y: 6 + 4 * i, z: 30 * Math.sin(1.7 * i) };
    return cameraAt({ x: 0, y: 1 + i, z: 0 }, heading, 30);
  });
  const culled = cameras.map((camera) => ({ pixels: draw(camera), tiles: sea.culler.counts[0] }));
  sea.culler.dispose();
  const flat = new InstanceCuller(renderer, sea.tiles);
  const unbounded = cameras.map(draw);
  flat.dispose();
  sea.tiles.frustumCulled = false;
  return cameras.map((camera, i) => {
    const all = draw(camera);
    const changed = (pixels: Float32Array) => pixels.filter((value, at) => value !== all[at]).length;
    const heights = all.filter((_, at) => at % 4 === 1 && all[at + 2] === 2);
    const outside = heights.filter((y) => y < REACH.min.y || y > REACH.max.y).length;
    return {
      tiles: culled[i].tiles,
      changed: changed(culled[i].pixels),
      lostWithNoBounds: changed(unbounded[i]),
      outside,
    };
  });
}
