import { create } from 'zustand';

/** The plots and sliders fill the screen, in type for the back of a hall. */
export const usePresenting = create<boolean>(() => false);

/** The factor on the type of plots, which the style sheet does not reach. */
export const useTypeScale = (): number => (usePresenting() && innerWidth > 860 ? 1.6 : 1);

export function present(on: boolean): void {
  usePresenting.setState(on);
  // Where the browser refuses the full screen, the window will do.
  if (on && document.fullscreenEnabled) document.documentElement.requestFullscreen().catch(() => undefined);
  if (!on && document.fullscreenElement) void document.exitFullscreen();
}
