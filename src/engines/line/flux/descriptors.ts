import type { Engine } from '../../engine.js';

/** The engines built on the flux form, in the order in which they are preferred. */
export const FLUX_ENGINES: readonly Engine[] = [];
