/** Whether a renderer of this name draws on the CPU, so that its timings say nothing about a GPU. */
export function isSoftwareRenderer(renderer: string): boolean {
  return /swiftshader|llvmpipe|softpipe|lavapipe|software|basic render|\bwarp\b/i.test(renderer);
}
