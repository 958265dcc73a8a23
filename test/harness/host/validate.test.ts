import { randomUUID } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { bench, type Progress, type ValidateOptions, validate } from '../../../harness/host/index.js';
import { drive } from '../../../harness/host/routes/drive.js';
import { launchPage } from '../../../harness/host/routes/puppeteer.js';
import { makeJob } from '../../../harness/host/validate.js';
import type { Job } from '../../../harness/shared/job.js';
import { decodePlan, encodePlan, type Plan } from '../../../harness/shared/plan.js';
import { TEST_BROWSER as browser } from '../../support/browser.js';
import { runningProcesses, smallRun } from '../../support/runs.js';

const small = smallRun();

function edited(job: Job, edit: (plan: Plan) => void): Job {
  const plan = decodePlan(job.plan);
  edit(plan);
  return { ...job, plan: encodePlan(plan) };
}

function replaceOnGpu(plan: Plan, name: string, from: string, to: string): void {
  const { kernel } = plan.functions.find((planned) => planned.name === name) ?? expect.unreachable();
  expect(kernel.glsl).toContain(from);
  kernel.glsl = kernel.glsl.replace(from, to);
}

/** Runs a job in a page that first runs `script`. */
function run(job: Job, script = '') {
  const open = async () => {
    const page = await launchPage({ browser });
    await page.execute(script);
    return page;
  };
  return drive(open, job, {});
}

/** A script that runs `action` in place of each draw of the function `second`. */
const whenSecondDraws = (action: string) => `
  const { drawArrays } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.drawArrays = function (...args) {
    const shaders = this.getAttachedShaders(this.getParameter(this.CURRENT_PROGRAM));
    if (shaders.some((shader) => this.getShaderSource(shader).includes('second'))) { ${action} }
    else drawArrays.apply(this, args);
  };`;

test('a family of the catalogue agrees on real WebGL2, and is timed on both processors', async () => {
  const only = ['projectSphere', 'projectSphereApprox'];
  const steps: Progress[] = [];
  const report = await validate({ browser, only, seed: 7, onProgress: (progress) => steps.push(progress) });

  expect(report).toMatchObject({ formatVersion: 1, ok: true, seed: 7 });
  expect(report.incomplete).toBeUndefined();
  expect(report.device.version).toMatch(/^WebGL 2\.0/);
  expect(report.functions).toMatchObject(only.map((name) => ({ name, mismatches: 0 })));
  expect(report.functions[0].cases).toBeGreaterThan(1000);
  expect(report.timings).toMatchObject(
    ['gpu', 'cpu'].map((processor) => ({ processor, variants: only.map((name) => ({ name })) })),
  );
  for (const { median, interval } of report.timings.flatMap(({ variants }) => variants)) {
    expect(median).toBeGreaterThan(0);
    expect([interval[0], median, interval[1]]).toEqual([...interval, median].sort((a, b) => a - b));
  }
  const done = steps.map((step) => step.done);
  expect(done).toEqual([...done].sort((a, b) => a - b));
  expect(steps.at(-1)).toMatchObject({ done: 4, total: 4 });
});

test('one operator changed in a chunk, on the GPU side only, is a mismatch in that function alone', async () => {
  const job = await makeJob({ only: ['flipRect', 'rectSizeInPixels'], timings: false }, []);
  const report = await run(edited(job, (plan) => replaceOnGpu(plan, 'flipRect', '1.0 - ', '1.0 + ')));

  expect(report.ok).toBe(false);
  expect(report.incomplete).toBeUndefined();
  const failed = report.functions.filter(({ mismatches }) => mismatches > 0);
  expect(failed.map(({ name }) => name)).toEqual(['flipRect']);
  expect(failed[0].failures?.[0].repeat).toContain('--only flipRect');
});

test('a shader can be given as text, with one name or none', async () => {
  const source = 'precision mediump float; varying vec2 vUv; void main() { gl_FragColor = vUv.xyxy; }';
  const { functions } = decodePlan((await makeJob({ source }, [])).plan);
  expect(functions).toMatchObject([{ name: 'main', stages: ['fragment'], reducedPrecision: true }]);
  await expect(validate({ source: 'void main() { x; }', files: ['own.frag'] })).rejects.toThrow(/^own\.frag:1:15: /m);
  await expect(validate({ source, files: ['a.frag', 'b.frag'] })).rejects.toThrow('Give one name, or none.');
});

test('bench times and compares nothing', async () => {
  const report = await bench({ ...small, browser, only: ['first'] });
  expect(report).toMatchObject({ ok: true, functions: [], timings: [{ processor: 'gpu' }, { processor: 'cpu' }] });
  expect(report.timings[0].variants[0].samples).toBeGreaterThan(12);
});

