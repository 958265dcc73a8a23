import type { RecordedDraw, RecordedProgram } from '../../shared/recording.js';
import { type Attribute, type DrawCall, Geometry } from './attributes.js';
import { isAhead, isDrifting, pageSeconds, type Reading, rateOf, realNow } from './clocks.js';
import { GL, type Gl, widen } from './gl.js';
import { textureOn } from './textures.js';
import type { Uniform } from './uniforms.js';

export interface Inputs {
  uniforms: Uniform[];
  attributes: Attribute[];
}

/** The frames over which a uniform must drift. */
const KEPT_FRAMES = 12;
const MOST_DRAWS = 10;
/** Which of a program's draws are kept, whatever their values. */
const KEPT_NUMBERS = [1, 2, 5, 23];
/** Vertices are read for at most a second and this share of the time, so that a large scene keeps moving. */
const SCANNING_SHARE = 0.2;

let scanningTime = 0;

/** three.js, PixiJS, Babylon.js and luma.gl each define it. three.js gives its class apart, for a material with no name. */
function nameIn(text: string): string | undefined {
  const [name, type] = ['NAME', 'TYPE'].map((key) =>
    new RegExp(`^\\s*#define SHADER_${key}(.*)`, 'm').exec(text)?.[1].trim(),
  );
  return (name || type)?.replace(/^fragment:|[-_]fragment(?=-\d+$|$)/, '') || undefined;
}

type Values = RecordedDraw['uniforms'];

/** The uniforms that might be clocks, at a program's first draw in one frame. */
interface Frame {
  seconds: number;
  values: Values;
}

const readingsOf = (frames: Frame[], name: string, component: number): Reading[] =>
  frames.map(({ seconds, values }) => ({ seconds, value: values[name][component] }));

/** What all programs of one text were drawn with. */
export class ProgramHistory {
  private readonly spans: Pick<RecordedProgram, 'uniforms' | 'attributes'> = { uniforms: {}, attributes: {} };
  /** By why each was kept. A later draw for the same reason takes its place. */
  private readonly draws = new Map<string, RecordedDraw>();
  private drawCount = 0;
  private isInFrame = false;
  private readonly frames: Frame[] = [];
  /** The latest frame after each time that the clock was put forward. */
  private readonly framesAhead: Frame[] = [];
  private latest?: Frame;
  frameCount = 0;

  constructor(private readonly texts: Pick<RecordedProgram, 'webgl' | 'vertex' | 'fragment'>) {}

  note(gl: Gl, inputs: Inputs, call: DrawCall): void {
    const numbers = inputs.uniforms.filter(({ shape }) => !shape.sampler);
    const uniforms: Values = Object.fromEntries(numbers.map(({ name, read }) => [name, read()]));
    if (!this.isInFrame) this.startFrame(numbers, uniforms);
    // A jump in time may throw a simulation far off, so such draws say nothing about usual values.
    if (isAhead()) return;

    let reason = KEPT_NUMBERS.includes(++this.drawCount) ? `draw ${this.drawCount}` : undefined;
    for (const { name } of numbers) if (widen(this.spans.uniforms, name, uniforms[name])) reason = name;
    const seconds = pageSeconds();
    // Textures that load late, and the end of a fade-in, are seen by this one.
    if (!reason && seconds > (this.draws.get('late') ?? this.draws.get('draw 1') ?? { seconds }).seconds + 1)
      reason = 'late';
    const started = realNow();
    if (!reason && scanningTime > 1000 + SCANNING_SHARE * started) return;
    const geometry = new Geometry(gl, inputs.attributes, call);
    reason = geometry.scan(this.spans.attributes) ?? reason;
    scanningTime += realNow() - started;
    if (this.draws.size === 0) reason = 'draw 1';
    if (!reason || (this.draws.size >= MOST_DRAWS && !this.draws.has(reason))) return;

    const textures = inputs.uniforms.flatMap(({ name, isArray, shape: { sampler }, read }) =>
      sampler ? read().map((unit, i) => [isArray ? `${name}[${i}]` : name, textureOn(gl, unit, sampler)]) : [],
    );
    const [, , width, height] = gl.getParameter(GL.VIEWPORT);
    this.draws.set(reason, {
      seconds,
      uniforms,
      textures: Object.fromEntries(textures),
      viewport: [width, height],
      ...geometry.sample(),
    });
  }

  private startFrame(uniforms: Uniform[], all: Values): void {
    this.isInFrame = true;
    queueMicrotask(() => {
      this.isInFrame = false;
    });
    this.frameCount++;
    const vectors = uniforms.filter(({ name, shape }) => shape.columns === 1 && all[name].length <= 16);
    this.latest = { seconds: pageSeconds(), values: Object.fromEntries(vectors.map(({ name }) => [name, all[name]])) };
    if (!isAhead() && this.frames.push(this.latest) > KEPT_FRAMES) this.frames.shift();
  }

  private drifting(): [string, number][] {
    return Object.entries(this.frames[0]?.values ?? {}).flatMap(([name, values]) =>
      values.flatMap((_, i): [string, number][] => (isDrifting(readingsOf(this.frames, name, i)) ? [[name, i]] : [])),
    );
  }

  get mayHaveClock(): boolean {
    return this.drifting().length > 0;
  }

  keepFrameAhead(): void {
    if (this.latest) this.framesAhead.push(this.latest);
  }

  /** Nothing, if it was first drawn with after the clock was put forward. */
  recorded(): RecordedProgram[] {
    const clocks: RecordedProgram['clocks'] = {};
    for (const [name, i] of this.drifting()) {
      const before = readingsOf(this.frames, name, i);
      const ahead = [...before.slice(-1), ...readingsOf(this.framesAhead, name, i)];
      const rate = rateOf(name, before, ahead);
      const { low, high } = this.spans.uniforms[name];
      if (rate) clocks[name] = Object.assign(clocks[name] ?? low.map(() => 0), { [i]: rate });
      // A clock that wraps has shown more of its range.
      else if (low.length === 1)
        for (const { value } of ahead) [low[0], high[0]] = [Math.min(low[0], value), Math.max(high[0], value)];
    }
    const name = nameIn(this.texts.fragment) ?? nameIn(this.texts.vertex);
    const draws = [...this.draws.values()];
    return draws.length > 0 ? [{ name, ...this.texts, draws, ...this.spans, clocks }] : [];
  }
}
