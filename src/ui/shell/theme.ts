import { create } from 'zustand';
import { browserShelf } from '../document/storage.js';

export type Theme = 'light' | 'dark';

const KEY = 'fluxion.settings';

export const useTheme = create<{ theme: Theme }>(() => ({ theme: 'light' }));

function apply(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useTheme.setState({ theme });
}

/** Follows the system until the user chooses. A page that embeds this one may give a theme. */
export function startTheme(given?: string | null): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const update = (): void => {
    const chosen = given ?? browserShelf.read(KEY)?.theme;
    apply(chosen === 'light' || chosen === 'dark' ? chosen : dark.matches ? 'dark' : 'light');
  };
  dark.addEventListener('change', update);
  update();
}

export function chooseTheme(theme: Theme): void {
  browserShelf.write(KEY, { ...browserShelf.read(KEY), theme });
  apply(theme);
}
