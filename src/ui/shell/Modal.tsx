import { Dialog } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import { IconButton } from './Icon.js';

type ModalProps = Omit<Dialog.DialogContentProps, 'title'> & { readonly title: string; readonly children: ReactNode };

/** The box of a `Dialog.Root`. Its children are mounted only while it is open. */
export function Modal({ title, className = '', children, ...rest }: ModalProps): ReactElement {
  return (
    <Dialog.Portal>
      <Dialog.Overlay className="overlay" />
      <Dialog.Content className={`dialog ${className}`} aria-describedby={undefined} {...rest}>
        <div className="dialog-head">
          <Dialog.Title>{title}</Dialog.Title>
          <Dialog.Close asChild>
            <IconButton icon="close" label="Close" />
          </Dialog.Close>
        </div>
        {children}
      </Dialog.Content>
    </Dialog.Portal>
  );
}
