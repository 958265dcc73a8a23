/** A varying's components are `base + perU * u + perV * v`. */
export interface Varying {
  name: string;
  type: string;
  isFlat?: boolean;
  components: [base: number, perU: number, perV: number][];
}

export interface Picture {
  fragmentShader: string;
  width: number;
  height: number;
  varyings?: Varying[];
  /** By WebGL's names, such as `lights[0].color`. Members of uniform blocks are among them. */
  uniforms?: Record<string, number[]>;
  /** The RGBA bytes of each level of the square texture that every sampler2D reads. It repeats, and is filtered. */
  levels?: number[][];
}

const gl = document.createElement('canvas').getContext('webgl2') as WebGL2RenderingContext;
gl.getExtension('EXT_color_buffer_float');

function vertexShaderFor({ fragmentShader, varyings = [] }: Picture): string {
  const isModern = fragmentShader.startsWith('#version 300 es');
  const [input, output] = isModern ? ['in', 'out'] : ['attribute', 'varying'];
  const declarations = varyings.map(({ name, type, isFlat }) => `${isFlat ? 'flat ' : ''}${output} ${type} ${name};`);
  const assignments = varyings.map(({ name, type, components }) => {
    const values = components.map((factors) => `dot(vec3(${factors}), vec3(1, ck_uv))`);
    const element = /^(\w+)\[(\d+)\]/.exec(type);
    if (!element) return `${name} = ${type}(${values});`;
    const size = values.length / Number(element[2]);
    const items = Array.from({ length: Number(element[2]) }, (_, i) => values.slice(i * size, (i + 1) * size));
    return items.map((item, i) => `${name}[${i}] = ${element[1]}(${item});`).join('');
  });
  return `${isModern ? '#version 300 es' : ''}\n${input} vec2 ck_uv; ${declarations.join('')}
    void main() { ${assignments.join('')} gl_Position = vec4(2.0 * ck_uv - 1.0, 0, 1); }`;
}

/** The program, or why the driver refuses it. */
function link(picture: Picture): WebGLProgram | string {
  const program = gl.createProgram();
  for (const [type, text] of [
    [gl.FRAGMENT_SHADER, picture.fragmentShader],
    [gl.VERTEX_SHADER, vertexShaderFor(picture)],
  ] as const) {
    const shader = gl.createShader(type) as WebGLShader;
    gl.shaderSource(shader, text);
    gl.compileShader(shader);
    if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) return gl.getShaderInfoLog(shader) as string;
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  return gl.getProgramParameter(program, gl.LINK_STATUS) ? program : (gl.getProgramInfoLog(program) as string);
}

const SETTERS = {
  [gl.FLOAT]: '1fv',
  [gl.FLOAT_VEC2]: '2fv',
  [gl.FLOAT_VEC3]: '3fv',
  [gl.FLOAT_VEC4]: '4fv',
  [gl.INT]: '1iv',
  [gl.INT_VEC2]: '2iv',
  [gl.INT_VEC3]: '3iv',
  [gl.INT_VEC4]: '4iv',
  [gl.BOOL]: '1iv',
  [gl.UNSIGNED_INT]: '1uiv',
  [gl.FLOAT_MAT2]: 'Matrix2fv',
  [gl.FLOAT_MAT3]: 'Matrix3fv',
  [gl.FLOAT_MAT4]: 'Matrix4fv',
};

function setUniforms(program: WebGLProgram, uniforms: Record<string, number[]>): void {
  const blocks = Array.from({ length: gl.getProgramParameter(program, gl.ACTIVE_UNIFORM_BLOCKS) }, (_, i) => {
    return new ArrayBuffer(gl.getActiveUniformBlockParameter(program, i, gl.UNIFORM_BLOCK_DATA_SIZE));
  });
  for (let i = 0; i < gl.getProgramParameter(program, gl.ACTIVE_UNIFORMS); i++) {
    const { name, type } = gl.getActiveUniform(program, i) as WebGLActiveInfo;
    const [values, setter] = [uniforms[name.replace(/\[0\]$/, '')], SETTERS[type]];
    if (!values) continue;
    const [[block], [offset]] = [gl.UNIFORM_BLOCK_INDEX, gl.UNIFORM_OFFSET].map((what) =>
      gl.getActiveUniforms(program, [i], what),
    );
    if (block >= 0) new (setter.endsWith('fv') ? Float32Array : Int32Array)(blocks[block], offset).set(values);
    else gl[`uniform${setter}`](gl.getUniformLocation(program, name), ...(setter[0] === 'M' ? [false] : []), values);
  }
  for (const [i, bytes] of blocks.entries()) {
    gl.uniformBlockBinding(program, i, i);
    gl.bindBufferBase(gl.UNIFORM_BUFFER, i, gl.createBuffer());
    gl.bufferData(gl.UNIFORM_BUFFER, bytes, gl.STATIC_DRAW);
  }
}

function uploadTexture(levels: number[][]): void {
  gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
  for (const [level, bytes] of levels.entries()) {
    const size = Math.sqrt(bytes.length / 4);
    gl.texImage2D(gl.TEXTURE_2D, level, gl.RGBA8, size, size, 0, gl.RGBA, gl.UNSIGNED_BYTE, Uint8Array.from(bytes));
  }
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, levels.length > 1 ? gl.LINEAR_MIPMAP_LINEAR : gl.LINEAR);
}

/** The driver's RGBA floats as text, since JSON has no NaN, or why it refuses the shader. */
export function draw(picture: Picture): { data: string } | { refusal: string } {
  const { width, height } = picture;
  const program = link(picture);
  if (typeof program === 'string') return { refusal: program };
  gl.useProgram(program);
  setUniforms(program, picture.uniforms ?? {});
  uploadTexture(picture.levels ?? []);
  const target = gl.createRenderbuffer();
  gl.bindRenderbuffer(gl.RENDERBUFFER, target);
  gl.renderbufferStorage(gl.RENDERBUFFER, gl.RGBA32F, width, height);
  gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
  gl.framebufferRenderbuffer(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.RENDERBUFFER, target);
  gl.bindBuffer(gl.ARRAY_BUFFER, gl.createBuffer());
  gl.bufferData(gl.ARRAY_BUFFER, Float32Array.of(0, 0, 2, 0, 0, 2), gl.STATIC_DRAW);
  gl.enableVertexAttribArray(0);
  gl.vertexAttribPointer(0, 2, gl.FLOAT, false, 0, 0);
  gl.viewport(0, 0, width, height);
  gl.drawArrays(gl.TRIANGLES, 0, 3);
  const data = new Float32Array(4 * width * height);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.FLOAT, data);
  const error = gl.getError();
  return error ? { refusal: `WebGL error ${error}` } : { data: data.join() };
}
