import { useState, type ChangeEvent, type ReactNode } from 'react';
import { messageOf } from '../../../src-shared/errors.ts';
import type { Words } from '../../../src-shared/messages/message.ts';
import { t } from '../../i18n.ts';

interface Props {
  label: string;
  /** Read aloud, but not shown. */
  hideLabel?: boolean;
  value: string;
  lines?: number;
  type?: 'password';
  placeholder?: string;
  save(text: string): Promise<unknown>;
}

/** Saves when the user leaves it. A refused text stays, with the reason under it. */
export function SavedField({ label, hideLabel, value, lines, type, placeholder, save }: Props): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);
  const [fault, setFault] = useState<Words | null>(null);
  const commit = (): void => {
    if (draft === null) return;
    save(draft).then(
      () => {
        setDraft(null);
        setFault(null);
      },
      (error: unknown) => setFault(messageOf(error)),
    );
  };
  const shared = {
    value: draft ?? value,
    placeholder,
    'aria-invalid': fault !== null,
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) => setDraft(target.value),
    onBlur: commit,
  };
  return (
    <div className="field grow">
      <label className="field">
        <span className={hideLabel ? 'hidden-label' : 'label'}>{label}</span>
        {lines ? (
          <textarea rows={lines} {...shared} />
        ) : (
          <input
            type={type}
            autoComplete="off"
            {...shared}
            onKeyDown={({ key }) => key === 'Enter' && commit()}
          />
        )}
      </label>
      {fault && (
        <span className="field-error" role="alert">
          {t('Not saved. {fault}', { fault: t(fault) })}
        </span>
      )}
    </div>
  );
}
