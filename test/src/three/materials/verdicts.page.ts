// Materials as users make them, and the traits that each must lose.
import * as THREE from 'three';
import { Trait } from '../../../../src/scene/Trait.js';
import { MaterialJudge } from '../../../../src/three/materials/MaterialJudge.js';
import { createPainter, type Kind, type Painter } from '../painter.page.js';

/** Those of `three/webgpu` are read by name, as this file is also built with `three`. */
const fromThree = (name: string) => Reflect.get(THREE, name);
const tsl = () => fromThree('TSL') ?? THREE;

export interface Subject {
  mesh: THREE.Mesh<THREE.BufferGeometry, THREE.MeshStandardMaterial & Record<string, unknown>>;
  scene: THREE.Scene;
  camera: THREE.Camera;
  renderer: THREE.WebGLRenderer;
  /** Sets a property until the case ends. */
  swap(object: object, key: string, value: unknown): void;
}

export interface MaterialCase {
  shape?: keyof typeof shapes;
  /** Runs before the first frame, or after it if `isLater`. */
  change(subject: Subject): unknown;
  isLater?: boolean;
  loses: string;
  only?: 'WebGLRenderer' | 'WebGPURenderer';
  /** The first release that has it. */
  since?: number;
  /** Set where the shader must be seen before anything is allowed. */
  waits?: boolean;
}

const box = () => new THREE.BoxGeometry();
const shapes = {
  mesh: (material) => new THREE.Mesh(box(), material),
  instances: (material) => new THREE.InstancedMesh(box(), material, 3),
  'many coloured instances'(material) {
    const mesh = new THREE.InstancedMesh(box(), material, 5000);
    mesh.setColorAt(0, new THREE.Color());
    return Object.assign(mesh, { count: 2 });
  },
  batch(material) {
    const mesh = new THREE.BatchedMesh(2, 100, 100, material);
    mesh.setColorAt(mesh.addInstance(mesh.addGeometry(box())), new THREE.Color());
    return mesh;
  },
  'skinned and morphed'(material) {
    const geometry = box();
    geometry.setAttribute('skinIndex', new THREE.Uint16BufferAttribute(new Uint16Array(96), 4));
    geometry.setAttribute('skinWeight', new THREE.Float32BufferAttribute(new Float32Array(96).fill(0.25), 4));
    geometry.morphAttributes.position = [geometry.attributes.position.clone()];
    const [mesh, bone] = [new THREE.SkinnedMesh(geometry, material), new THREE.Bone()];
    mesh.add(bone).bind(new THREE.Skeleton([bone]));
    return mesh;
  },
  line: () => new THREE.Line(box(), new THREE.LineBasicMaterial()),
  points: () => new THREE.Points(box(), new THREE.PointsMaterial()),
  sprite: () => new THREE.Sprite(new THREE.SpriteMaterial({ transparent: false })),
};

const MOVES = 'InPlace Hideable Opaque';
const patch = (stage: string, chunk: string, code: string) => (shader) => {
  shader[stage] = shader[stage].replace(`#include <${chunk}>`, `$&\n${code}`);
};
const tint = patch('fragmentShader', 'color_fragment', 'diffuseColor.r = 0.5;');
const cut = patch('fragmentShader', 'color_fragment', 'if (gl_FragCoord.x < 48.0) discard;');
const bend = patch('vertexShader', 'begin_vertex', 'transformed.y += 2.0;');
const patched = (material: THREE.Material, onBeforeCompile) =>
  Object.assign(material, {
    onBeforeCompile,
    customProgramCacheKey: () => THREE.MathUtils.generateUUID(),
    needsUpdate: true,
  });

const inGlsl = (loses: string, change: MaterialCase['change'], more = {}): MaterialCase => ({
  only: 'WebGLRenderer',
  loses,
  change,
  ...more,
});
const inNodes = (loses: string, nodes: (t, subject: Subject) => object, more = {}): MaterialCase => ({
  only: 'WebGPURenderer',
  loses,
  waits: true,
  change(subject) {
    subject.mesh.material = Object.assign(new (fromThree('MeshStandardNodeMaterial'))(), nodes(tsl(), subject));
  },
  ...more,
});
const withEffect = (t, effect: () => void) =>
  t.Fn(() => {
    effect();
    return t.vec3(1);
  })();
const setting = (loses: string, values: object): MaterialCase => ({
  loses,
  change: ({ mesh }) => Object.assign(mesh.material, values, { needsUpdate: true }),
  isLater: true,
});

