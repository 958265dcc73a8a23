import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sharedScratchFolder } from './scratch.js';

/** Options for a run of two small functions, `first` and `second`, which is over in a moment. */
export function smallRun() {
  const path = join(sharedScratchFolder(), 'small.glsl');
  writeFileSync(path, 'float first(float x) { return x * 2.0; }\nint second(int i) { return i + 1; }\n');
  return { files: [path], cases: 50, timings: false };
}

export interface RunningProcess {
  pid: number;
  parent: number;
  group: number;
  command: string;
}

export function runningProcesses(): RunningProcess[] {
  const listing = execFileSync('ps', ['-Aww', '-o', 'pid=,ppid=,pgid=,stat=,args='], { encoding: 'utf8' });
  return [...listing.matchAll(/^ *(\d+) +(\d+) +(\d+) +[^Z\s]\S* +(.*)$/gm)].map(([, pid, parent, group, command]) => ({
    pid: Number(pid),
    parent: Number(parent),
    group: Number(group),
    command,
  }));
}