test('a shader that the driver refuses fails alone, and the run does not pass', async () => {
  const report = await run(edited(await makeJob(small, []), (plan) => replaceOnGpu(plan, 'first', 'return', 'retrun')));
  expect(report.ok).toBe(false);
  expect(report.functions[0].error).toContain('The driver refused the shader');
  expect(report.functions[1]).toMatchObject({ name: 'second', mismatches: 0, cases: 50 });
});

describe('a run that cannot finish keeps its results, names the function and never passes', () => {
  const cutShort = (pattern: RegExp) => ({
    ok: false,
    incomplete: expect.stringMatching(pattern),
    functions: [{ name: 'first', mismatches: 0 }],
  });

  test('a shader that never ends', async () => {
    const endless = 'while (i != 7 - i) i += 2; return';
    const job = edited(await makeJob({ ...small, timeout: 3 }, []), (plan) =>
      replaceOnGpu(plan, 'second', 'return', endless),
    );
    expect(await run(job)).toMatchObject(cutShort(/^The GPU timed out after 3 s while checking second\./));
  });

  test('a twin that never ends', async () => {
    const job = edited(await makeJob({ ...small, timeout: 3 }, []), ({ modules: [module] }) => {
      module.twins = module.twins?.replace(/function second\(.*\{/, '$& for (;;);');
    });
    expect(await run(job)).toMatchObject(cutShort(/^The CPU timed out after 3 s while checking second\./));
  });

  test('a lost context', async () => {
    const report = await run(
      await makeJob(small, []),
      whenSecondDraws("this.getExtension('WEBGL_lose_context').loseContext()"),
    );
    expect(report).toMatchObject(cutShort(/^The WebGL context was lost while checking second\./));
  });

  /** Calls `act` with the processes of the browser, once it has got stuck in the function `second`. */
  async function whileStuck(act: (processes: ReturnType<typeof runningProcesses>, stop: AbortController) => void) {
    const marker = `--cullkit-test=${randomUUID()}`;
    const stop = new AbortController();
    const open = async () => {
      const page = await launchPage({ browser, browserArgs: [marker] });
      await page.execute(whenSecondDraws('this.getSyncParameter = () => this.UNSIGNALED'));
      return page;
    };
    let group: number | undefined;
    const ofBrowser = () => runningProcesses().filter((process) => process.group === group);
    const onProgress = ({ label }: Progress) => {
      if (label !== 'checking second') return;
      group = runningProcesses().find(({ command }) => command.includes(marker))?.group;
      expect(ofBrowser().length).toBeGreaterThan(1);
      act(ofBrowser(), stop);
    };
    const report = await drive(open, await makeJob({ ...small, timeout: 3 }, []), { signal: stop.signal, onProgress });
    await expect.poll(ofBrowser, { timeout: 20_000 }).toEqual([]);
    return report;
  }

  test('an interruption', async () => {
    const report = await whileStuck((_, stop) => stop.abort());
    expect(report).toMatchObject(cutShort(/^It was interrupted while checking second\.$/));
  });

  test('a browser that dies', async () => {
    const report = await whileStuck(([{ group }]) => process.kill(group, 'SIGKILL'));
    expect(report).toMatchObject(cutShort(/^The browser crashed or was closed .* while checking second\.$/));
  });

  test('a tab that crashes', async () => {
    const report = await whileStuck((processes) => {
      for (const { pid, command } of processes) if (command.includes('--type=renderer')) process.kill(pid, 'SIGKILL');
    });
    expect(report).toMatchObject(cutShort(/^The browser crashed or was closed .* while checking second\.$/));
  });

  test('a browser that hangs', async () => {
    const report = await whileStuck(([{ group }]) => process.kill(-group, 'SIGSTOP'));
    expect(report).toMatchObject(cutShort(/^The browser hung .* while checking second\.$/));
  });
});

test('an interruption before the browser is up gives an incomplete report too', async () => {
  const report = await validate({ ...small, browser, signal: AbortSignal.timeout(20) });
  expect(report).toMatchObject({ ok: false, incomplete: expect.stringContaining('interrupted'), functions: [] });
});

test.each<[ValidateOptions, RegExp]>([
  [{ browser: '/no/such/browser' }, /^No browser at \/no\/such\/browser \(from --browser\)\. Give the path/],
  [{ browser: 'false' }, /false did not start/],
  [{ browser, browserArgs: ['--disable-webgl2', '--disable-3d-apis'] }, /has no WebGL2/],
  [{ driver: 'metal' as never }, /no driver named metal\. Choose one of swiftshader, llvmpipe, firefox/],
  [{ connect: 'http://127.0.0.1:9222', driver: 'firefox' }, /Leave out --browser and --driver/],
  [{ scene: 'missing.gltf' }, /^missing\.gltf: /],
  [{ timeout: 0 }, /time-out must be above 0/],
  [{ seed: 1.5 }, /seed must be a whole number/],
])('%j cannot run, and says why', async (options, message) => {
  await expect(validate({ ...small, ...options })).rejects.toThrow(message);
});
