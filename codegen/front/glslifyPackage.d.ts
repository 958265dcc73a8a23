declare module 'glslify' {
  type Transform = (path: string, text: string) => string;
  const glslify: {
    compile(text: string, options: { basedir: string; transform: [Transform, { global: boolean }][] }): string;
  };
  export default glslify;
}
