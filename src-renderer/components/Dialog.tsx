import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';

interface Props {
  title: string;
  /** Called for Escape. The dialog is open for as long as it is drawn. */
  onClose(): void;
  isWide?: boolean;
  children: ReactNode;
}

/** Focus starts on the element marked `data-focus`, or else on the first control. */
export function Dialog({ title, onClose, isWide, children }: Props): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = ref.current!;
    dialog.showModal();
    dialog.querySelector<HTMLElement>('[data-focus]')?.focus();
    return () => dialog.close();
  }, []);
  return (
    <dialog
      ref={ref}
      className={isWide ? 'wide' : undefined}
      aria-labelledby={titleId}
      closedby="none"
      onKeyDown={(event) => {
        if (event.key !== 'Escape' || event.repeat) return;
        event.preventDefault();
        event.stopPropagation();
        onClose();
      }}
    >
      <div className="stack">
        <h2 id={titleId}>{title}</h2>
        {children}
      </div>
    </dialog>
  );
}
