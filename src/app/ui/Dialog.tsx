import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { Dialog as AriaDialog, Heading, Modal, ModalOverlay } from 'react-aria-components';
import { closeDialog } from '../state/dialogs.ts';
import { Button } from './Button.tsx';

interface DialogProps {
  title: string;
  wide?: boolean;
  /** Sits in a corner and leaves the screen undimmed, for a setting whose effect should be watched. */
  aside?: boolean;
  /** The buttons at the bottom. */
  actions?: ReactNode;
  /** Called on Enter, and by a button of type "submit". */
  onSubmit?: () => void;
  children: ReactNode;
}

/** Show it with `showDialog`. */
export function Dialog({ title, wide, aside, actions, onSubmit, children }: DialogProps) {
  return (
    <ModalOverlay className={aside ? 'scrim aside' : 'scrim'} isOpen isDismissable onOpenChange={closeDialog}>
      <Modal className={wide ? 'dialog wide' : 'dialog'}>
        <AriaDialog>
          <form
            onSubmit={(event) => {
              event.preventDefault();
              onSubmit?.();
            }}
          >
            <header>
              <Heading slot="title">{title}</Heading>
              <Button look="quiet" icon={<X size={16} />} aria-label="Close" onClick={closeDialog} />
            </header>
            <div className="dialog-body">{children}</div>
            {actions && <footer>{actions}</footer>}
          </form>
        </AriaDialog>
      </Modal>
    </ModalOverlay>
  );
}
