export { Random } from '../../shared/random.js';
