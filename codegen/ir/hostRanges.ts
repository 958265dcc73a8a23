import type { Host } from '../source/shaderContext.js';

/** By the name of a variable or of a part of one. `m.w` is the last row of a matrix, and `m[3]` its last column. */
type Table = Record<string, [min: number, max: number]>;

const HOUR = 3600;

const LANGUAGE: Table = {
  gl_FragCoord: [0.5, 2047.5],
  'gl_FragCoord.z': [0, 1],
  'gl_FragCoord.w': [0.01, 10],
  gl_PointCoord: [0, 1],
};

const BY_CONVENTION: Record<Host, Table> = {
  shadertoy: {
    'iResolution.x': [320, 1920],
    'iResolution.y': [180, 1080],
    'iResolution.z': [1, 1],
    iTime: [0, HOUR],
    iTimeDelta: [1 / 240, 0.1],
    iFrameRate: [10, 240],
    iFrame: [0, 60 * HOUR],
    iChannelTime: [0, HOUR],
    iChannelResolution: [8, 2048],
    'iChannelResolution.z': [1, 1],
    iMouse: [0, 1920],
    // The sign says whether the button is down.
    'iMouse.z': [-1920, 1920],
    'iMouse.w': [-1080, 1080],
    'iDate.x': [2000, 2100],
    'iDate.y': [0, 11],
    'iDate.z': [1, 31],
    'iDate.w': [0, 24 * HOUR],
    iSampleRate: [44_100, 48_000],
    ...Object.fromEntries([0, 1, 2, 3].map((channel) => [`iChannel${channel}`, [0, 1]])),
  },
  three: {
    normal: [-1, 1],
    tangent: [-1, 1],
    ...Object.fromEntries(
      ['uv', 'uv1', 'uv2', 'uv3', 'color', 'instanceColor', 'skinWeight'].map((name) => [name, [0, 1]]),
    ),
  },
};

function affine(name: string, scale: number): Table {
  return { [name]: [-scale, scale], [`${name}.w`]: [0, 0], [`${name}[3]`]: [-100, 100], [`${name}[3].w`]: [1, 1] };
}

/** What a three.js scene of an everyday size gives, under a perspective camera. */
const THREE_SCENE: Table = {
  position: [-10, 10],
  cameraPosition: [-100, 100],
  skinIndex: [0, 15],
  normalMatrix: [-2, 2],
  ...affine('viewMatrix', 1),
  ...affine('modelMatrix', 2),
  ...affine('modelViewMatrix', 2),
  ...affine('instanceMatrix', 2),
  projectionMatrix: [0, 0],
  'projectionMatrix[0].x': [0.5, 3],
  'projectionMatrix[1].y': [0.5, 3],
  'projectionMatrix[2].z': [-1.2, -1],
  'projectionMatrix[2].w': [-1, -1],
  'projectionMatrix[3].z': [-2, -0.02],
};

/** The ranges of the variables that GLSL and a host declare. Those that depend on the scene are only `typical`. */
export function hostRanges(host: Host | undefined): Record<'host' | 'typical', Table> {
  return { host: { ...LANGUAGE, ...(host && BY_CONVENTION[host]) }, typical: host === 'three' ? THREE_SCENE : {} };
}
