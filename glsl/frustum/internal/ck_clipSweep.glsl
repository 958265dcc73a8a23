/** Narrows a span, in shares of a whole sweep, to where the swept box is not wholly outside a plane. */
vec2 ck_clipSweep(vec2 span, vec3 bmin, vec3 bmax, vec4 light, float reach, vec4 plane) {
    // The box is moved and scaled, never turned, so one corner is the furthest inside all the way.
    vec3 products = max(bmin * plane.xyz, bmax * plane.xyz);
    float corner = products.x + products.y + products.z;
    float atStart = corner + plane.w;
    float atEnd = atStart + reach * (light.w * corner - dot(plane.xyz, light.xyz));
    if (atStart < 0.0 && atEnd < 0.0) return vec2(1.0, 0.0);
    if (atStart < 0.0) return vec2(max(span.x, atStart / (atStart - atEnd)), span.y);
    if (atEnd < 0.0) return vec2(span.x, min(span.y, atStart / (atStart - atEnd)));
    return span;
}
