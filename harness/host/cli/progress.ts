import { SingleBar } from 'cli-progress';
import { printable, shorten } from '../../shared/report/text.js';
import { printNote } from './output.js';

export interface ProgressDisplay {
  /** @param share From 0 to 1. */
  update(share: number, label: string): void;
  /** Prints a line that stays. */
  log(line: string): void;
  stop(): void;
}

const BAR_WIDTH = 24;
const LOG_STEPS = 10;

function animatedBar(): ProgressDisplay {
  const bar = new SingleBar({
    format: '{bar} {percentage}%  {duration_formatted}  {label}',
    barsize: BAR_WIDTH,
    barCompleteChar: '█',
    barIncompleteChar: '░',
    autopadding: true,
    clearOnComplete: true,
    // Left as they are, the cursor and line wrapping need no repair if the process is killed.
    linewrap: true,
    gracefulExit: false,
  });
  bar.start(1, 0, { label: 'starting' });
  return {
    update: (share, label) => bar.update(share, { label }),
    log(line) {
      process.stderr.cursorTo(0);
      process.stderr.clearLine(0);
      printNote(line);
    },
    stop: () => bar.stop(),
  };
}

/** For logs: a line at each tenth of the way. */
function loggedSteps(): ProgressDisplay {
  let lastStep = -1;
  return {
    update(share, label) {
      const step = Math.floor(share * LOG_STEPS);
      if (step === lastStep || step === LOG_STEPS) return;
      lastStep = step;
      printNote(`${String(Math.floor(100 * share)).padStart(3)}%  ${label}`);
    },
    log: printNote,
    stop() {},
  };
}

/** Progress on standard error, which leaves standard output to the result. */
export function showProgress(): ProgressDisplay {
  const display = process.stderr.isTTY && process.env.TERM !== 'dumb' ? animatedBar() : loggedSteps();
  return {
    ...display,
    update: (share, label) => display.update(Math.min(share || 0, 1), shorten(printable(label), 70)),
  };
}
