import type { Report } from '../../shared/report/schema.js';

/** Bounds the memory that heartbeats can take. A device beyond it still has its final report saved. */
const MAX_RUNS = 64;

/** The latest results of devices that are still running, so that one that crashes or is closed leaves a report. */
export class UnfinishedRuns {
  private readonly runs = new Map<string, { report: Report; timer: NodeJS.Timeout }>();

  constructor(
    private readonly patience: number,
    private readonly save: (report: Report, run: string) => void,
  ) {}

  update(run: string, report: Report): void {
    this.forget(run);
    if (this.runs.size >= MAX_RUNS) return;
    const timer = setTimeout(() => this.giveUp(run, 'The device fell silent.'), this.patience);
    this.runs.set(run, { report, timer });
  }

  forget(run: string): void {
    clearTimeout(this.runs.get(run)?.timer);
    this.runs.delete(run);
  }

  giveUpAll(): void {
    for (const run of [...this.runs.keys()]) this.giveUp(run, 'The server was stopped.');
  }

  private giveUp(run: string, cause: string): void {
    const report = this.runs.get(run)?.report;
    this.forget(run);
    if (report) this.save({ ...report, ok: false, incomplete: `${cause} ${report.incomplete ?? ''}`.trim() }, run);
  }
}
