// What `explain` says about objects, cameras and renderers. The reasons about materials are in ../materials/.
import { NEWEST_KNOWN_RELEASE } from '../release.js';

const OR_LIST_IT = 'If it stays within the bounding box and sphere of its geometry, list it in occludees.';

export const OBJECT = {
  notInScene: 'It was not in the scene at the last render.',
  notDrawable: 'It is not a mesh, a line, points or a sprite. Ask about one of its descendants.',
  notShown: "It is not visible, or is on none of the camera's layers, so three.js skips it.",
  unknownParent:
    'It is under a BundleGroup, an LOD with an update of its own, or a class that cullkit does not know. Move it to a Group.',
  hooked: `It has an onBeforeRender or onAfterRender, which may change how it is drawn. ${OR_LIST_IT}`,
  sharesHookedMaterial: 'It shares its material with an object that has an onBeforeRender. Give that one a clone.',
  neverCulled: 'It has frustumCulled = false. Set that to true, or list it in occludees.',
  ownFrustumTest: `It has an intersectsFrustum of its own. ${OR_LIST_IT}`,
  queried: 'It has occlusionTest = true, and the GPU must draw it to answer.',
  frozen: 'It has static = true and has moved, so WebGPURenderer may draw it at its old place. Set static = false.',
  projective: 'Its matrixWorld has a perspective in its last row. Only affine matrices are followed.',
  repeated: `It has a count other than 1, or an InstancedBufferGeometry. ${OR_LIST_IT}`,
  verticesOnGpu: `Its positions are made or kept on the GPU, or its draw is indirect. ${OR_LIST_IT}`,
  changing: 'Its vertices are being edited. It is measured again when they have stopped changing.',
  morphWeights: 'It has a morph weight outside 0 to 1, or morph targets for each instance.',
  oddSkin: 'It has negative skin weights, a Skeleton with an update of its own, or no weights that can be read.',
  pulledForward:
    'Its polygonOffsetFactor is negative, which can pull a steep triangle through any wall. Set it to 0, and use polygonOffsetUnits.',
  notSolid: 'Only a mesh that is neither skinned nor morphed can hide. List a simple stand-in in occluders.',
  noSurface: 'Its triangles cannot be read, its materials differ in side, or its groups leave some triangles out.',
  ownCuller: 'It has an InstanceCuller, which may draw other triangles in its place.',
  oneEye: 'It is on the layers of only some of the cameras of an ArrayCamera.',
  listed: 'It is listed in the options.',
} as const;

export const VIEW = {
  noDepth: 'The canvas or render target has no depth buffer. Create it with one.',
  mirrored: "The camera's matrices mirror the image, so three.js draws the other side of each triangle.",
  compiling: 'WebGPURenderer.compileAsync is running, and the renderer skips objects that are not ready.',
  noOpaque: 'The renderer has opaque = false, so it draws nothing that could hide.',
  renderFunction: 'The renderer has a setRenderObjectFunction, which may draw objects in any way.',
  pipeline: "The renderer's drawingPipeline is not the standard one, so the whole scene is left to it.",
  shadowsKept: 'It is a shadow map. Pass { shadows: true } to skip casters whose shadow cannot be seen.',
} as const;

export const WHOLE_WALK =
  'An LOD has an update of its own, which may edit the scene. So three.js walks every object, and only draws are saved.';

export const newerRelease = (revision: string): string =>
  `three.js r${revision} is newer than r${NEWEST_KNOWN_RELEASE}, the newest that this cullkit knows. ` +
  'Whatever rests on its private fields, such as the instances of a BatchedMesh, is left to three.js. Update cullkit.';
