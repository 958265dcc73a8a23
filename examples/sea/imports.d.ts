// What this example uses of its shader. The plugin's `types` option writes such a file, for all of a twin.

declare module '*/sea.vert?twin&simd&host=three&define=USE_INSTANCING' {
  export function withUniforms(values: object): {
    heightAt(place: ArrayLike<number>): number;
    surfaceMany(points: ArrayLike<number>, dst: Float32Array): Float32Array;
    surfaceNormalMany(points: ArrayLike<number>, dst: Float32Array): Float32Array;
  };
}

declare module '*/sea.vert?bounds=displacement&host=three&define=USE_INSTANCING' {
  const bounds: { displacement: { return: [low: number, high: number][] } };
  export default bounds;
}
