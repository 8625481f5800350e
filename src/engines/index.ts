import type { Engine } from './engine.js';
import { bspline, monomial } from './line/collocation/descriptor.js';
import { FLUX_ENGINES } from './line/flux/descriptors.js';
import { hermite } from './line/hermite/descriptor.js';
import { ode } from './ode/descriptor.js';

/** With no `method` line, a problem gets the first of these that has no objection. */
export const ENGINES: readonly Engine[] = [bspline, ...FLUX_ENGINES, hermite, monomial, ode];
