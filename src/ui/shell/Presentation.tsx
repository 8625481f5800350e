import { useEffect, useLayoutEffect, type ReactElement } from 'react';
import { useDocument } from '../document/store.js';
import { togglePlayback } from '../playback/store.js';
import { Sliders } from '../problem/Sliders.js';
import { Maths } from '../problem/Typeset.js';
import { ShareDialog } from '../share/ShareDialog.js';
import { useRun } from '../solver/store.js';
import { Results } from '../views/Results.js';
import { IconButton } from './Icon.js';
import { present } from './presenting.js';

const MOST_EQUATIONS = 4;

function onKey(event: KeyboardEvent): void {
  const { key, target, defaultPrevented } = event;
  if (defaultPrevented || !(target instanceof Element) || target.closest('[role="dialog"]')) return;
  if (key === 'Escape') present(false);
  else if (key === ' ' && !target.closest('button, select, a')) {
    event.preventDefault();
    togglePlayback();
  }
}

/** The browser keeps the Escape that ends the full screen to itself. */
function onScreenChange(): void {
  if (!document.fullscreenElement) present(false);
}

/** The equations, one plot and the sliders, in large type. */
export function Presentation(): ReactElement {
  const opening = useDocument((state) => state.opening);
  const equations = useRun(({ outline }) => outline?.typeset)?.filter(({ role }) => role === 'equation');
  useLayoutEffect(() => {
    document.body.toggleAttribute('data-presenting', true);
    return () => document.body.removeAttribute('data-presenting');
  }, []);
  useEffect(() => {
    const before = document.activeElement;
    document.querySelector<HTMLElement>('.presentation .results')?.focus();
    addEventListener('keydown', onKey);
    document.addEventListener('fullscreenchange', onScreenChange);
    return () => {
      removeEventListener('keydown', onKey);
      document.removeEventListener('fullscreenchange', onScreenChange);
      if (before instanceof HTMLElement) before.focus();
    };
  }, []);
  return (
    <main className="presentation">
      <h1 className="unseen">Fluxion</h1>
      <Results key={opening} compact>
        <div key="beneath" className="beneath">
          <div className="equations">
            {equations?.slice(0, MOST_EQUATIONS).map(({ latex }, i) => (
              <Maths key={i} latex={`\\displaystyle ${latex}`} />
            ))}
          </div>
          <Sliders />
        </div>
      </Results>
      <div className="corner">
        <ShareDialog />
        <IconButton icon="close" label="End the presentation" onClick={() => present(false)} />
      </div>
    </main>
  );
}
