import { CircleAlert, Play } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { flushSync } from 'react-dom';
import { checkDraft, timedSecOf } from '../../../src-shared/study/editing/draft.ts';
import { UNNAMED } from '../../../src-shared/study/editing/keys.ts';
import type { Protocol } from '../../../src-shared/study/protocol/protocol.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Confirm } from '../../components/dialogs/Confirm.tsx';
import { t } from '../../i18n.ts';
import { attempt } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { ClashDialog } from './ClashDialog.tsx';
import { lengthText } from './describe.ts';
import { type Draft, setDraft } from './draft.ts';
import { Faults } from './form/bound.ts';
import { ProtocolForm } from './form/ProtocolForm.tsx';
import { PreviewDialog } from './Preview.tsx';
import { saveAndShow } from './save.ts';

function isSame(a: Protocol, b: Protocol): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

export function Editor({ draft }: { draft: Draft }): ReactNode {
  const { protocols } = useWorkspace();
  const [refusalCount, setRefusalCount] = useState(0);
  const [dialog, setDialog] = useState<'preview' | 'clash' | null>(null);
  const [isSaving, setSaving] = useState(false);
  const { protocol, faults } = checkDraft(draft.protocol, isSaving ? [] : protocols);
  const isNew = draft.protocol.id === UNNAMED;
  const isChanged = !isSame(draft.protocol, draft.original);
  const close = (): void => setDialog(null);

  const showMistakes = (): void => {
    flushSync(() => setRefusalCount(refusalCount + 1));
    const first = document.querySelector<HTMLElement>(
      '.protocol-form :is([aria-invalid=true], [data-fault])',
    );
    first?.focus();
    first?.scrollIntoView({ block: 'center' });
  };
  const store = async (chosen: Protocol, replace: boolean): Promise<void> => {
    setSaving(true);
    await saveAndShow(chosen, replace).finally(() => setSaving(false));
    setDraft(null);
  };
  const save = async (): Promise<void> => {
    const stored = isNew ? undefined : (await call('protocols.list')).find(({ id }) => id === protocol.id);
    if (stored && !isSame(stored, draft.original)) setDialog('clash');
    else await store(protocol, !isNew);
  };
  const ifSound = (act: () => void) => (): void => (faults.size > 0 ? showMistakes() : act());

  return (
    <div className="screen">
      <header>
        <h1>{isNew ? t('New protocol') : t('Edit the protocol')}</h1>
        {(isNew || isChanged) && <span className="badge">{t('Not saved yet')}</span>}
        <span className="grow" role="status">
          {faults.size === 0 && timedSecOf(protocol) > 0 && (
            <span className="muted">
              {t('Its timed steps take {length}.', { length: lengthText(timedSecOf(protocol)) })}
            </span>
          )}
          {faults.size > 0 && refusalCount > 0 && (
            <Button look="danger" icon={CircleAlert} onClick={showMistakes}>
              {t('{count, plural, one {# mistake} other {# mistakes}}', { count: faults.size })}
            </Button>
          )}
        </span>
        <Confirm
          title={t('Discard your changes?')}
          action={t('Discard them')}
          onConfirm={() => setDraft(null)}
          text={t('What you have changed here has not been saved.')}
        >
          {(ask) => <Button onClick={isChanged ? ask : () => setDraft(null)}>{t('Cancel')}</Button>}
        </Confirm>
        <Button icon={Play} onClick={ifSound(() => setDialog('preview'))}>
          {t('Preview')}
        </Button>
        <Button look="primary" disabled={isSaving} onClick={ifSound(() => attempt(save()))}>
          {t('Save')}
        </Button>
      </header>
      <Faults value={{ faults, refusalCount }}>
        <ProtocolForm
          keyed={protocol}
          bound={{
            path: '',
            value: draft.protocol,
            set: (changed) => setDraft({ ...draft, protocol: changed }),
          }}
        />
      </Faults>
      {dialog === 'preview' && <PreviewDialog protocol={protocol} onClose={close} />}

      {dialog === 'clash' && (
        <ClashDialog
          title={t('This protocol was changed elsewhere')}
          protocol={protocol}
          onSave={(chosen, replace) => attempt(store(chosen, replace))}
          onClose={close}
        >
          {t(
            'Another version was saved while you were editing. Yours can replace it, or be kept beside it as a copy.',
          )}
        </ClashDialog>
      )}
    </div>
  );
}
