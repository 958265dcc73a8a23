#include <cullkit/ck_padding>

/**
 * A sphere as the batch classes hold it: its radius is padded. A NaN, infinite or huge one gets a radius of 3e38,
 * which reaches inside every plane, and an empty one -3e38, which reaches inside none.
 */
vec4 ck_storedSphere(vec3 c, float r) {
    bool ordinary = r >= 0.0 && r <= 1e37 && all(lessThanEqual(abs(c), vec3(1e37)));
    return ordinary ? vec4(c, r + ck_padding(vec3(r)).x) : vec4(0.0, 0.0, 0.0, r < 0.0 ? -3e38 : 3e38);
}