export const materialCases: Record<string, MaterialCase> = {
  ...Object.fromEntries(Object.keys(shapes).map((shape) => [`stock: ${shape}`, { shape, change() {}, loses: '' }])),
  'an alpha test': setting('Opaque', { alphaTest: 0.5 }),
  glass: setting('Opaque', { transparent: true, side: THREE.DoubleSide }),
  'no depth test': setting('Hideable Opaque', { depthTest: false, depthWrite: false }),
  'depth that is pushed back': setting('Hideable Opaque Revealing', { depthFunc: THREE.AlwaysDepth }),
  'a depth mask': setting('Opaque Masks', { colorWrite: false }),
  'an override of normals': {
    loses: '',
    change: ({ scene }) => Object.assign(scene, { overrideMaterial: new THREE.MeshNormalMaterial() }),
  },
  'an override that writes only depth': {
    loses: '',
    change: ({ scene }) =>
      Object.assign(scene, { overrideMaterial: new THREE.MeshBasicMaterial({ colorWrite: false }) }),
  },

  'a tint': inGlsl('', ({ mesh }) => patched(mesh.material, tint)),
  'a discard that comes later': inGlsl('Opaque', ({ mesh }) => patched(mesh.material, cut), { isLater: true }),
  'a bend after dispose': inGlsl(
    MOVES,
    ({ mesh }) =>
      Object.assign(mesh.material, { onBeforeCompile: bend, customProgramCacheKey: () => 'disposed' }).dispose(),
    { isLater: true },
  ),
  'a bend that only fog turns on': inGlsl(MOVES, ({ mesh, scene }) => {
    patched(mesh.material, patch('vertexShader', 'begin_vertex', '#ifdef USE_FOG\ntransformed.y += 2.0;\n#endif'));
    scene.fog = new THREE.Fog(0);
  }),
  'a bend of the prototype': inGlsl(MOVES, ({ mesh, swap }) => {
    swap(THREE.Material.prototype, 'onBeforeCompile', bend);
    mesh.material.defines.PROTOTYPE = '';
  }),
  'an edited ShaderChunk': inGlsl(MOVES, ({ mesh, swap }) => {
    swap(fromThree('ShaderChunk'), 'begin_vertex', 'vec3 transformed = position * 2.0;');
    mesh.material.defines.CHUNK = '';
  }),
  ...Object.fromEntries(
    (['mesh', 'instances'] as const).map((shape) => [
      `a shared material that bends only instances: ${shape}`,
      inGlsl(
        shape === 'mesh' ? '' : MOVES,
        ({ mesh, scene }) => {
          patched(mesh.material, (shader) => shader.instancing && bend(shader)).customProgramCacheKey = () => 'shared';
          scene.add(shapes[shape === 'mesh' ? 'instances' : 'mesh'](mesh.material));
        },
        { shape },
      ),
    ]),
  ),
  'an override that bends': inGlsl(
    MOVES,
    ({ scene }) => Object.assign(scene, { overrideMaterial: patched(new THREE.MeshNormalMaterial(), bend) }),
    { isLater: true },
  ),
  'a projection of its own': inGlsl(MOVES, ({ mesh }) =>
    patched(mesh.material, ({ uniforms }) =>
      Object.assign(uniforms, { projectionMatrix: { value: new THREE.Matrix4() } }),
    ),
  ),
  'a ShaderMaterial on instances': inGlsl(
    MOVES,
    ({ mesh }) => Object.assign(mesh, { material: new THREE.ShaderMaterial() }),
    { shape: 'instances' },
  ),
  'an onBeforeRender on the prototype': inGlsl(
    `${MOVES} Hooked`,
    ({ swap }) => swap(THREE.Material.prototype, 'onBeforeRender', () => {}),
    { shape: 'instances' },
  ),

  'a node of one colour': inNodes('', (t) => ({ colorNode: t.color('red') }), { waits: false }),
  ...Object.fromEntries(
    (['mesh', 'instances', 'many coloured instances', 'batch', 'skinned and morphed'] as const).map((shape) => [
      `an Fn of positionWorld: ${shape}`,
      inNodes('', (t) => ({ colorNode: t.Fn(() => t.positionWorld.fract())() }), { shape }),
    ]),
  ),
  'an Fn, with logarithmic depth': inNodes('', (t, { renderer, swap }) => {
    swap(renderer, 'logarithmicDepthBuffer', true);
    return { colorNode: t.Fn(() => t.vec3(0.1))() };
  }),
  'an Fn, with highPrecision': inNodes(
    '',
    (t, { renderer, swap }) => {
      swap(renderer, 'highPrecision', true);
      return { colorNode: t.Fn(() => t.vec3(0.2))() };
    },
    { since: 176 },
  ),
  'an Fn, for two eyes': inNodes(
    '',
    (t, subject) => {
      const eyes = [0, 64].map((x) =>
        Object.assign(new THREE.PerspectiveCamera().translateZ(5), { viewport: new THREE.Vector4(x, 0, 64, 128) }),
      );
      for (const eye of eyes) eye.updateMatrixWorld();
      subject.camera = new THREE.ArrayCamera(eyes).translateZ(5);
      return { colorNode: t.Fn(() => t.vec3(0.3))() };
    },
    { since: 173 },
  ),
  'an Fn, in a ClippingGroup': inNodes(
    '',
    (t, { scene, mesh }) => {
      const planes = () => [new THREE.Plane(), new THREE.Plane(new THREE.Vector3(0, 1, 0))];
      const group = (clipIntersection) =>
        Object.assign(new (fromThree('ClippingGroup'))(), { clippingPlanes: planes(), clipIntersection });
      scene.add(group(true).add(group(false).add(mesh)));
      return { colorNode: t.Fn(() => t.vec3(0.4))() };
    },
    { since: 171 },
  ),
  'a varying whose Fn moves the vertices': inNodes(MOVES, (t) => ({
    colorNode: t.varying(withEffect(t, () => t.positionLocal.addAssign(t.vec3(0, 2, 0)))),
  })),
  'an Fn that discards': inNodes(
    'Opaque',
    (t) => ({ colorNode: withEffect(t, () => t.uv().x.lessThan(0.5).discard()) }),
    { isLater: true },
  ),
  'an Fn that sets depth': inNodes(
    'Hideable Opaque',
    (t) => ({ colorNode: withEffect(t, () => t.depth.assign(t.float(0)).toStack()) }),
    { since: 176 },
  ),
  'a positionNode': inNodes(MOVES, (t) => ({ positionNode: t.positionLocal.mul(2) })),
  'a depthNode': inNodes('Hideable Opaque', (t) => ({ depthNode: t.float(0) })),
  'overridden nodes': inNodes(
    MOVES,
    (t) => ({ contextNode: t.overrideNode(t.modelWorldMatrix, t.uniform(new THREE.Matrix4())) }),
    { since: 187 },
  ),
  'a method that bends, on the prototype': inNodes(MOVES, (t, { swap }) => {
    const { prototype } = fromThree('NodeMaterial');
    const { setupPosition } = prototype;
    swap(prototype, 'setupPosition', function (builder) {
      const position = setupPosition.call(this, builder);
      t.positionLocal.addAssign(t.vec3(0, 2, 0));
      return position;
    });
    return { customProgramCacheKey: () => 'bent' };
  }),
  'a view of its own': inNodes(
    MOVES,
    (t) => ({
      setupPositionView: () => t.modelViewMatrix.mul(t.positionLocal).xyz.mul(2),
      customProgramCacheKey: () => 'view',
    }),
    { since: 172 },
  ),
  'the viewport, read early': inNodes('ReadsPicture', (t) => ({ colorNode: t.Fn(() => t.viewportSharedTexture())() })),
  'a colour from instanceIndex': inNodes('Unnumbered', (t) => ({ colorNode: t.hash(t.instanceIndex) }), {
    shape: 'instances',
  }),
  'a colour from range': inNodes('Unnumbered', (t) => ({ colorNode: t.range(0, 1) }), { shape: 'instances' }),
  'a colour from an instanced buffer': inNodes(
    'Unnumbered',
    (t) => ({ colorNode: t.instancedBufferAttribute(new THREE.InstancedBufferAttribute(new Float32Array(15000), 3)) }),
    { shape: 'many coloured instances' },
  ),
  'an MRT output of instanceIndex': inNodes(
    'Unnumbered',
    (t, { renderer, swap }) => {
      const { texture } = renderer.getRenderTarget();
      swap(texture, 'name', 'output');
      swap(renderer, '_mrt', t.mrt({ output: t.vec4(t.float(t.instanceIndex)) }));
      return {};
    },
    { shape: 'instances', isLater: true },
  ),
};

