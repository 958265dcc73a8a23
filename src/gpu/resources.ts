import { checkContext } from './checks.js';

/** An object's WebGL resources: made on first use, and again after a lost context has been restored. */
export class Resources<T> {
  private made?: T;
  private disposed = false;

  constructor(
    private readonly owner: string,
    private readonly gl: WebGL2RenderingContext,
    private readonly create: (gl: WebGL2RenderingContext) => T,
    private readonly destroy: (gl: WebGL2RenderingContext, resources: T) => void,
  ) {
    checkContext(owner, gl);
    // Waiting for `webglcontextrestored` would be too late for a host whose own listener runs first.
    gl.canvas.addEventListener('webglcontextlost', this.forget);
  }

  /** Undefined before the first use, and from the loss of the context until the first use after it. */
  get current(): T | undefined {
    this.checkAlive();
    return this.gl.isContextLost() ? undefined : this.made;
  }

  /** Undefined while the context is lost. */
  use(): T | undefined {
    this.checkAlive();
    if (this.gl.isContextLost()) return undefined;
    this.made ??= this.create(this.gl);
    return this.made;
  }

  checkAlive(): void {
    if (this.disposed) throw new Error(`This ${this.owner} has been disposed`);
  }

  dispose(): void {
    this.gl.canvas.removeEventListener('webglcontextlost', this.forget);
    if (this.made) this.destroy(this.gl, this.made);
    this.forget();
    this.disposed = true;
  }

  private readonly forget = (): void => {
    this.made = undefined;
  };
}
