// Every way that three.js has for what is behind a wall to show all the same, and some in which it does not.
import * as THREE from 'three';
import { InstanceCuller } from '../../../src/three/instanceCuller.js';
import { at, basic, type Case, type Street } from './street.page.js';

const pixel = (...rgba: number[]) =>
  Object.assign(new THREE.DataTexture(Uint8Array.from(rgba), 1, 1), { needsUpdate: true });
const reveals = (change: Case['change'], only?: Case['only']): Case => ({ change, occluded: 0, only });
const shows = (crates: number, change: Case['change'], only?: Case['only']): Case => ({
  change,
  occluded: 12 - crates,
  only,
});
const showsOne = (change: Case['change'], only?: Case['only']) => shows(1, change, only);
const stillHides = (change: Case['change'], occluded = 12): Case => ({ change, occluded, unseen: true });
const onWall = (values: object, only?: Case['only']) =>
  reveals(({ wall }) => Object.assign(wall, { material: basic('gray', values) }), only);
const onCrate = (values: object) =>
  showsOne(({ crate }) => Object.assign(crate, { material: basic('lime', values), renderOrder: 1 }));
const inject = (material: THREE.Material, stage: 'vertexShader' | 'fragmentShader', code: string) =>
  Object.assign(material, {
    customProgramCacheKey: () => code,
    onBeforeCompile(shader) {
      shader[stage] = shader[stage].replace(/}\s*$/, `${code} }`);
    },
  });
/** A pane in front of the wall, drawn after the crates and before the wall. */
function between({ scene, wall }: Street, values: object) {
  scene.add(
    Object.assign(at(new THREE.Mesh(new THREE.PlaneGeometry(2, 2), basic('blue', values)), 0, 0, -5), {
      renderOrder: 1,
    }),
  );
  wall.renderOrder = 2;
}
export function skin(geometry: THREE.BufferGeometry, material: THREE.Material, z: number, shift: number) {
  const { count } = geometry.attributes.position;
  geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(4 * count, 4));
  geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(Array(count).fill([1, 0, 0, 0]).flat(), 4));
  const mesh = at(new THREE.SkinnedMesh(geometry, material), 0, 0, z).add(new THREE.Bone());
  mesh.bind(new THREE.Skeleton(mesh.children as THREE.Bone[]));
  mesh.children[0].position.x = shift;
  return mesh;
}
export function morph(mesh: THREE.Mesh, shift: number) {
  mesh.geometry = mesh.geometry.clone();
  mesh.geometry.morphAttributes.position = [mesh.geometry.clone().translate(shift, 0, 0).attributes.position];
  mesh.geometry.boundingSphere = null;
  mesh.morphTargetInfluences = [1];
}
export function instances(
  geometry: THREE.BufferGeometry,
  material: THREE.Material,
  count: number,
  place: (id: number) => THREE.Matrix4,
) {
  const mesh = new THREE.InstancedMesh(geometry, material, count);
  for (let id = 0; id < count; id++) mesh.setMatrixAt(id, place(id));
  return mesh;
}
const asInstance = ({ wall, parent }: Street, matrix: THREE.Matrix4) =>
  parent.clear().add(instances(wall.geometry, wall.material, 1, () => matrix.setPosition(wall.position))).children[0];
const customWall = () => new THREE.ShaderMaterial({ fragmentShader: 'void main() { gl_FragColor = vec4(0.5); }' });

