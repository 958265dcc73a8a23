import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { validate } from '../../../harness/host/index.js';
import { drive } from '../../../harness/host/routes/drive.js';
import { launchBrowser } from '../../../harness/host/routes/launch/launch.js';
import { launchPage } from '../../../harness/host/routes/puppeteer.js';
import { makeJob } from '../../../harness/host/validate.js';
import { decodePlan, encodePlan } from '../../../harness/shared/plan.js';
import { validatingDecoder } from './oldestChromium.js';
import { failedIn } from './planted.js';

beforeAll(async () => {
  for (const [name, value] of Object.entries(await validatingDecoder())) vi.stubEnv(name, value);
});
afterAll(() => vi.unstubAllEnvs());

test('it is the validating decoder: a draw that samples another level of its target is refused', async () => {
  const page = await launchPage({});
  onTestFinished(page.close);
  const errors = await page.execute(`
    const gl = document.createElement('canvas').getContext('webgl2');
    const program = gl.createProgram();
    for (const [type, text] of [
      [gl.VERTEX_SHADER, 'void main() { gl_Position = vec4(0); }'],
      [gl.FRAGMENT_SHADER, 'uniform sampler2D s; void main() { gl_FragColor = texture2D(s, vec2(0)); }'],
    ]) {
      const shader = gl.createShader(type);
      gl.shaderSource(shader, text);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    gl.useProgram(program);
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 2, gl.RGBA8, 2, 2);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAX_LEVEL, 0);
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 1);
    const before = gl.getError();
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    return [before, gl.getError() === gl.INVALID_OPERATION];`);
  expect(errors).toEqual([0, true]);
});

test('the catalogue and both classes agree there', async () => {
  const report = await validate({ timings: false, cases: 400 });
  expect([report.incomplete, failedIn(report), report.ok]).toEqual([undefined, [], true]);
  expect(report.device.userAgent).toContain('Chrome/109');
  expect(report.classes).toHaveLength(2);
});

test('a whole shader is checked and timed in that old browser, and a mismatch gives a report', async () => {
  const job = await makeJob(
    { files: ['test/harness/device/run/fixtures/terrain.vert'], only: ['sway', 'main'], cases: 200 },
    [],
  );
  const plan = decodePlan(job.plan);
  const { kernel } = plan.functions[0];
  kernel.glsl = kernel.glsl.replace('+ phase', '- phase');
  const report = await drive(() => launchPage({}), { ...job, plan: encodePlan(plan) }, {});
  expect([report.incomplete, failedIn(report)]).toEqual([undefined, ['sway']]);
  expect(report.functions[0].failures?.[0].shrunk).toBe(true);
  expect(report.timings).toHaveLength(4);
});

test('--connect reaches that old browser', async () => {
  const { browser, close } = await launchBrowser();
  onTestFinished(close);
  const report = await validate({ connect: browser.wsEndpoint(), only: ['DepthPyramid'], timings: false });
  expect(report).toMatchObject({ ok: true, device: { userAgent: expect.stringContaining('Chrome/109') } });
});

test('the tests of cullkit/gpu pass there', async () => {
  const args = ['node_modules/vitest/vitest.mjs', 'run', 'test/src/gpu', '--maxWorkers=1'];
  await expect(promisify(execFile)(process.execPath, args)).resolves.toBeDefined();
});
