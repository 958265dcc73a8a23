// One test file, so that the package is packed and installed once for all of these.
import './webgl.js';
import './engines.js';
import './vite.js';
import './packaging.js';
