import * as mesh3d from 'plotly.js/lib/mesh3d';
import * as surface from 'plotly.js/lib/surface';
import { Plotly } from './plotly.js';

Plotly.register([surface, mesh3d]);

export { Plotly };
