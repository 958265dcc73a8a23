// cullkit/vite turns each of these into a string, with its includes resolved.

declare module '*.vert' {
  const source: string;
  export default source;
}

declare module '*.frag' {
  const source: string;
  export default source;
}
