// Runs in a process of its own. It is apart from measure.ts because the engines take a while to load.
import { type Duels, duel } from './culler.js';
import { boxSet } from './ours.js';
import { babylonBoxes } from './peers/babylon.js';
import { mathGlBoxes } from './peers/mathGl.js';
import { playCanvasBoxes } from './peers/playCanvas.js';
import { type Scene, workloadFor } from './scenes.js';

export function otherEngines(scene: Scene): Duels {
  const workload = workloadFor(scene);
  const peers = [playCanvasBoxes, mathGlBoxes, babylonBoxes].map((make) => make(workload));
  return Object.fromEntries(peers.map((peer) => [`\`BoxSet\` against ${peer.name}`, duel(boxSet(workload), peer)]));
}
