import { element } from '../shared/page.js';

// In the order of shaders/verdict.vert.
const VARIANTS = {
  '#frustumTest': ['boxInFrustum', 'boxInFrustumExact', 'boxInFrustumClip', 'sphereInFrustum'],
  '#rectMethod': ['projectBox', 'projectBoxSilhouette', 'projectBoxApprox', 'projectSphere', 'projectSphereApprox'],
};

for (const [select, names] of Object.entries(VARIANTS))
  element(select).append(...names.map((name) => new Option(name)));

export type Settings = ReturnType<typeof readSettings>;

export function readSettings() {
  return {
    frustumTest: element<HTMLSelectElement>('#frustumTest').selectedIndex,
    rectMethod: element<HTMLSelectElement>('#rectMethod').selectedIndex,
    minPixels: element('#minPixels').valueAsNumber,
    lodPixels: [90, 30, 0, 0],
    occlusion: element('#occlusion').checked,
    onCpu: element('#device').value === 'cpu',
    frozen: element('#frozen').checked,
    turning: element('#turning').checked,
    rects: element('#rects').checked,
    lines: element('#lines').checked,
    level: element('#level').valueAsNumber,
  };
}
