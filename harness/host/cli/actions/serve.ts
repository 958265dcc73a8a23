import { once } from 'node:events';
import { renderUnicodeCompact } from 'uqr';
import { describeBrowser } from '../../../shared/report/format.js';
import type { Report } from '../../../shared/report/schema.js';
import { counted, printable, shorten } from '../../../shared/report/text.js';
import { verdictOf } from '../../../shared/report/verdict.js';
import { serve } from '../../index.js';
import { paint, paragraph, type Screen, verdictLine } from '../../report/terminal/layout.js';
import { failuresText } from '../../report/terminal/report.js';
import { runOptionsOf, type ServeFlags } from '../flags.js';
import { abortOnInterrupt } from '../interrupt.js';
import { EXIT_CODES, exitCodeOf, printError, type StrictFlag, screenOf } from '../output.js';
import { addressOf } from '../shaderFlags.js';

const WHITE_ON_BLACK = '\x1b[97;40m';
const RESET = '\x1b[0m';

/** The blocks are the code's light squares, so its colours are set where the terminal's own may be light. */
function qrCode(url: string, screen: Screen): string[] {
  const lines = renderUnicodeCompact(url, { border: 2 }).split('\n');
  return lines.map((line) => (screen.colour ? WHITE_ON_BLACK + line + RESET : line));
}

function welcome(urls: string[], flags: ServeFlags, screen: Screen): string[] {
  const isLocal = addressOf(flags) === undefined;
  return [
    'Open this on the device to validate:',
    ...urls.map((url) => `  ${paint(url, 'strong', screen)}`),
    '',
    ...qrCode(urls[0], screen),
    '',
    ...(isLocal ? ['Only this machine can reach it. For a phone on your network, add --host 0.0.0.0.'] : []),
    printable(`Reports are saved in ${flags.out}. Press Ctrl-C to stop.`),
  ];
}

function arrival(report: Report, path: string, screen: Screen): string[] {
  const { name, renderer, software } = report.device;
  const device = [name, `${renderer}${software ? ' (software)' : ''}`, describeBrowser(report.device)]
    .filter(Boolean)
    .join(', ');
  return [
    '',
    failuresText(shorten(renderer, 200), report, screen) + paint(shorten(device, 200), 'strong', screen),
    `  ${verdictLine(verdictOf(report), screen)}`,
    printable(`  Saved ${path}`),
  ];
}

/** @returns The exit code: 0, or with `--strict` that of the worst report. */
export async function serveUntilStopped(operands: string[], flags: ServeFlags & StrictFlag): Promise<number> {
  const { port, host, out } = flags;
  const screen = screenOf(process.stdout);
  const print = (lines: string[]): void => void process.stdout.write(`${lines.join('\n')}\n`);
  const saved = new Map<string, Report>();
  function onReport(report: Report, path: string, replaces = ''): void {
    const earlier = saved.get(replaces);
    saved.delete(replaces);
    saved.set(path, report);
    if (earlier && !earlier.incomplete) print([printable(`  Renamed ${replaces} to ${path}`)]);
    else print([...arrival(report, path, screen), ...(earlier ? [printable(`  It replaces ${replaces}`)] : [])]);
  }
  function onRefused(reason: string, userAgent: string): void {
    const browser = describeBrowser({ renderer: '', software: false, userAgent }) || 'A visitor';
    print(['', ...paragraph(`${browser} could not run it: ${shorten(reason, 400)}`, 'incomplete', screen)]);
  }

  const server = await serve({
    ...runOptionsOf(operands, flags),
    port,
    host,
    out,
    onReport,
    onRefused,
    onError: printError,
  });
  const stopped = once(abortOnInterrupt(), 'abort');
  print(welcome(server.urls, flags, screen));
  await stopped;
  await server.close();
  const reports = saved.size;
  const exitCodes = flags.strict ? [...saved.values()].map((report) => exitCodeOf(verdictOf(report), [], true)) : [];
  print([
    '',
    `Stopped after ${counted(reports, 'report')}.${reports > 1 ? printable(` To compare them: cullkit compare ${out}`) : ''}`,
  ]);
  return [EXIT_CODES.fail, EXIT_CODES.incomplete].find((code) => exitCodes.includes(code)) ?? EXIT_CODES.pass;
}
