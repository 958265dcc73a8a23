/** What is known about the draws of an object. Each is one bit. */
export const Trait = {
  /** Its vertices stay within its bounds. Bones, morph targets and instances are counted in the bounds. */
  InPlace: 1,
  /** It changes nothing where something nearer is drawn. */
  Hideable: 2,
  /** It replaces the colour and depth of all that its triangles cover. */
  Opaque: 4,
  /** It writes depth and not colour, so it can keep an occluder out. That is harmless while it is hidden itself. */
  Masks: 8,
  /** It pushes depth back or marks the stencil, which can show what is behind an occluder where it is drawn. */
  Revealing: 16,
  /** It copies the unfinished image, which can show what is behind an occluder anywhere. */
  ReadsPicture: 32,
  /** Its material has an `onBeforeRender`, which may do anything. */
  Hooked: 64,
  /** It does not read an instance's place in the draw, so its instances may be packed. */
  Unnumbered: 128,
  /** Nothing but a displacement map moves its vertices out of its bounds. */
  StockVertices: 256,
  /** It may read shadow maps. */
  Shadowed: 512,
  /** It reads shadow maps only at its own surface, and no further around it than the light's settings say. */
  PlainShadows: 1024,
  /** It is depth tested as usual, at the depth of its triangles, wherever those are. */
  DepthTested: 2048,
} as const;
