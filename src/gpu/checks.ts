export function checkContext(where: string, gl: WebGL2RenderingContext): void {
  if (typeof gl?.createTransformFeedback !== 'function') {
    throw new TypeError(`${where} needs a WebGL2 context, from canvas.getContext('webgl2')`);
  }
}

export function checkDepthRange(where: string, depthRange: number): void {
  if (depthRange !== 0 && depthRange !== 1 && depthRange !== 2) {
    throw new RangeError(`${where}: depthRange must be a DepthRange (0, 1 or 2), got ${depthRange}`);
  }
}

export function checkSize(where: string, width: number, height: number): void {
  if (!(Number.isInteger(width) && Number.isInteger(height) && width > 0 && height > 0)) {
    throw new RangeError(`${where}: width and height must be positive integers, got ${width} and ${height}`);
  }
}