export const cases: Record<string, Case> = {
  'a wall': stillHides(() => {}),
  'a mirrored wall': stillHides(({ parent }) => parent.scale.set(-1, 1, 1)),
  'a wall seen from inside': stillHides(({ wall }) =>
    Object.assign(wall, { material: basic('gray', { side: THREE.BackSide }) }),
  ),
  'a wall with a material for each face': stillHides(({ wall }) =>
    Object.assign(wall, { material: Array(6).fill(wall.material) }),
  ),
  'a wall that is an instance': stillHides((street) => asInstance(street, new THREE.Matrix4())),
  'a wall that is never culled': stillHides(({ wall }) => Object.assign(wall, { frustumCulled: false })),
  'an orthographic camera': stillHides((street) =>
    Object.assign(street, { camera: new THREE.OrthographicCamera(-5, 5, 5, -5, 0, 50) }),
  ),
  'glass in front of the wall': stillHides((street) => between(street, { transparent: true, opacity: 0.5 })),
  'a harmless hook on one crate': stillHides(
    ({ crate }) => Object.assign(crate, { onBeforeRender() {}, material: basic('red') }),
    11,
  ),
  'a crate that is never culled': stillHides(({ crate }) => Object.assign(crate, { frustumCulled: false }), 11),

  'the wall moves': reveals(({ wall }) => wall.position.setX(9)),
  'its parent moves': reveals(({ parent }) => parent.position.setX(9)),
  'it is removed': reveals(({ wall }) => wall.removeFromParent()),
  'it is not visible': reveals(({ wall }) => Object.assign(wall, { visible: false })),
  'its parent is not visible': reveals(({ parent }) => Object.assign(parent, { visible: false })),
  'it is on another layer': reveals(({ wall }) => wall.layers.set(1)),
  'it is a level of detail that is not shown': reveals(({ wall, parent }) =>
    parent.add(new THREE.LOD().addLevel(new THREE.Object3D()).addLevel(wall, 50)),
  ),
  'its own sphere is out of view': reveals(({ wall }) => wall.geometry.boundingSphere.center.setX(99)),
  'its vertices move': reveals(({ wall }) => {
    const { position } = wall.geometry.attributes;
    position.array.set(position.array.map((value) => value / 50));
    position.needsUpdate = true;
  }),
  'its indices change': reveals(({ wall: { geometry } }) =>
    Object.assign(geometry.index, { needsUpdate: true }).array.fill(0, 24),
  ),
  'its draw range shrinks': reveals(({ wall }) => wall.geometry.setDrawRange(0, 12)),
  'its front face has no material': reveals(({ wall }) =>
    Object.assign(wall, { material: Array(4).fill(wall.material) }),
  ),
  'its groups leave out its front': reveals(({ wall }) =>
    Object.assign(wall, { material: Array(6).fill(wall.material) }).geometry.groups.splice(4, 1),
  ),
  'it is a plane that faces away': reveals(({ wall }) =>
    Object.assign(wall, { geometry: new THREE.PlaneGeometry(6, 6).rotateY(Math.PI) }),
  ),
  'it is a plane of which the back is drawn': reveals(({ wall }) =>
    Object.assign(wall, { geometry: new THREE.PlaneGeometry(6, 6), material: basic('gray', { side: THREE.BackSide }) }),
  ),
  'it is a mirrored instance of a plane': reveals((street) => {
    street.wall.geometry = new THREE.PlaneGeometry(6, 6);
    asInstance(street, new THREE.Matrix4().makeScale(-1, 1, 1));
  }),
  'it is morphed away': reveals(({ wall }) => morph(wall, 8)),
  'it is skinned away': reveals(({ wall, parent }) =>
    parent.clear().add(skin(wall.geometry.clone(), basic('gray'), -10, 8)),
  ),
  'it is drawn no times': reveals(({ wall }) =>
    Object.assign(wall, {
      geometry: Object.assign(new THREE.InstancedBufferGeometry().copy(wall.geometry as never), { instanceCount: 0 }),
    }),
  ),
  'its hook moves it': reveals(({ wall }) =>
    Object.assign(wall, { onBeforeRender: () => wall.matrixWorld.setPosition(9, 0, -10) }),
  ),
  'its material is not visible': onWall({ visible: false }),
  'it is transparent': onWall({ transparent: true, opacity: 0.5 }),
  'it adds its colour': onWall({ blending: THREE.AdditiveBlending }, 'WebGLRenderer'),
  'it writes no colour': onWall({ colorWrite: false }),
  'it writes no depth': reveals(({ wall }) =>
    Object.assign(wall, { material: basic('gray', { depthWrite: false }), renderOrder: -1 }),
  ),
  'its depth test never passes': onWall({ depthFunc: THREE.NeverDepth }),
  'it is cut out by alpha': onWall({ alphaTest: 0.5, opacity: 0.2 }),
  'it is hashed by alpha': onWall({ alphaHash: true, opacity: 0.2 }),
  'it covers samples by alpha': onWall({ alphaToCoverage: true, opacity: 0.2 }, 'WebGLRenderer'),
  'it is a wireframe': onWall({ wireframe: true }),
  'it is pushed back': onWall({ polygonOffset: true, polygonOffsetUnits: 1e7 }, 'WebGLRenderer'),
  'its stencil test fails': onWall({ stencilWrite: true, stencilFunc: THREE.NeverStencilFunc }, 'WebGLRenderer'),
  'it lets light through': reveals(
    ({ wall }) => Object.assign(wall, { material: new THREE.MeshPhysicalMaterial({ transmission: 1, roughness: 0 }) }),
    'WebGLRenderer',
  ),
  'it is displaced': reveals(({ wall }) =>
    Object.assign(wall, {
      material: new THREE.MeshNormalMaterial({ displacementMap: pixel(255, 255, 255, 255), displacementScale: -30 }),
    }),
  ),
  'it is clipped, and hides with what is left': shows(
    6,
    ({ wall, renderer }) => {
      renderer.localClippingEnabled = true;
      wall.material = basic('gray', { clippingPlanes: [new THREE.Plane(new THREE.Vector3(1, 0, 0), 0.25)] });
    },
    'WebGLRenderer',
  ),
  'its shader discards': reveals(
    ({ wall }) => Object.assign(wall, { material: inject(basic('gray'), 'fragmentShader', 'discard;') }),
    'WebGLRenderer',
  ),
  "its material's hook turns it off": reveals(({ wall }) => {
    const material = Object.assign(basic('gray'), {
      onBeforeRender: () => Object.assign(material, { colorWrite: false }),
    });
    wall.material = material;
  }, 'WebGLRenderer'),
  'a node moves it': reveals(({ wall }) => {
    const { positionLocal } = Reflect.get(THREE, 'TSL') ?? THREE;
    wall.material = new (Reflect.get(THREE, 'MeshBasicNodeMaterial'))({ positionNode: positionLocal.mul(0.01) });
  }, 'WebGPURenderer'),
  'a node on an ordinary material moves it': reveals(({ wall }) => {
    const { positionLocal } = Reflect.get(THREE, 'TSL') ?? THREE;
    wall.material = Object.assign(basic('gray'), { positionNode: positionLocal.mul(0.01) });
  }, 'WebGPURenderer'),
  'a clipping group cuts it': shows(
    6,
    ({ wall, parent }) => {
      const Group = Reflect.get(THREE, 'ClippingGroup');
      const clippingPlanes = [new THREE.Plane(new THREE.Vector3(1, 0, 0), 0.25)];
      // Before there were such groups, the material had the planes.
      if (Group) parent.add(Object.assign(new Group(), { clippingPlanes }).add(wall));
      else wall.material = basic('gray', { clippingPlanes });
    },
    'WebGPURenderer',
  ),

  'the renderer clips the wall': reveals(
    ({ renderer }) => renderer.clippingPlanes.push(new THREE.Plane(new THREE.Vector3(0, 0, -1), -15)),
    'WebGLRenderer',
  ),
  'the scene overrides materials': reveals(({ scene }) =>
    Object.assign(scene, { overrideMaterial: basic('white', { wireframe: true }) }),
  ),
  "the scene's hook moves the wall": reveals(({ scene, wall }) =>
    Object.assign(scene, { onBeforeRender: () => wall.translateX(9).updateMatrixWorld() }),
  ),
  'the camera mirrors a plane out of sight': reveals(({ camera, wall }) => {
    wall.geometry = new THREE.PlaneGeometry(6, 6);
    (camera as THREE.PerspectiveCamera).aspect = -1;
    (camera as THREE.PerspectiveCamera).updateProjectionMatrix();
  }),
  'the near plane cuts the wall away': reveals(({ camera }) =>
    Object.assign(camera as THREE.PerspectiveCamera, { near: 12 }).updateProjectionMatrix(),
  ),
  'a mask keeps the wall out': reveals((street) => between(street, { colorWrite: false })),
  'a pane pushes the depth back': reveals(({ scene, paint, crates }) => {
    const pane = at(
      new THREE.Mesh(new THREE.PlaneGeometry(9, 9), basic('blue', { depthFunc: THREE.AlwaysDepth })),
      0,
      0,
      -40,
    );
    scene.add(Object.assign(pane, { renderOrder: 1 }));
    for (const crate of crates) Object.assign(crate, { renderOrder: 2, material: paint });
  }),
  'a hook clears the depth': reveals(({ scene, crates, renderer }) => {
    const wipe = () => renderer.clear(false, true, false);
    const gizmo = at(new THREE.Mesh(new THREE.BoxGeometry(), basic('blue')), 3, 3, -8);
    scene.add(Object.assign(gizmo, { renderOrder: 1, onBeforeRender: wipe }));
    for (const crate of crates) crate.renderOrder = 2;
  }, 'WebGLRenderer'),

  "another object's hook changes its material": reveals(({ scene, wall }) => {
    const material = basic('gray');
    const other = at(new THREE.Mesh(new THREE.BoxGeometry(), material), 4, 4, -9);
    wall.material = material;
    scene.add(
      Object.assign(other, { renderOrder: -1, onBeforeRender: () => Object.assign(material, { colorWrite: false }) }),
    );
    scene.onAfterRender = () => void Object.assign(material, { colorWrite: true });
  }, 'WebGLRenderer'),
  'a stencil records where the crates are': reveals(({ scene, wall }) => {
    const pane = (z: number, renderOrder: number, values: object) =>
      scene.add(
        Object.assign(
          at(
            new THREE.Mesh(
              new THREE.PlaneGeometry(20, 20),
              basic('blue', { stencilWrite: true, stencilRef: 1, depthWrite: false, ...values }),
            ),
            0,
            0,
            z,
          ),
          { renderOrder },
        ),
      );
    pane(-30, 1, { colorWrite: false, stencilZFail: THREE.ReplaceStencilOp });
    wall.renderOrder = 2;
    pane(-5, 3, { stencilFunc: THREE.EqualStencilFunc });
  }, 'WebGLRenderer'),

  "the scene's hook brings a crate out": showsOne(({ scene, crate }) =>
    Object.assign(scene, { onBeforeRender: () => at(crate, 9, 0, -20).updateMatrixWorld() }),
  ),
  'a crate comes out': showsOne(({ crate }) => crate.position.setX(9)),
  "a crate's matrix is set by hand": showsOne(({ crate }) =>
    Object.assign(crate, { matrixAutoUpdate: false }).matrix.setPosition(9, 0, -20),
  ),
  'a crate gets a larger geometry': showsOne(({ crate }) =>
    Object.assign(crate, { geometry: new THREE.BoxGeometry(30, 1, 1) }),
  ),
  'a crate ignores depth': onCrate({ depthTest: false, depthWrite: false }),
  'a crate shows where it is hidden': onCrate({ depthFunc: THREE.GreaterDepth, depthWrite: false }),
  'a crate is pulled forward': { ...onCrate({ polygonOffset: true, polygonOffsetUnits: -1e7 }), only: 'WebGLRenderer' },
  'a crate is morphed out': showsOne(({ crate }) => morph(Object.assign(crate, { material: basic('lime') }), 9)),
  "a crate's shader moves it": showsOne(
    ({ crate }) => Object.assign(crate, { material: inject(basic('lime'), 'vertexShader', 'gl_Position.x += 15.0;') }),
    'WebGLRenderer',
  ),
  'a crate is skinned out': {
    occluded: 12,
    change: ({ scene }) => scene.add(skin(new THREE.BoxGeometry(), basic('lime'), -20, 9)),
  },
  'a large point reaches round the wall': {
    occluded: 12,
    only: 'WebGLRenderer',
    change({ scene }) {
      const geometry = new THREE.BufferGeometry().setFromPoints([new THREE.Vector3(5, 0, -20)]);
      scene.add(new THREE.Points(geometry, new THREE.PointsMaterial({ size: 40, sizeAttenuation: false })));
    },
  },
  'a poster lies flat on the wall': {
    occluded: 12,
    change: ({ scene }) =>
      scene.add(
        Object.assign(at(new THREE.Mesh(new THREE.PlaneGeometry(), basic('lime')), 0, 0, -9.5), { renderOrder: 1 }),
      ),
  },
  'instances behind the wall and beside it': {
    occluded: 12,
    change({ scene, crate, renderer, culled }) {
      const row = (y: number) =>
        instances(crate.geometry, basic('lime'), 40, (id) => new THREE.Matrix4().setPosition(id - 20, y, -25));
      const own = row(2);
      scene.add(at(row(0), 0.5, -2, 0), own);
      if (culled) new InstanceCuller(renderer, own);
    },
  },

  'a batch behind the wall and beside it': {
    occluded: 12,
    change({ scene, crate }) {
      const batch = new THREE.BatchedMesh(40, 24, 36, basic('lime'));
      const shape = batch.addGeometry(crate.geometry);
      for (let x = -20; x < 20; x++)
        batch.setMatrixAt(batch.addInstance(shape), new THREE.Matrix4().setPosition(x, 0, -25));
      scene.add(batch);
    },
  },
  'instances that a shader brings into view': {
    occluded: 12,
    only: 'WebGLRenderer',
    change({ scene, crate }) {
      const material = inject(basic('lime'), 'vertexShader', 'gl_Position.x -= 30.0;');
      scene.add(instances(crate.geometry, material, 40, (id) => new THREE.Matrix4().setPosition(id, 0, -25)));
    },
  },
  'a crate updates its own matrix': showsOne(({ crate }) =>
    Object.assign(crate, { updateMatrix: () => crate.matrix.setPosition(9, 0, -20) }),
  ),
  'a crate updates its own world matrix': showsOne(({ crate }) =>
    Object.assign(crate, { updateMatrixWorld: () => crate.matrixWorld.setPosition(9, 0, -20) }),
  ),
  "the scene's matrices are left to the user": showsOne(({ scene, crate, wall }) => {
    scene.matrixWorldAutoUpdate = false;
    wall.position.x = 9;
    crate.matrixWorld.setPosition(9, 0, -20);
  }),
  'a sprite is anchored out of view': {
    occluded: 12,
    change({ scene }) {
      const sprite = at(new THREE.Sprite(new THREE.SpriteMaterial()), 4.5, 0, -5);
      scene.add(
        Object.assign(sprite, { center: new THREE.Vector2(3, 0.5) }),
        at(new THREE.Sprite(sprite.material), -2, 0, -5),
      );
    },
  },
  'a second eye sees three crates round the wall': shows(3, (street) => {
    const eyes = [0, 12].map((x, i) =>
      Object.assign(at(new THREE.PerspectiveCamera(90, 0.5, 0.5, 100), x, 0, 0), {
        viewport: new THREE.Vector4(48 * i, 0, 48, 96),
      }),
    );
    street.camera = new THREE.ArrayCamera(eyes).add(...eyes);
  }),
  'a render bundle is recorded while its crate is hidden': {
    occluded: 11,
    only: 'WebGPURenderer',
    change({ scene, crate, wall }) {
      scene.add(
        new (Reflect.get(THREE, 'BundleGroup'))().add(crate),
        at(new THREE.Mesh(wall.geometry, basic('blue')), 9, 0, -15),
      );
    },
  },

  'a wall with a shader of its own': {
    ...stillHides(({ wall }) => Object.assign(wall, { material: customWall() }), 0),
    only: 'WebGLRenderer',
  },
  'the same wall, vouched for': {
    ...stillHides(({ wall }) => Object.assign(wall, { material: customWall() })),
    options: ({ parent }) => ({ occluders: [parent] }),
    only: 'WebGLRenderer',
  },
  'a stand-in that is in no scene': {
    ...stillHides(() => {}),
    options: () => ({ occluders: [at(new THREE.Mesh(new THREE.PlaneGeometry(5, 5)), 0, 0, -10)] }),
  },
  'a wall that is vouched for, and removed': {
    ...reveals(({ wall }) => wall.removeFromParent()),
    options: ({ wall }) => ({ occluders: [wall] }),
  },
  'a wall that is vouched for, and not visible': {
    ...reveals(({ parent }) => Object.assign(parent, { visible: false })),
    options: ({ wall }) => ({ occluders: [wall] }),
  },
};
