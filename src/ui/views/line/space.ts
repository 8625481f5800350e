import type { Plan } from '../../../run/events.js';
import type { Axis } from '../../chart/axis.js';

export const spaceAxis = ({ space: [{ name, from, to }] }: Plan): Axis => ({ title: name, range: [from, to] });
