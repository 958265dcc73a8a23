// cullkit/vite turns each of these into a string, with its includes resolved.

declare module '*.wgsl' {
  const source: string;
  export default source;
}
