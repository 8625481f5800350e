import { build, install } from './steps.js';

// npm passes a signal to the shell that it starts, but not every shell passes it on. Do not outlive that shell.
const parent = process.ppid;
setInterval(() => process.ppid !== parent && process.exit(), 500).unref();

install();
build();
process.argv.splice(2, 0, 'serve');
await import('../fluxion.js');
