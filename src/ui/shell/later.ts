import { lazy, type ComponentType, type LazyExoticComponent } from 'react';
import { afterFirstPlot } from '../chart/firstPlot.js';

/** A component that stays out of the first plot's way, and is fetched just after it so as to be there when it is wanted. */
export function later(load: () => Promise<{ default: ComponentType }>): LazyExoticComponent<ComponentType> {
  afterFirstPlot(() => void load().catch(() => undefined));
  return lazy(load);
}
