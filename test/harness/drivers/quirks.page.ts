// Plants the faults of real drivers (docs/driver-quirks.md) on whatever driver the page has.

type Gl = WebGL2RenderingContext;
type Call = (...args: unknown[]) => unknown;

const prototype = WebGL2RenderingContext.prototype as unknown as Record<string, Call>;

function wrap(name: string, replacement: (gl: Gl, args: unknown[], original: Call) => unknown) {
  const original = prototype[name];
  prototype[name] = function (this: Gl, ...args) {
    return replacement(this, args, original.bind(this));
  };
}

function rewriteShaders(rewrite: (text: string, isVertex: boolean) => string) {
  wrap('shaderSource', (gl, [shader, text], original) => {
    const isVertex = gl.getShaderParameter(shader as WebGLShader, gl.SHADER_TYPE) === gl.VERTEX_SHADER;
    return original(shader, rewrite(text as string, isVertex));
  });
}

function hideExtension(hidden: string) {
  wrap('getExtension', (_, [name], original) => (name === hidden ? null : original(name)));
}

/** The texture that each framebuffer draws to. */
const targets = new WeakMap<object, { texture: unknown; level: number }>();
const targetOf = (gl: Gl) => targets.get(gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING));
wrap('framebufferTexture2D', (gl, args, original) => {
  targets.set(gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING), { texture: args[3], level: args[4] as number });
  return original(...args);
});

function dropWhen(name: string, isLost: (gl: Gl) => boolean) {
  wrap(name, (gl, args, original) => isLost(gl) || original(...args));
}

const BLEND = ['2', '3', '4']
  .map((n) => {
    const vector = `highp vec${n}`;
    return `${vector} blend(${vector} x, ${vector} y, bvec${n} a) { return x + (y - x) * vec${n}(a); }`;
  })
  .join('\n');

const QUIRKS = {
  refusesSampledTarget() {
    dropWhen('drawArrays', (gl) => {
      const texture = targetOf(gl)?.texture;
      return Boolean(texture) && texture === gl.getParameter(gl.TEXTURE_BINDING_2D);
    });
  },
  /** Takes every `mix` as one with a bvec: our shaders have no other. */
  blendsMix() {
    rewriteShaders((text) => text.replace(/\bmix\(/g, 'blend(').replace('\n', `\n${BLEND}\n`));
  },
  ignoresBaseLevel() {
    wrap('texParameteri', (gl, args, original) => args[1] === gl.TEXTURE_BASE_LEVEL || original(...args));
  },
  ignoresVariableIndex() {
    rewriteShaders((text) => text.replace(/\[(?!\d+\])[^\]]+\]/g, '[0]'));
  },
  leavesFirstOutOfVertexId() {
    wrap('drawArrays', (_, [mode, , count], original) => original(mode, 0, count));
  },
  needsPosition() {
    rewriteShaders((text, isVertex) => (isVertex && !text.includes('gl_Position') ? `${text}\n#error` : text));
  },
  /** A fetch keeps 8 bits where a sampler parameter has no precision of its own and the default is low. */
  honoursLowSamplers() {
    rewriteShaders((text) => {
      const defaults = text.split(/(?=precision \w+ sampler2D)/);
      const lower = (part: string) =>
        !part.startsWith('precision highp') && /[(,] ?sampler2D /.test(part)
          ? part.replace(/texelFetch(\(.*?\))\.x/g, '(floor(texelFetch$1.x * 256.0) / 256.0)')
          : part;
      return defaults.map(lower).join('');
    });
  },
  lacksFloatTargets: () => hideExtension('EXT_color_buffer_float'),
  lacksFloatFiltering: () => hideExtension('OES_texture_float_linear'),
};

const isUpperLevel = (gl: Gl) => (targetOf(gl)?.level ?? 0) > 0;
const isTexture = (gl: Gl) => Boolean(targetOf(gl)?.texture);

/** What no library can work around. The pyramid must then hide nothing, and `validate` must not pass. */
const FAILURES = {
  losesUpperDraws: () => dropWhen('drawArrays', isUpperLevel),
  losesDraws: () => dropWhen('drawArrays', isTexture),
  losesClears: () => dropWhen('clearBufferfv', isTexture),
  hasNoMemory: () => wrap('texStorage2D', (_, args, original) => (args[1] as number) > 1 || original(...args)),
  /** Only in fragment shaders. */
  flipsComparison: () => rewriteShaders((text, isVertex) => (isVertex ? text : text.replace(') != 0', ') == 0'))),
};

/** Faults put into the library, so that it meets a quirk. */
const REGRESSIONS = {
  selectsByMix() {
    rewriteShaders((text) => text.replace(/return vec3\(condition\.x \?.*;/, 'return mix(b, a, condition);'));
  },
  dropsSamplerPrecision: () => rewriteShaders((text) => text.replace(/highp (sampler2D \w)/g, '$1')),
  samplesItsTarget() {
    wrap('drawArrays', (gl, args, original) => {
      if (isUpperLevel(gl)) gl.bindTexture(gl.TEXTURE_2D, targetOf(gl)?.texture as WebGLTexture);
      return original(...args);
    });
  },
};

const PLANTS = { ...QUIRKS, ...FAILURES, ...REGRESSIONS };
export type Plant = keyof typeof PLANTS | 'everyQuirk';

/** Each wraps those before it, so name a regression after the quirk that it meets. Returns a function that undoes it. */
export function plant(...names: Plant[]) {
  const before = Object.getOwnPropertyDescriptors(prototype);
  for (const name of names) {
    for (const each of name === 'everyQuirk' ? Object.values(QUIRKS) : [PLANTS[name]]) each();
  }
  return () => void Object.defineProperties(prototype, before);
}
