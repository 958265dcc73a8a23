import type { CheckResult } from '../../harness/shared/check/findings.js';
import { checkHtml } from '../../harness/shared/check/html.js';
import { element, showMessage } from '../shared/page.js';
import ripple from './ripple.frag';
import type { Request } from './worker.js';

const TYPING_PAUSE_MS = 400;

const [editor, host, report] = [element('textarea'), element('#host'), element<HTMLIFrameElement>('iframe')];
let worker: Worker | undefined;
let timer: number | undefined;

function toDataUrl(width: number, height: number, rgba: Uint8ClampedArray): string {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.putImageData(new ImageData(new Uint8ClampedArray(rgba), width, height), 0, 0);
  return canvas.toDataURL();
}

function finish(): void {
  report.ariaBusy = 'false';
  document.body.dataset.ready = 'true';
}

function startCheck(): void {
  worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.addEventListener('message', ({ data }: MessageEvent<CheckResult>) => {
    // The page that `cullkit check --html` saves.
    report.srcdoc = checkHtml(data, toDataUrl);
    report.addEventListener('load', finish, { once: true });
  });
  worker.addEventListener('error', ({ message }) => {
    showMessage(`The check could not run. ${message ?? ''}`, 'error');
    finish();
  });
  worker.postMessage({ text: editor.value, host: host.value || undefined } as Request);
}

/** A check of older text is abandoned. */
function checkAfter(milliseconds: number): void {
  worker?.terminate();
  clearTimeout(timer);
  showMessage();
  report.ariaBusy = 'true';
  timer = window.setTimeout(startCheck, milliseconds);
}

editor.value = ripple;
addEventListener('input', () => checkAfter(TYPING_PAUSE_MS));
checkAfter(0);
