import { useEffect, useState, type ReactNode } from 'react';
import type { Input } from '../../../src-shared/api/contract.ts';
import type { Mended, Mending } from '../../../src-shared/api/mending.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { isWords, joined, type Words } from '../../../src-shared/messages/message.ts';
import { call } from '../../api/client.ts';
import { TaskDialog } from '../../components/dialogs/TaskDialog.tsx';
import { Callout } from '../../components/layout/Callout.tsx';
import { t } from '../../i18n.ts';
import { useHelpPage } from '../../state/help.ts';
import { notify } from '../../state/notices.ts';
import { refreshWorkspace } from '../../state/workspace.ts';
import './mending.css';

/** A change, as the API takes it. */
export type Wanted = { [Method in Mending]: [Method, Input<Method>] }[Mending];

interface Props {
  title: string;
  action: string;
  isDanger?: boolean;
  /** Null until the form is filled in. */
  wanted: Wanted | null;
  onDone?(mended: Mended): void;
  onClose(): void;
  children?: ReactNode;
}

const PREVIEW_AFTER_MS = 200;

/** What the change would do, or why it cannot be made; null while that is not known. */
function usePreview(wanted: Wanted | null): Mended | Words | null {
  const key = JSON.stringify(wanted);
  const [last, setLast] = useState<{ key: string; preview: Mended | Words }>();
  useEffect(() => {
    const [method, input] = (JSON.parse(key) as Wanted | null) ?? [];
    if (!method || !input) return undefined;
    const timer = setTimeout(
      () =>
        void call(method, { ...input, isPreview: true })
          .catch(messageOf)
          .then((preview) => setLast({ key, preview })),
      PREVIEW_AFTER_MS,
    );
    return () => clearTimeout(timer);
  }, [key]);
  return last?.key === key ? last.preview : null;
}

/** Says what will happen before it can be confirmed. */
export function MendDialog({ title, action, isDanger, wanted, onDone, onClose, children }: Props): ReactNode {
  useHelpPage('reference/review.md#putting-a-mistake-right');
  const [reason, setReason] = useState('');
  const preview = usePreview(wanted);
  const run = async (): Promise<void> => {
    const [method, input] = wanted!;
    const mended = await call(method, { ...input, reason });
    await refreshWorkspace();
    onClose();
    onDone?.(mended);
    notify(t(joined(mended.changes)));
  };
  const isReady = preview !== null && !isWords(preview);
  return (
    <TaskDialog title={title} onClose={onClose} action={{ title: action, isDanger, isReady, run }}>
      <div className="stack scroll dialog-body mend-body">
        {children}
        {wanted?.[0] !== 'mend.delete' && (
          <label className="field">
            <span className="label">{t('Reason, for the history (optional)')}</span>
            <input maxLength={500} value={reason} onChange={({ target }) => setReason(target.value)} />
          </label>
        )}
      </div>
      <div className="stack tight mend-preview" role="status">
        {isWords(preview) && <Callout tone="error">{t(preview)}</Callout>}
        {isReady && (
          <Callout tone={preview.warnings.length > 0 ? 'caution' : 'plain'}>
            {[...preview.changes, ...preview.warnings].map((text) => (
              <p key={t(text)}>{t(text)}</p>
            ))}
          </Callout>
        )}
      </div>
    </TaskDialog>
  );
}
