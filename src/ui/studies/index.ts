/** Loading this sets the page to follow the text's `study` lines. */
import { followPin } from './pin.js';
import { followStudies } from './runner.js';

export { pin, unpin } from './pin.js';
export { PinnedMaps } from './PinnedMaps.js';
export { askFor } from './runner.js';
export { Study } from './Study.js';

followStudies();
followPin();
