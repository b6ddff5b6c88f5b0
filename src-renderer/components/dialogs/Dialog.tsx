import { useEffectEvent, useId, useLayoutEffect, useRef, type ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { t } from '../../i18n.ts';
import { Button } from '../controls/Button.tsx';

interface Props {
  title: string;
  /** Called for Escape. The dialog is open for as long as it is drawn. */
  onClose(): void;
  isWide?: boolean;
  className?: string;
  children: ReactNode;
}

/** Focus starts on the element marked `data-focus`, or else on the first control. */
export function Dialog({ title, onClose, isWide, className, children }: Props): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const onKey = useEffectEvent((event: KeyboardEvent) => {
    if (event.key !== 'Escape' || event.repeat || event.defaultPrevented) return;
    if (!ref.current!.matches(':last-of-type')) return;
    event.preventDefault();
    onClose();
  });
  useLayoutEffect(() => {
    const dialog = ref.current!;
    dialog.showModal();
    dialog.querySelector<HTMLElement>('[data-focus]')?.focus();
    // On the document, because the focus leaves the dialog when its button is disabled or removed.
    const listener = (event: KeyboardEvent): void => onKey(event);
    document.addEventListener('keydown', listener);
    return () => {
      document.removeEventListener('keydown', listener);
      dialog.close();
    };
  }, []);
  // In the body, it inherits no style from what opened it, and the last one there is the one on top.
  return createPortal(
    <dialog ref={ref} className={isWide ? 'wide' : className} aria-labelledby={titleId} closedby="none">
      <div className="stack">
        <h2 id={titleId}>{title}</h2>
        {children}
      </div>
    </dialog>,
    document.body,
  );
}

/** For a dialog that has nothing to cancel. It takes the focus if it replaces a form. */
export function CloseFooter({ onClose, title = t('Close') }: { onClose(): void; title?: string }): ReactNode {
  return (
    <footer>
      <Button look="primary" autoFocus onClick={onClose}>
        {title}
      </Button>
    </footer>
  );
}
