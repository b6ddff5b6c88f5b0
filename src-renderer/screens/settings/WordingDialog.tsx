import { useState, type ReactNode } from 'react';
import { messageOf } from '../../../src-shared/errors.ts';
import { term, type Words } from '../../../src-shared/messages/message.ts';
import { QUESTIONNAIRES } from '../../../src-shared/study/questionnaires/built-in.ts';
import { itemLines, type LICENSED_FORMS } from '../../../src-shared/study/questionnaires/wording.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Dialog } from '../../components/dialogs/Dialog.tsx';
import { Callout } from '../../components/layout/Callout.tsx';
import { t } from '../../i18n.ts';
import { updateSettings } from '../../state/settings.ts';
import { useWorkspace } from '../../state/workspace.ts';

interface Props {
  form: (typeof LICENSED_FORMS)[number];
  onClose(): void;
}

export function WordingDialog({ form, onClose }: Props): ReactNode {
  const known = useWorkspace().settings.wordings[form];
  const [instruction, setInstruction] = useState(known?.instruction ?? '');
  const [anchors, setAnchors] = useState(known?.anchors ?? ['', '', '', '']);
  const [pasted, setPasted] = useState(known?.items.join('\n') ?? '');
  const [fault, setFault] = useState<Words | null>(null);
  const scale = QUESTIONNAIRES[form];
  const items = itemLines(pasted);
  const isWhole = items.length === scale.items.length && anchors.every((anchor) => anchor.trim() !== '');
  const save = (): void => {
    updateSettings(({ wordings }) => ({
      wordings: { ...wordings, [form]: { instruction, anchors, items } },
    })).then(onClose, (error: unknown) => setFault(messageOf(error)));
  };
  return (
    <Dialog title={t(term(scale.title))} isWide onClose={onClose}>
      <label className="field">
        <span className="label">{t('Instruction')}</span>
        <textarea
          dir="auto"
          rows={2}
          value={instruction}
          onChange={({ target }) => setInstruction(target.value)}
        />
      </label>
      <div className="row">
        {anchors.map((anchor, index) => (
          <label key={index} className="field grow">
            <span className="label">{t('Words for {point}', { point: index + 1 })}</span>
            <input
              dir="auto"
              maxLength={40}
              value={anchor}
              onChange={({ target }) => setAnchors(anchors.with(index, target.value))}
            />
          </label>
        ))}
      </div>
      <label className="field">
        <span className="label">{t('Items, one on each line, in the form’s order')}</span>
        <textarea dir="auto" rows={9} value={pasted} onChange={({ target }) => setPasted(target.value)} />
      </label>
      {fault && <Callout tone="error">{t(fault)}</Callout>}
      <footer>
        <span className="grow muted small">
          {t('{count} of {total} items', { count: items.length, total: scale.items.length })}
        </span>
        <Button onClick={onClose}>{t('Cancel')}</Button>
        <Button look="primary" disabled={!isWhole} onClick={save}>
          {t('Save')}
        </Button>
      </footer>
    </Dialog>
  );
}
