// npm runs this before it packs the project or installs it from git, and both need a build. It also runs it after
// installing dependencies in a checkout, which needs none.
import { realpathSync } from 'node:fs';
import { build, install, root } from './steps.js';

const { INIT_CWD = root, npm_command: command, npm_config_global: global } = process.env;
const installsDependencies =
  (command === 'ci' || command === 'install') && global !== 'true' && realpathSync(INIT_CWD) === root;

if (!installsDependencies) {
  install();
  build();
}
