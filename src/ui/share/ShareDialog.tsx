import { Dialog } from 'radix-ui';
import type { ReactElement } from 'react';
import { Boundary } from '../shell/Boundary.js';
import { Icon } from '../shell/Icon.js';
import { later } from '../shell/later.js';
import { Modal } from '../shell/Modal.js';

const Ways = later(() => import('./Ways.js'));

export function ShareDialog(): ReactElement {
  return (
    <Dialog.Root>
      <Dialog.Trigger className="primary" title="A link, a QR code or a snippet for this problem">
        <Icon name="link" />
        <span className="wide-only">Share</span>
      </Dialog.Trigger>
      <Modal title="Share" className="share">
        <Boundary subject="The link">
          <Ways />
        </Boundary>
      </Modal>
    </Dialog.Root>
  );
}
