import { SUBJECTS } from './subjects.js';

export interface Turn {
  subject: number;
  seed: number;
  turn: number;
}

export interface Outcome {
  count: number;
  ms: number;
  fault?: string;
}

function take({ subject, seed, turn }: Turn): Outcome {
  const start = performance.now();
  try {
    return { count: SUBJECTS[subject].takeTurn(seed, turn), ms: performance.now() - start };
  } catch (failure) {
    return {
      count: 0,
      ms: performance.now() - start,
      fault: failure instanceof Error ? failure.message : String(failure),
    };
  }
}

process.on('message', (turn: Turn) => process.send?.(take(turn)));
process.send?.('ready');
