// What a running page draws with, as `cullkit check --url` sees it. All of it is plain JSON.

/** The least and the greatest value that was seen, for each component. */
export interface Spans {
  low: number[];
  high: number[];
}

export interface RecordedTexture {
  width: number;
  height: number;
  /** The slices of a 3D texture, the layers of an array, or the 6 faces of a cube. */
  depth: number;
  filter: 'nearest' | 'linear';
  wrap: 'clamp' | 'repeat' | 'mirror';
  hasMipmaps: boolean;
  /** Whether its format holds only numbers from 0 to 1, as bytes and depths do. */
  isNormalized: boolean;
  /** A small copy of a 2D texture, as RGBA in rows from the bottom. Missing if it could not be read. */
  copy?: { width: number; height: number; data: number[] };
}

/** One draw call, with values that belong together. */
export interface RecordedDraw {
  /** Since the page began to load. */
  seconds: number;
  /** By the name in GLSL: `color`, `lights[0].position`, `Block.member`. An array of numbers or vectors is one flat entry. */
  uniforms: Record<string, number[]>;
  /** By the name of the sampler, as `map` or `maps[1]`. A sampler with no texture is left out. */
  textures: Record<string, RecordedTexture>;
  /** Width and height in pixels. */
  viewport: [number, number];
  primitive: 'points' | 'lines' | 'triangles';
  /**
   * Some of its primitives, spread over the draw: each 1, 2 or 3 vertices in a row make one. A vertex has its attributes
   * as the shader gets them, cut or filled to the declared type, and `gl_VertexID` and `gl_InstanceID`.
   */
  vertices: Record<string, number[]>[];
}

export interface RecordedProgram {
  /** Of the material, where the engine gives one. */
  name?: string;
  webgl: 1 | 2;
  /** The texts given to `shaderSource`. */
  vertex: string;
  fragment: string;
  /** A few of its draws: the first, and later ones with other values. */
  draws: RecordedDraw[];
  /** Over all the draws that were looked at. */
  uniforms: Record<string, Spans>;
  attributes: Record<string, Spans>;
  /** The uniforms that grow with the clock, and by how much each component grows in a second. */
  clocks: Record<string, number[]>;
}

export interface Recording {
  programs: RecordedProgram[];
  /** Sentences on what the page may draw with and the recorder cannot see, such as workers and WebGPU. */
  unseen: string[];
}

/** The recorder's global in each frame of the page. */
export interface RecorderApi {
  /** How many programs have been drawn with so far. */
  status(): { programs: number; unseen: string[] };
  /** Finds out which uniforms are clocks, which disturbs the page. Resolves with the frame's `Recording`, as JSON. */
  finish(): Promise<string>;
}
