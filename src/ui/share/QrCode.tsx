import { Dialog } from 'radix-ui';
import { useMemo, type ReactElement } from 'react';
import { encode } from 'uqr';
import { Icon, IconButton } from '../shell/Icon.js';

/** The capacity of the largest code, version 40, with the least error correction. */
const MOST_CHARACTERS = 2953;
/** Past version 25, with 117 modules a side, a code is too fine for the back rows. */
const DENSE_CHARACTERS = 1273;

function Modules({ link }: { link: string }): ReactElement {
  // The standard asks for a quiet zone of four modules.
  const { data, size } = useMemo(() => encode(link, { ecc: 'L', boostEcc: true, border: 4 }), [link]);
  const path = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ''))).join('');
  return (
    <svg className="qr" role="img" aria-label="QR code of the link" viewBox={`0 0 ${size} ${size}`}>
      <rect width={size} height={size} fill="#fff" />
      <path d={path} fill="#000" />
    </svg>
  );
}

export function QrCode({ link }: { link: string }): ReactElement {
  if (link.length > MOST_CHARACTERS) {
    return (
      <p className="remark warning">
        This link has {link.length.toLocaleString('en')} characters, and a QR code holds{' '}
        {MOST_CHARACTERS.toLocaleString('en')}. Shorten the notes and comments, or put the link on a course page.
      </p>
    );
  }
  return (
    <div className="qr-row">
      <Modules link={link} />
      <div>
        <p className="muted">
          {link.length > DENSE_CHARACTERS
            ? 'This code is dense, and may not scan from the back rows. Shorter notes make it coarser.'
            : 'Put it on the projector, and the class has the problem on their phones.'}
        </p>
        <Dialog.Root>
          <Dialog.Trigger className="outlined">
            <Icon name="enlarge" />
            Fill the screen
          </Dialog.Trigger>
          <Dialog.Portal>
            <Dialog.Content className="qr-hall" aria-describedby={undefined}>
              <Dialog.Title className="unseen">QR code</Dialog.Title>
              <Modules link={link} />
              <Dialog.Close asChild>
                <IconButton icon="close" label="Close" />
              </Dialog.Close>
            </Dialog.Content>
          </Dialog.Portal>
        </Dialog.Root>
      </div>
    </div>
  );
}
