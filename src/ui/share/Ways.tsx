import { useEffect, useMemo, useState, type ReactElement } from 'react';
import { LIMITS } from '../../language/index.js';
import { titleOf, useDocument } from '../document/store.js';
import { isTooLong, saveFile } from '../document/transfer.js';
import { escapeHtml, formatNumber } from '../format.js';
import { usePlayback } from '../playback/store.js';
import { Icon } from '../shell/Icon.js';
import { useRun } from '../solver/store.js';
import { embeddedAddress, fragmentFor, workbenchAddress } from './address.js';
import { QrCode } from './QrCode.js';
import { placeOnShow, viewOnShow } from './view.js';

/** Some mail and chat programs cut an address that is longer. */
const SAFE_LINK_LENGTH = 2000;
const ONLY_HERE = /^(localhost|127\.[\d.]+|\[::1\])$/;

/** Resolves to the text if the browser took it. */
async function copy(text: string): Promise<string | undefined> {
  try {
    await navigator.clipboard.writeText(text);
    return text;
  } catch {
    return undefined;
  }
}

function snippetFor(fragment: string): string {
  const title = escapeHtml(titleOf(useDocument.getState().text) ?? 'Fluxion');
  const { outline, shown } = useRun.getState();
  // A map keeps its shape, so its width comes from the height.
  const isMap = (shown?.plan.space.length ?? 0) > 1;
  const height = (isMap ? 620 : 480) + 28 * Math.min(6, outline?.sliders.length ?? 0);
  const style = 'max-width: 100%; border: 0';
  return `<iframe src="${escapeHtml(embeddedAddress(fragment))}" title="${title}" width="720" height="${height}" style="${style}" loading="lazy"></iframe>`;
}

interface CopyFieldProps {
  readonly label: string;
  readonly value: string;
  readonly copied: boolean;
  readonly onCopy: () => void;
}

function CopyField({ label, value, copied, onCopy }: CopyFieldProps): ReactElement {
  return (
    <div className="copy-field">
      <input readOnly aria-label={label} value={value} onFocus={({ target }) => target.select()} />
      <button className="outlined" aria-label={`Copy the ${label.toLowerCase()}`} onClick={onCopy}>
        <Icon name={copied ? 'tick' : 'copy'} />
        Copy
      </button>
    </div>
  );
}

function LinkWays(): ReactElement {
  const [{ view, at }] = useState(() => ({ view: viewOnShow(), at: placeOnShow() }));
  const [timed, setTimed] = useState(() => usePlayback.getState().sought);
  const [copied, setCopied] = useState<string>();
  const steady = useRun(({ shown }) => !shown?.plan.time);
  const { fragment, leftOut } = useMemo(() => fragmentFor(timed ? { at, ...view } : view), [view, at, timed]);
  const [link, snippet] = [workbenchAddress(fragment), snippetFor(fragment)];
  useEffect(() => void copy(link).then(setCopied), [link]);
  const field = (label: string, value: string): ReactElement => (
    <CopyField label={label} value={value} copied={copied === value} onCopy={() => void copy(value).then(setCopied)} />
  );

  return (
    <>
      <p className="muted" role="status">
        <strong>{copied === link ? 'Link copied.' : copied === snippet ? 'Snippet copied.' : 'Copy this link.'}</strong>{' '}
        It holds the problem, its sliders and the views on show.
      </p>
      {field('Link', link)}
      {at !== undefined && (
        <label className="tick-box">
          <input type="checkbox" checked={timed} onChange={({ target }) => setTimed(target.checked)} />
          {steady ? `Open at refinement ${at}` : `Open paused at t = ${formatNumber(at)}`}
        </label>
      )}
      {leftOut.length > 0 && (
        <p className="remark warning">
          “{leftOut.join('”, “')}” is too large for a link. Send that too, or save all as one file.{' '}
          <button className="outlined" onClick={saveFile}>
            Save all
          </button>
        </p>
      )}
      {link.length > SAFE_LINK_LENGTH && (
        <p className="remark">The link is long, and some mail programs may cut it. A saved file is safer.</p>
      )}
      {ONLY_HERE.test(location.hostname) && (
        <p className="remark">
          This address works on this computer only. To reach others, put the site on any static host and share from
          there.
        </p>
      )}
      <h3>For a lecture hall</h3>
      <QrCode link={link} />
      <h3>For a course page</h3>
      <p className="muted">
        Paste this HTML to show one plot with its sliders and playback.{' '}
        <a href={embeddedAddress(fragment)} target="_blank" rel="noreferrer">
          Preview
        </a>
      </p>
      {field('Snippet', snippet)}
    </>
  );
}

export default function Ways(): ReactElement {
  if (!isTooLong(useDocument.getState().text)) return <LinkWays />;
  return (
    <p className="remark error" role="alert">
      A link holds at most {LIMITS.textBytes / 1024} kB of text. Shorten the problem, or save it as a file.
    </p>
  );
}
