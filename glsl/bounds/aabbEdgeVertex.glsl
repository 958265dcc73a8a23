#include <cullkit/aabbCorner>

/**
 * One of the 24 vertices that draw the 12 edges of a box as gl.LINES. Needs finite, non-empty bounds.
 * @param i Which vertex, 0 to 23: pass gl_VertexID. The four edges along x come first, then y, then z.
 * @range i 0 23
 * @see StratusGFX, article on axis-aligned bounding boxes
 */
vec3 aabbEdgeVertex(vec3 bmin, vec3 bmax, int i) {
    // Corners 0 to 7 in order pair up along x. Rotating their three bits pairs them along y, then z.
    int axis = i >> 3;
    int corner = i & 7;
    return aabbCorner(bmin, bmax, (corner << axis) | (corner >> (3 - axis)));
}
