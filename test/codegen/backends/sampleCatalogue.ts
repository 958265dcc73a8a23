import { loadCatalogue } from '../../../codegen/backends/catalogue.js';

/** The catalogue with one function replaced by a sample, so that a snapshot changes only when a back end does. */
export const sampleCatalogue = loadCatalogue({
  overrides: {
    flipRect: `#include <cullkit/depthRange>

/** A header. */
vec4 flipRect(vec4 rect) {
    uint bits = 1u << DEPTH_RANGE_REVERSED; // A comment.
    bool odd = isnan(rect.x);
    return odd ? vec4(bits) : rect;
}
`,
  },
});