let painter: Painter;

export async function use(kind: Kind) {
  painter = await createPainter(kind);
  return Number.parseInt(THREE.REVISION, 10);
}

const LOST = ['InPlace', 'Hideable', 'Opaque', 'Unnumbered'];
const GAINED = ['Masks', 'Revealing', 'ReadsPicture', 'Hooked'];

/** How its traits differ from a plain material's, in the first two frames after the change, and why. */
export async function judgeCase(name: string) {
  const { shape = 'mesh', change, isLater } = materialCases[name];
  const { renderer } = painter;
  const mesh = shapes[shape](new THREE.MeshStandardMaterial()) as Subject['mesh'];
  const scene = new THREE.Scene().add(mesh, new THREE.AmbientLight());
  const undo: (() => void)[] = [];
  const swap = (object, key, value) => {
    const old = object[key];
    undo.push(() => Reflect.set(object, key, old));
    object[key] = value;
  };
  const subject = { mesh, scene, camera: new THREE.PerspectiveCamera().translateZ(5), renderer, swap };
  const frame = async () => {
    const { camera } = subject;
    const verdict = MaterialJudge.of(renderer).beginPass(scene, camera).judge(mesh);
    await painter.paint(scene, camera);
    const lost = LOST.filter(
      (trait) => !(verdict.traits & Trait[trait]) && (trait !== 'Unnumbered' || shape !== 'mesh'),
    );
    const differs = [...lost, ...GAINED.filter((trait) => verdict.traits & Trait[trait])];
    return { loses: differs.join(' '), reasons: differs.map((trait) => verdict.why(Trait[trait])) };
  };
  try {
    if (isLater) await frame();
    change(subject);
    return [await frame(), await frame()];
  } finally {
    for (const each of undo) each();
  }
}
