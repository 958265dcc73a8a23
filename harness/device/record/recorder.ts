import type { RecorderApi } from '../../shared/recording.js';
import { attributesOf, type DrawCall } from './attributes.js';
import { watchBuffers } from './buffers.js';
import { putForward, realNow, takeOverClocks } from './clocks.js';
import { after, CONTEXTS, GL, type Gl, isWebGl2, unseen } from './gl.js';
import { type Inputs, ProgramHistory } from './programs.js';
import { watchTextures } from './textures.js';
import { uniformsOf, watchUniforms } from './uniforms.js';

// The entry point of the script that `cullkit check --url` puts into every frame of a page, before the page's own.

/** Together about an hour. They are no multiples of the periods at which apps wrap their clocks. */
const JUMPS = [43.7, 197.3, 559.1, 1091.9, 1703.3];
const FRAME_PATIENCE = 5000;

const histories = new Map<string, ProgramHistory>();
const links = new WeakMap<
  WebGLProgram,
  { vertex: string; fragment: string; history?: ProgramHistory; inputs?: Inputs }
>();

function noteDraw(gl: Gl, call: DrawCall): void {
  const program: WebGLProgram | null = gl.getParameter(GL.CURRENT_PROGRAM);
  const link = program && links.get(program);
  if (!link || !(call.count > 0) || call.instances === 0) return;
  if (!link.history) {
    if (!gl.getProgramParameter(program, GL.LINK_STATUS)) return;
    const texts = { webgl: isWebGl2(gl) ? 2 : 1, vertex: link.vertex, fragment: link.fragment } as const;
    const key = JSON.stringify(texts);
    link.history = histories.get(key) ?? new ProgramHistory(texts);
    histories.set(key, link.history);
  }
  link.inputs ??= { uniforms: uniformsOf(gl, program), attributes: attributesOf(gl, program) };
  link.history.note(gl, link.inputs, call);
}

function noteCall(gl: Gl, name: string, args: number[]): void {
  const [mode, ...rest] = name === 'drawRangeElements' ? [args[0], ...args.slice(3)] : args;
  const isInstanced = name.includes('Instanced');
  if (name.includes('Arrays'))
    noteDraw(gl, { mode, first: rest[0], count: rest[1], instances: isInstanced ? rest[2] : undefined });
  else
    noteDraw(gl, {
      mode,
      count: rest[0],
      indexType: rest[1],
      first: rest[2],
      instances: isInstanced ? rest[3] : undefined,
    });
}

/** Each list is followed by where to start in it. Only the first draw is noted, as its `gl_DrawID` is 0. */
function noteMultiDraw(gl: Gl, name: string, args: (number | number[])[]): void {
  const single = args
    .slice(0, -1)
    .flatMap((arg, i) =>
      typeof arg === 'object' ? arg[Number(args[i + 1])] : typeof args[i - 1] === 'object' ? [] : arg,
    );
  if (Number(args[args.length - 1]) > 0) noteCall(gl, name, single);
}

function watchDraws(): void {
  after<[WebGLProgram]>(CONTEXTS, /^linkProgram$/, (gl, [program]) => {
    const shaders = gl.getAttachedShaders(program) ?? [];
    const [vertex, fragment] = [GL.VERTEX_SHADER, GL.FRAGMENT_SHADER].map((type) => {
      const shader = shaders.find((each) => gl.getShaderParameter(each, GL.SHADER_TYPE) === type);
      return (shader && gl.getShaderSource(shader)) ?? '';
    });
    links.set(program, { vertex, fragment });
  });
  after<[WebGLProgram | null]>(CONTEXTS, /^useProgram$/, (gl, [program]) => {
    if (!program || gl.getParameter(GL.CURRENT_PROGRAM) === program || gl.isContextLost()) return;
    const log = [
      gl.getProgramInfoLog(program),
      ...(gl.getAttachedShaders(program) ?? []).map((each) => gl.getShaderInfoLog(each)),
    ];
    unseen.add(
      `The browser refused one of the page's programs: ${log
        .join(' ')
        .replace(/[\s\0]+/g, ' ')
        .trim()}`,
    );
  });
  after<number[]>(CONTEXTS, /^draw(Arrays|Elements|RangeElements)/, (gl, args, _, name) => noteCall(gl, name, args));
  const extensions = new WeakSet<object>();
  after<[string], Gl, object | null>(CONTEXTS, /^getExtension$/, (gl, _, extension) => {
    if (!extension || extensions.has(extension)) return;
    extensions.add(extension);
    // Its methods are wrapped on a copy of its own, since each must know its context.
    for (const key in extension)
      if (/^(multiD|d)raw[AE]/.test(key)) Reflect.set(extension, key, Reflect.get(extension, key));
    after<number[]>([extension], /^draw[AE]/, (_, args, __, name) => noteCall(gl, name, args));
    after<number[]>([extension], /^multiDraw/, (_, args, __, name) => noteMultiDraw(gl, name, args));
  });
}

/** Canvases that were handed over, and that nothing in this frame has drawn on. */
const handedOver = new Set<unknown>();

function watchCanvases(): void {
  after([HTMLCanvasElement.prototype], /^transferControlToOffscreen$/, (_, __, canvas) => handedOver.add(canvas));
  after<[string]>(
    [HTMLCanvasElement.prototype, window.OffscreenCanvas?.prototype],
    /^getContext$/,
    (canvas, [kind], context) => {
      handedOver.delete(canvas);
      if (context && kind === 'webgpu') unseen.add('The page draws with WebGPU, whose shaders are not recorded.');
      if (context && kind === 'bitmaprenderer')
        unseen.add('The page shows bitmaps. If a worker draws them, its shaders are not recorded.');
    },
  );
}

const pause = setTimeout.bind(window);

/** Puts the clock forward a few times, and waits each time for the programs whose uniforms drift to be drawn again. */
async function probeClocks(): Promise<void> {
  let drifting = [...histories.values()].filter(({ mayHaveClock }) => mayHaveClock);
  for (const seconds of JUMPS) {
    if (drifting.length === 0) return;
    putForward(seconds);
    // Two frames, as many apps draw with the time of the frame before.
    const wanted = new Map(drifting.map((history) => [history, history.frameCount + 2]));
    const isReady = (history: ProgramHistory): boolean => history.frameCount >= (wanted.get(history) ?? 0);
    const deadline = realNow() + FRAME_PATIENCE;
    while (!drifting.every(isReady) && realNow() < deadline) await new Promise((resolve) => pause(resolve, 20));
    drifting = drifting.filter(isReady);
    for (const history of drifting) history.keepFrameAhead();
  }
}

const unseenSoFar = (): string[] => [
  ...unseen,
  ...(handedOver.size > 0 ? ['The page hands a canvas to a worker, whose shaders are not recorded.'] : []),
];

const cullkitRecorder: RecorderApi = {
  status: () => ({ programs: histories.size, unseen: unseenSoFar() }),
  async finish() {
    await probeClocks();
    return JSON.stringify({
      programs: [...histories.values()].flatMap((each) => each.recorded()),
      unseen: unseenSoFar(),
    });
  },
};

for (const watch of [takeOverClocks, watchBuffers, watchTextures, watchUniforms, watchDraws, watchCanvases]) watch();
Object.assign(window, { cullkitRecorder });
