import { useState, type ReactElement } from 'react';
import { useDocument } from '../document/store.js';
import { Sliders } from '../problem/Sliders.js';
import { fragmentFor, workbenchAddress } from '../share/address.js';
import { placeOnShow, viewOnShow } from '../share/view.js';
import { usePlayback } from '../playback/store.js';
import { runOrResume } from '../solver/controller.js';
import { SummaryText, useKeptHeight } from '../solver/StatusLine.js';
import { useRun } from '../solver/store.js';
import { summarise } from '../solver/summary.js';
import { Results } from '../views/Results.js';

function addressNow(): string {
  const at = usePlayback.getState().sought ? placeOnShow() : undefined;
  return workbenchAddress(fragmentFor({ at, ...viewOnShow() }).fragment);
}

function Foot(): ReactElement {
  const state = useRun();
  const footer = useKeptHeight();
  const summary = summarise(state);
  // Packing the link is too slow for each move of a slider, so it waits until the link is about to be used.
  const [address, setAddress] = useState(() => workbenchAddress(location.hash.slice(1)));
  const renew = (): void => setAddress(addressNow());
  return (
    <footer ref={footer}>
      <p className="status" role="status" aria-label="Verdict">
        <SummaryText {...summary} detail={summary.tone === 'good' ? '' : summary.detail} />
      </p>
      {state.phase.kind === 'crashed' && (
        <button className="outlined" onClick={runOrResume}>
          Run
        </button>
      )}
      <a href={address} target="_blank" rel="noreferrer" onPointerDown={renew} onFocus={renew} onKeyDown={renew}>
        Open in Fluxion
      </a>
    </footer>
  );
}

/** One plot with its sliders, playback and verdict, for a frame in another page. */
export function Embedded(): ReactElement {
  const opening = useDocument((state) => state.opening);
  return (
    <>
      <main>
        <h1 className="unseen">Fluxion</h1>
        <Results key={opening} compact>
          <Sliders key="sliders" />
        </Results>
      </main>
      <Foot />
    </>
  );
}
