import { Dialog } from 'radix-ui';
import { lazy, useCallback, useState, type ReactElement } from 'react';
import { openText } from '../document/session.js';
import { Boundary } from '../shell/Boundary.js';
import { useNarrow } from '../shell/hooks.js';
import { Icon, IconButton } from '../shell/Icon.js';

const Manual = lazy(() => import('./Manual.js'));

/** The manual in a drawer, which stays open beside the editor while the user types. On a phone it covers the page. */
export function Reference(): ReactElement {
  const [open, setOpen] = useState(false);
  const narrow = useNarrow();
  const tryProblem = useCallback((text: string) => {
    openText(text);
    setOpen(false);
  }, []);
  return (
    <Dialog.Root modal={narrow} open={open} onOpenChange={setOpen}>
      <Dialog.Trigger title="The language and the methods">
        <Icon name="book" />
        <span className="wide-only">Reference</span>
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Content
          className="drawer"
          aria-describedby={undefined}
          onInteractOutside={(event) => event.preventDefault()}
          // In the editor, Escape is for its list of completions.
          onEscapeKeyDown={(event) =>
            event.target instanceof Element && event.target.closest('.editor') && event.preventDefault()
          }
        >
          <div className="dialog-head">
            <Dialog.Title>Reference</Dialog.Title>
            <Dialog.Close asChild>
              <IconButton icon="close" label="Close" />
            </Dialog.Close>
          </div>
          <Boundary subject="The reference">
            <Manual onTry={tryProblem} />
          </Boundary>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
