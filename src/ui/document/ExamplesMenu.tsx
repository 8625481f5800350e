import { Dialog } from 'radix-ui';
import { lazy, useState, type ReactElement } from 'react';
import { Boundary } from '../shell/Boundary.js';
import { Modal } from '../shell/Modal.js';

const load = (): Promise<typeof import('../gallery/Gallery.js')> => import('../gallery/Gallery.js');
const Gallery = lazy(load);

/** The button that opens the gallery. */
export function ExamplesMenu(): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <Dialog.Root open={open} onOpenChange={setOpen}>
      <Dialog.Trigger onPointerEnter={() => void load().catch(() => undefined)}>Examples</Dialog.Trigger>
      <Modal title="Examples" className="gallery">
        <Boundary subject="The gallery">
          <Gallery onChosen={() => setOpen(false)} />
        </Boundary>
      </Modal>
    </Dialog.Root>
  );
}
