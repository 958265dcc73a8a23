import * as THREE from 'three';
import { randomFrom, SIZE } from './painter.page.js';
import { COUNT, paint, type Scenario, type Stage, scatter } from './stage.page.js';

export function addShadows({ scene, mesh }: Stage, light: THREE.DirectionalLight | THREE.PointLight) {
  light.castShadow = true;
  light.shadow.mapSize.set(128, 128);
  const ground = new THREE.Mesh(new THREE.PlaneGeometry(90, 90).rotateX(-Math.PI / 2), new THREE.MeshLambertMaterial());
  ground.position.y = -3;
  ground.receiveShadow = true;
  mesh.castShadow = true;
  scene.add(light, ground);
}

export function lowSun() {
  const sun = new THREE.DirectionalLight('white', 3);
  sun.position.set(20, 12, 5);
  Object.assign(sun.shadow.camera, { left: -12, right: 12, bottom: -9, top: 9 });
  return sun;
}

function values<Values extends THREE.TypedArray>(array: Values, seed: number, most: number) {
  const random = randomFrom(seed);
  return array.map(() => random(0, most)) as Values;
}

const nodeMaterial = (color) =>
  new (Reflect.get(THREE, 'MeshBasicNodeMaterial'))({ colorNode: color(Reflect.get(THREE, 'TSL') ?? THREE) });

/** The mesh's geometry again, so that the picture stays the same whichever level is drawn. */
const sameLevels = () => ({ levels: [12, 6].map((below) => ({ below, geometry: new THREE.BoxGeometry() })) });

const ownAttributes: Scenario = {
  only: 'WebGLRenderer',
  prepare({ mesh }) {
    const packed = new THREE.InstancedInterleavedBuffer(values(new Float32Array(5 * COUNT), 3, 1), 5);
    mesh.geometry
      .setAttribute('red', new THREE.InstancedBufferAttribute(values(new Uint8Array(COUNT), 4, 255), 1, true))
      .setAttribute('green', new THREE.InterleavedBufferAttribute(packed, 2, 3))
      .setAttribute('blue', new THREE.InstancedBufferAttribute(values(new Int32Array(COUNT / 4), 5, 99), 1, false, 4));
    mesh.material = new THREE.ShaderMaterial({
      vertexShader: `in float red; in vec2 green; in int blue; out vec3 tint;
        void main() {
          tint = vec3(red, green.x * green.y, float(blue) / 99.0);
          gl_Position = projectionMatrix * modelViewMatrix * instanceMatrix * vec4(position, 1);
        }`,
      fragmentShader: 'in vec3 tint; void main() { gl_FragColor = vec4(tint, 1); }',
    });
  },
  change({ mesh }, frame) {
    const red = mesh.geometry.getAttribute('red');
    red.array.set(values(red.array, frame + 9, 255));
    red.needsUpdate = true;
    if (frame === 3) mesh.geometry.dispose();
  },
};

