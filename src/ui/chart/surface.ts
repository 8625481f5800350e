import * as surface from 'plotly.js/lib/surface';
import { Plotly } from './plotly.js';

Plotly.register(surface);

export { Plotly };
