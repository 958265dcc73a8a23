// The methods of each renderer that the cullers listen to. Only the renderer's own instance is changed.
import type { BufferGeometry, Camera, Frustum, Light, LightShadow, Material, Object3D, WebGLRenderer } from 'three';
import { isKnownRelease } from '../release.js';
import type { CulledMesh } from './cullers.js';
import { Edits, override } from './Edits.js';
import type { NodeRenderer, Pass } from './pass.js';
import type { Treatment } from './walk.js';

export interface RenderEvents {
  readonly pass: Pass | undefined;
  render<Result>(root: Object3D, camera: Camera, render: () => Result): Result;
  beforeShadowWalk(frustum: Frustum): void;
  beforeDraw(object: Object3D): Treatment;
  culledMesh(object: Object3D): CulledMesh | undefined;
}

/** Returns a function that restores the renderer. */
export function wrapWebGLRenderer(renderer: WebGLRenderer, events: RenderEvents): () => void {
  const edits = new Edits();
  const { render, renderBufferDirect } = renderer;

  edits.override(renderer, 'render', (root, camera) =>
    events.render(root, camera, () => {
      // Not once for all: a restored context brings a new shadowMap.
      if (events.pass?.depth === 0) wrapShadowMap(renderer, events, events.pass.edits);
      render.call(renderer, root, camera);
    }),
  );

  edits.override(renderer, 'renderBufferDirect', (camera, scene, geometry, material, object, group) => {
    const { pass } = events;
    const treatment = events.beforeDraw(object);
    if (treatment === 'skip') return;
    if (treatment === 'dryRun') {
      const { calls } = renderer.info.render;
      renderBufferDirect.call(renderer, camera, scene, geometry, material, object, {
        start: geometry.drawRange.start,
        count: 0,
      });
      // No vertices are no draw, just as three.js counts none for no instances.
      renderer.info.render.calls = calls;
      return;
    }
    const culled = events.culledMesh(object);
    if (!pass || !culled?.draw) {
      renderBufferDirect.call(renderer, camera, scene, geometry, material, object, group);
      return;
    }
    culled.draw(pass, {
      object,
      camera,
      submit: (drawn, part) => renderBufferDirect.call(renderer, camera, scene, part, material, drawn, group),
    });
  });

  return () => edits.undo();
}

/** The renderer calls this after every walk. The shadow map asks a shadow for its frustum just before each walk of the scene. */
function wrapShadowMap({ shadowMap }: WebGLRenderer, events: RenderEvents, edits: Edits): void {
  const { render } = shadowMap;
  edits.override(shadowMap, 'render', (lights: Light[], scene, camera) => {
    const { pass } = events;
    if (!pass || scene !== pass.root) return render.call(shadowMap, lights, scene, camera);
    pass.walkEdits.undo();
    // An earlier wrapper of `render` is drawing the scene a second time, and we did not cull for that.
    if (pass.isWalked) pass.walk = pass.occlusion = undefined;
    pass.isWalked = true;
    if (lights.length === 0) return render.call(shadowMap, lights, scene, camera);

    const { walk, occlusion } = pass;
    const duringShadows = new Edits();
    for (const shadow of new Set(lights.map((light) => (light as { shadow?: LightShadow }).shadow))) {
      if (!shadow) continue;
      const { getFrustum } = shadow;
      duringShadows.override(shadow, 'getFrustum', (...args) => {
        const frustum = getFrustum.apply(shadow, args);
        if (events.pass === pass) events.beforeShadowWalk(frustum);
        return frustum;
      });
    }
    pass.viewer = pass;
    pass.walk = pass.occlusion = undefined;
    try {
      render.call(shadowMap, lights, scene, camera);
    } finally {
      pass.viewer = undefined;
      pass.walk = walk;
      pass.occlusion = occlusion;
      pass.walkEdits.undo();
      duringShadows.undo();
    }
  });
}

type Render = (root: Object3D, camera: Camera, ...rest: unknown[]) => unknown;
type Submit = (object: Object3D, material: Material, scene: Object3D, camera: Camera, ...rest: unknown[]) => void;

interface NodeRendererInternals {
  render: Render;
  renderObject(object: Object3D, scene: Object3D, camera: Camera, geometry: BufferGeometry, ...rest: unknown[]): void;
  /** What both `render` and `renderAsync` call. */
  _renderScene?: Render;
  /** Draws an object, between its hooks. Older releases keep a copy in the second field. */
  _renderObjectDirect?: Submit;
  _handleObjectFunction?: Submit;
  backend: { draw(renderObject: { object: Object3D }, ...rest: unknown[]): void };
}

const compilations = /* @__PURE__ */ new WeakMap<NodeRenderer, number>();

/** Meanwhile the renderer skips objects whose pipelines are not ready. */
export const isCompiling = (renderer: NodeRenderer): boolean => !!compilations.get(renderer);

/** Without this private method, instances are left to three.js. */
export const canReplaceDraws = (renderer: NodeRenderer): boolean =>
  isKnownRelease() && '_renderObjectDirect' in renderer;

/** Returns a function that restores the renderer. */
export function wrapNodeRenderer(nodeRenderer: NodeRenderer, events: RenderEvents): () => void {
  const renderer = nodeRenderer as unknown as NodeRendererInternals;
  const common = nodeRenderer as unknown as WebGLRenderer;
  const edits = new Edits();
  const entry = renderer._renderScene && isKnownRelease() ? '_renderScene' : 'render';
  const { [entry]: render = renderer.render, renderObject, _renderObjectDirect: submit } = renderer;
  edits.override(renderer, entry, (root, camera, ...rest) =>
    events.render(root, camera, () => render.call(renderer, root, camera, ...rest)),
  );

  edits.override(renderer, 'renderObject', (object, scene, camera, geometry, ...rest) => {
    events.pass?.walkEdits.undo();
    const treatment = events.beforeDraw(object);
    if (treatment === 'skip') return;
    const restore = treatment === 'dryRun' ? leaveOutDraws(renderer, object, events) : undefined;
    try {
      renderObject.call(renderer, object, scene, camera, geometry, ...rest);
    } finally {
      restore?.();
    }
  });

  if (submit && canReplaceDraws(nodeRenderer)) {
    const submitCulled: Submit = (object, material, scene, camera, ...rest) => {
      const { pass } = events;
      const culled = events.culledMesh(object);
      if (!pass || !culled?.draw) return submit.call(renderer, object, material, scene, camera, ...rest);
      culled.draw(pass, {
        object,
        camera,
        submit: (drawn) => submit.call(renderer, drawn, material, scene, camera, ...rest),
      });
    };
    edits.override(renderer, '_renderObjectDirect', submitCulled);
    if (renderer._handleObjectFunction === submit) edits.override(renderer, '_handleObjectFunction', submitCulled);
  }

  const { compileAsync } = common;
  edits.override(common, 'compileAsync', (...args) => {
    const count = (change: number) => compilations.set(nodeRenderer, (compilations.get(nodeRenderer) ?? 0) + change);
    count(1);
    return compileAsync.apply(common, args).finally(() => count(-1));
  });

  return () => edits.undo();
}

/** Until the returned function is called. A shadow map or a mirror that is drawn meanwhile still gets the object. */
function leaveOutDraws({ backend }: NodeRendererInternals, object: Object3D, events: RenderEvents): () => void {
  const { pass } = events;
  const { draw } = backend;
  return override(backend, 'draw', (renderObject, ...rest) => {
    if (events.pass !== pass || renderObject.object !== object) draw.call(backend, renderObject, ...rest);
  });
}
