/** One bit for each plane that a clip-space point is outside of. Depth is inside from zmin to zmax. */
int ck_outcode(vec4 clip, float zmin, float zmax) {
    return (clip.x < -clip.w ? 1 : 0) | (clip.x > clip.w ? 2 : 0)
        | (clip.y < -clip.w ? 4 : 0) | (clip.y > clip.w ? 8 : 0)
        | (clip.z < zmin ? 16 : 0) | (clip.z > zmax ? 32 : 0);
}
