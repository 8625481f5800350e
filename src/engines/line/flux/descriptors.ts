import type { Engine } from '../../engine.js';
import { chebyshev } from './chebyshev/descriptor.js';
import { fd } from './fd/descriptor.js';
import { fem } from './fem/descriptor.js';
import { keller } from './keller/descriptor.js';

/** The engines built on the flux form, in the order in which they are preferred. */
export const FLUX_ENGINES: readonly Engine[] = [chebyshev, fd, keller, fem];
