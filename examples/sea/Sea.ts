import { InstanceCuller } from 'cullkit/three';
import * as THREE from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import fragmentShader from './sea.frag';
import vertexShader from './sea.vert';
import bounds from './sea.vert?bounds=displacement&host=three&define=USE_INSTANCING';
import { withUniforms } from './sea.vert?twin&simd&host=three&define=USE_INSTANCING';

const TILE_SIZE = 20;
const TILES_ACROSS = 30;
const BUOYS_ACROSS = 40;
const BUOY_SPACING = 9;
const HORIZON = 220;
const SKY = new THREE.Color('#bcd6ea');
const TOWARDS_SUN = new THREE.Vector3(-0.6, 0.45, -0.66).normalize();

/** As PERIOD in the shader. */
const PERIOD = 200;

/** No wave carries water out of this box, on any GPU. It comes from the shader, so it cannot go stale. */
export const REACH = new THREE.Box3(
  ...[0, 1].map((end) => new THREE.Vector3().fromArray(bounds.displacement.return.map((pair) => pair[end]))),
);

/** The x and z of each point of a square grid around the origin. */
function grid(across: number, spacing: number): Float32Array {
  return Float32Array.from({ length: 2 * across * across }, (_, i) => {
    const point = i >> 1;
    return ((i % 2 === 0 ? point % across : Math.floor(point / across)) - (across - 1) / 2) * spacing;
  });
}

function createTiles(material: THREE.ShaderMaterial): THREE.InstancedMesh {
  const geometry = new THREE.PlaneGeometry(TILE_SIZE, TILE_SIZE, 24, 24).rotateX(-Math.PI / 2);
  const centres = grid(TILES_ACROSS, TILE_SIZE);
  const tiles = new THREE.InstancedMesh(geometry, material, centres.length / 2);
  const matrix = new THREE.Matrix4();
  for (let i = 0; i < tiles.count; i++)
    tiles.setMatrixAt(i, matrix.makeTranslation(centres[2 * i], 0, centres[2 * i + 1]));
  return tiles;
}

function createBuoys(count: number): THREE.InstancedMesh {
  const float = new THREE.CylinderGeometry(0.55, 0.4, 0.6, 10);
  const mast = new THREE.ConeGeometry(0.3, 1.5, 8).translate(0, 1, 0);
  const buoys = new THREE.InstancedMesh(mergeGeometries([float, mast]), new THREE.MeshLambertMaterial(), count);
  for (let i = 0; i < count; i++) buoys.setColorAt(i, new THREE.Color(i % 3 === 0 ? '#ffd23f' : '#f0532d'));
  // They move in every frame, and three.js would keep their first bounds.
  buoys.frustumCulled = false;
  return buoys;
}

export class Sea {
  readonly scene = new THREE.Scene();
  readonly material = new THREE.ShaderMaterial({
    vertexShader,
    fragmentShader,
    uniforms: {
      time: { value: 0 },
      swell: { value: 0.8 },
      sky: { value: SKY },
      towardsSun: { value: TOWARDS_SUN },
      horizon: { value: HORIZON },
    },
  });
  readonly tiles = createTiles(this.material);
  readonly buoys = createBuoys(BUOYS_ACROSS ** 2);
  readonly culler: InstanceCuller;
  /** The vertex shader's functions, on the material's own uniforms. */
  private readonly twin = withUniforms(this.material.uniforms);
  private readonly moorings = grid(BUOYS_ACROSS, BUOY_SPACING);
  private readonly positions = new Float32Array(3 * this.buoys.count);
  private readonly normals = new Float32Array(3 * this.buoys.count);

  constructor(renderer: THREE.WebGLRenderer) {
    const half = new THREE.Vector3(TILE_SIZE / 2, 0, TILE_SIZE / 2);
    this.culler = new InstanceCuller(renderer, this.tiles, { bounds: REACH.clone().expandByVector(half) });
    const sun = new THREE.DirectionalLight('#fff4e0', 2);
    sun.position.copy(TOWARDS_SUN);
    this.scene.add(this.tiles, this.buoys, sun, new THREE.HemisphereLight(SKY, '#6f93a3', 3.5));
    this.scene.background = SKY;
    this.scene.fog = new THREE.Fog(SKY, 0.25 * HORIZON, 0.8 * HORIZON);
  }

  /** Moves time on, and floats the buoys. */
  advance(seconds: number): void {
    const { buoys, twin, moorings, positions, normals } = this;
    const { time } = this.material.uniforms;
    time.value = (time.value + seconds) % PERIOD;
    twin.surfaceMany(moorings, positions);
    twin.surfaceNormalMany(moorings, normals);

    const [buoy, normal] = [new THREE.Object3D(), new THREE.Vector3()];
    for (let i = 0; i < buoys.count; i++) {
      buoy.position.fromArray(positions, 3 * i);
      buoy.quaternion.setFromUnitVectors(buoy.up, normal.fromArray(normals, 3 * i));
      buoy.updateMatrix();
      buoys.setMatrixAt(i, buoy.matrix);
    }
    buoys.instanceMatrix.needsUpdate = true;
  }

  /** Where a ray from above first meets the water, if it does before the horizon. */
  pick(ray: THREE.Ray): THREE.Vector3 | undefined {
    const point = new THREE.Vector3();
    for (let distance = 0; distance < HORIZON; ) {
      ray.at(distance, point);
      const clearance = point.y - this.twin.heightAt([point.x, point.z]);
      if (clearance < 0.005) return point;
      // No wave is as steep as 45°, so this step cannot pass through one.
      distance += clearance / Math.SQRT2;
    }
    return undefined;
  }
}
