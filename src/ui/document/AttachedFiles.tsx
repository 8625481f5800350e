import type { ReactElement } from 'react';
import { formatNumber } from '../format.js';
import { IconButton } from '../shell/Icon.js';
import { useDocument } from './store.js';
import { detach } from './transfer.js';

const sizeOf = ({ length }: Uint8Array): string =>
  length < 2 ** 20 ? `${Math.ceil(length / 1024)} kB` : `${formatNumber(length / 2 ** 20, 2)} MB`;

export function AttachedFiles(): ReactElement | null {
  const files = useDocument((state) => state.files);
  if (files.size === 0) return null;
  return (
    <ul className="attached" aria-label="Attached files">
      {Array.from(files, ([name, bytes]) => (
        <li key={name}>
          <code>{name}</code>
          <span className="muted">{sizeOf(bytes)}</span>
          <IconButton icon="close" label={`Remove ${name}`} onClick={() => detach(name)} />
        </li>
      ))}
    </ul>
  );
}
