export { closest } from './closest.js';
export { decodeText } from './decode.js';
export * from './diagnostic.js';
export { setParameter, setStatement } from './edit.js';
export { LIMITS } from './limits.js';
export { HUES, REFINABLE, SCALES, type Colour, type Refinable } from './requests.js';