/** Each of these must give the same picture with a culler as without. */
export const scenarios: Record<string, Scenario> = {
  'a camera that jumps': {},
  'an orthographic camera': {
    options: sameLevels,
    prepare(stage) {
      stage.camera = new THREE.OrthographicCamera(-8, 12, 8, -8, -3, 15);
    },
  },
  'a camera that is only a matrix': {
    only: 'WebGLRenderer',
    options: sameLevels,
    prepare(stage) {
      stage.camera = Object.assign(new THREE.Camera(), { projectionMatrix: stage.camera.projectionMatrix });
    },
  },
  'several cameras in one frame': {
    prepare(stage) {
      const cameras = [0, 1].map((i) => {
        const camera = new THREE.PerspectiveCamera(50, 0.5, 0.5, 25).rotateY(2 * i);
        return Object.assign(camera, { viewport: new THREE.Vector4((i * SIZE) / 2, 0, SIZE / 2, SIZE) });
      });
      stage.camera = new THREE.ArrayCamera(cameras).add(...cameras);
    },
  },
  'a mesh that moves, under a parent that shears and mirrors it': {
    options: sameLevels,
    still: true,
    prepare({ scene, mesh }) {
      scene.add(new THREE.Group().add(mesh));
      mesh.parent.scale.set(-1.5, 1, 0.7);
    },
    change: ({ mesh }, frame) => mesh.rotateY(0.9).position.set(frame, 0, -frame),
  },
  'setMatrixAt and setColorAt under a still camera': {
    still: true,
    change: ({ mesh }, frame) => (frame % 2 ? scatter : paint)(mesh, 10 + frame),
  },
  'update ranges': {
    still: true,
    change({ mesh }, frame) {
      if (frame === 0) return;
      const firsts = [40 * frame, 300 + 40 * frame];
      scatter(
        mesh,
        20 + frame,
        firsts.flatMap((first) => Array.from({ length: 60 }, (_, i) => first + i)),
      );
      for (const first of firsts) mesh.instanceMatrix.addUpdateRange(16 * first, 16 * 60);
    },
  },
  'update ranges of a translation alone': {
    still: true,
    change({ mesh }, frame) {
      if (frame === 0) return;
      const random = randomFrom(frame);
      for (let id = frame; id < COUNT; id += 9) {
        mesh.instanceMatrix.array.set([random(-30, 30), random(-2, 5), random(-30, 30)], 16 * id + 12);
        mesh.instanceMatrix.addUpdateRange(16 * id + 12, 3);
      }
      mesh.instanceMatrix.needsUpdate = true;
    },
  },
  'positions that are replaced by larger ones': {
    change({ mesh }, frame) {
      if (frame === 0) mesh.geometry.computeBoundingBox();
      if (frame === 2) mesh.geometry.setAttribute('position', new THREE.BoxGeometry(5, 1, 1).getAttribute('position'));
    },
  },
  'arrays that are dropped once they are uploaded': {
    only: 'WebGLRenderer',
    prepare({ mesh }) {
      mesh.computeBoundingSphere();
      for (const attribute of [mesh.instanceMatrix, mesh.instanceColor, mesh.geometry.attributes.position as never]) {
        attribute.onUpload(function () {
          this.array = null;
        });
      }
    },
  },
  'a geometry that is disposed of, and then edited': {
    only: 'WebGLRenderer',
    change({ mesh }, frame) {
      if (frame === 2) mesh.geometry.dispose();
      if (frame === 3) mesh.geometry.scale(2, 1, 1);
    },
  },
  'a material set on every mesh of the scene': {
    change: ({ scene }, frame) =>
      scene.traverse(
        (object) =>
          'isMesh' in object &&
          object.isMesh &&
          Object.assign(object, { material: new THREE.MeshBasicMaterial({ color: 0xffffff - 40 * frame }) }),
      ),
  },
  'a younger transparent mesh in the same places': {
    prepare({ mesh, scene }) {
      Object.assign(mesh.material, { transparent: true, opacity: 0.6 });
      const twin = new THREE.InstancedMesh(
        mesh.geometry,
        new THREE.MeshBasicMaterial({ transparent: true, opacity: 0.6 }),
        COUNT,
      );
      twin.instanceMatrix.copy(mesh.instanceMatrix);
      mesh.computeBoundingSphere();
      scene.add(Object.assign(twin, { count: 60, frustumCulled: false, boundingSphere: mesh.boundingSphere }));
    },
  },
  'a hook that moves instances and sets the count': {
    only: 'WebGLRenderer',
    prepare({ mesh }) {
      let calls = 0;
      mesh.onBeforeRender = () => {
        scatter(mesh, 40 + calls);
        mesh.count = COUNT - 100 * (++calls % 2);
      };
    },
  },
  'a shader that reads gl_InstanceID': {
    only: 'WebGLRenderer',
    leftAloneBy: 'WebGLRenderer',
    options: sameLevels,
    prepare({ mesh }) {
      const tint = '$&\nvColor.r = float(gl_InstanceID % 5) / 4.0;';
      (mesh.material as THREE.Material).onBeforeCompile = (shader) => {
        shader.vertexShader = shader.vertexShader.replace('#include <color_vertex>', tint);
      };
    },
  },
  'nodes that shade by an instanced attribute': {
    only: 'WebGPURenderer',
    options: sameLevels,
    prepare({ mesh }) {
      mesh.geometry.setAttribute(
        'tint',
        new THREE.InstancedBufferAttribute(values(new Float32Array(3 * COUNT), 4, 1), 3),
      );
      mesh.material = nodeMaterial(({ attribute }) => attribute('tint', 'vec3').mul(0.9));
    },
  },
  'nodes that read instanceIndex': {
    only: 'WebGPURenderer',
    leftAloneBy: 'WebGPURenderer',
    prepare({ mesh }) {
      mesh.material = nodeMaterial(({ instanceIndex, vec3 }) => vec3(instanceIndex.toFloat().div(COUNT), 1, 1));
    },
  },
  'a count that changes': {
    change({ mesh }, frame) {
      mesh.count = [300, 600, 401, 299, 600, 450][frame];
      if (frame === 3) scatter(mesh, 7);
    },
  },
  'colours that come later, and matrices and geometry that are replaced': {
    prepare({ mesh }) {
      mesh.instanceColor = null;
      mesh.material = new THREE.MeshNormalMaterial();
    },
    change({ mesh }, frame) {
      if (frame === 1) {
        mesh.material = new THREE.MeshBasicMaterial();
        paint(mesh, 5);
      }
      if (frame === 2) mesh.geometry = new THREE.BoxGeometry(6, 1, 1);
      if (frame === 3) mesh.geometry.translate(0, 0, 5);
      if (frame === 4) {
        mesh.instanceMatrix = new THREE.InstancedBufferAttribute(new Float32Array(16 * COUNT + 17).subarray(1), 16);
        scatter(mesh, 6);
      }
    },
  },
  'instanced attributes of its own': ownAttributes,
  'instanced attributes of its own, at every level': { ...ownAttributes, options: sameLevels },
  'transparent instances, whose order shows': {
    prepare: ({ mesh }) => Object.assign(mesh.material, { transparent: true, opacity: 0.6, depthTest: false }),
  },
  'a material for each group': {
    prepare({ mesh }) {
      mesh.material = [1, 0.8, 0.6, 0.5, 0.4, 0.3].map(
        (red) => new THREE.MeshBasicMaterial({ color: new THREE.Color(red, 1, 1) }),
      );
    },
  },
  'morph targets': {
    leftAloneBy: 'WebGPURenderer',
    prepare({ mesh }) {
      mesh.geometry.morphAttributes.position = [new THREE.BoxGeometry(0, 0, 8).getAttribute('position')];
      mesh.geometry.morphTargetsRelative = true;
      const weights = new THREE.Mesh(mesh.geometry);
      for (let id = 0; id < COUNT; id++) {
        weights.morphTargetInfluences[0] = (id % 7) / 6;
        mesh.setMorphAt(id, weights);
      }
      mesh.morphTexture.needsUpdate = true;
    },
  },
  'a shader that moves vertices, within the bounds given': {
    only: 'WebGLRenderer',
    options: () => ({ bounds: new THREE.Box3(new THREE.Vector3(-0.5, 4.5, -0.5), new THREE.Vector3(0.5, 5.5, 0.5)) }),
    prepare({ mesh }) {
      (mesh.material as THREE.Material).onBeforeCompile = (shader) => {
        shader.vertexShader = shader.vertexShader.replace('#include <begin_vertex>', '$&\ntransformed.y += 5.0;');
      };
    },
  },
  'a displacement map': {
    prepare({ mesh }) {
      const displacementMap = new THREE.DataTexture(new Uint8Array(4).fill(255), 1, 1);
      displacementMap.needsUpdate = true;
      mesh.material = new THREE.MeshNormalMaterial({ displacementMap, displacementScale: 1.5, displacementBias: 0.5 });
    },
  },
  'shadows cast from off screen': { prepare: (stage) => addShadows(stage, lowSun()) },
  'shadows of every level': { options: sameLevels, prepare: (stage) => addShadows(stage, lowSun()) },
  "a point light's six shadows": { prepare: (stage) => addShadows(stage, new THREE.PointLight('white', 300, 25)) },
};
