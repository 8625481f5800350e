export { dg } from './descriptor.js';
