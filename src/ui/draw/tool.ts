import type { ComponentType } from 'react';
import type { Scene } from './scene.js';

export interface Tool {
  readonly name: string;
  readonly hint: string;
  /** The same for the keyboard. */
  readonly keys: string;
  /** Why it does not apply to this text. */
  objection(scene: Scene): string | undefined;
  readonly Component: ComponentType<{ readonly scene: Scene }>;
}
