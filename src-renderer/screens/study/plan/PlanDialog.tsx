import { Download, Trash2 } from 'lucide-react';
import { useRef, useState, type ReactNode } from 'react';
import { messageOf } from '../../../../src-shared/errors.ts';
import { joined, say, type Words } from '../../../../src-shared/messages/message.ts';
import {
  MAX_PLAN_BYTES,
  mediaOfPlan,
  parsePlanFile,
  planFileText,
} from '../../../../src-shared/study/editing/plan-file.ts';
import { packedIn } from '../../../../src-shared/study/editing/protocol-file.ts';
import { mediaIn } from '../../../../src-shared/study/protocol/protocol.ts';
import { call } from '../../../api/client.ts';
import { Button, IconButton } from '../../../components/controls/Button.tsx';
import { OpenJsonButton } from '../../../components/controls/OpenJsonButton.tsx';
import { TextField } from '../../../components/controls/fields.tsx';
import { Confirm } from '../../../components/dialogs/Confirm.tsx';
import { FormDialog } from '../../../components/dialogs/FormDialog.tsx';
import { Callout } from '../../../components/layout/Callout.tsx';
import { t } from '../../../i18n.ts';
import { download } from '../../../state/download.ts';
import { attempt, notify } from '../../../state/notices.ts';
import { go } from '../../../state/route.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { draftOf, requestOf, type PlanDraft } from './draft.ts';
import { GroupRows, VariableRows, VisitRows } from './parts.tsx';

export function PlanDialog({ onClose }: { onClose(): void }): ReactNode {
  const { roster, protocols, settings } = useWorkspace();
  const { plan, variables } = roster;
  const [first] = useState(() => draftOf(plan, variables));
  const [draft, setDraft] = useState(first);
  const isSaved = useRef(false);
  const [fault, setFault] = useState<Words | null>(null);
  const change = (changes: Partial<PlanDraft>): void => setDraft((old) => ({ ...old, ...changes }));
  const save = async (): Promise<void> => {
    const { warnings } = await call('study.savePlan', requestOf(draft));
    isSaved.current = true;
    notify(t(joined([say`The plan is saved.`, ...warnings])));
    go('participants');
  };
  const open = async (json: unknown): Promise<void> => {
    const whole = parsePlanFile(json);
    await call('media.unpack', { media: whole.protocols.flatMap(mediaIn), packed: packedIn(json) });
    const kept = variables.filter(({ id }) => !whole.variables.some((one) => one.id === id));
    setDraft(draftOf(whole.plan, [...whole.variables, ...kept], whole));
    setFault(null);
  };
  const form = (ask: () => void): ReactNode => (
    <FormDialog
      title={plan ? t('Plan') : t('Plan a study')}
      action={t('Save')}
      isWide
      onSubmit={save}
      onClose={() => (draft === first || isSaved.current ? onClose() : ask())}
    >
      <div className="row last-line">
        <div className="grow">
          <TextField
            label={t('Title of the study')}
            maxLength={100}
            value={draft.title}
            onChange={(title) => change({ title })}
          />
        </div>
        <OpenJsonButton limitBytes={MAX_PLAN_BYTES} onOpen={open} onFault={({ words }) => setFault(words)}>
          {t('Open a plan')}
        </OpenJsonButton>
        {plan && (
          <>
            <Button
              icon={Download}
              disabled={draft !== first}
              title={t('The saved plan with its protocols, for another site')}
              onClick={() =>
                attempt(
                  call('media.pack', { media: mediaOfPlan(plan, protocols) }).then((media) =>
                    download(
                      `${plan.title}.study.json`,
                      [planFileText(plan, variables, protocols, settings, media)],
                      'application/json',
                    ),
                  ),
                )
              }
            >
              {t('Export')}
            </Button>
            <Confirm
              title={t('Remove the plan?')}
              text={t('People, their values and their sessions stay.')}
              action={t('Remove')}
              onConfirm={() =>
                void call('study.removePlan').then(onClose, (error: unknown) => setFault(messageOf(error)))
              }
            >
              {(confirm) => <IconButton icon={Trash2} label={t('Remove the plan')} onClick={confirm} />}
            </Confirm>
          </>
        )}
      </div>
      {fault && <Callout tone="error">{t(fault)}</Callout>}
      <div className="scroll dialog-body stack plan-parts">
        <VisitRows draft={draft} onChange={change} />
        <GroupRows draft={draft} onChange={change} />
        <VariableRows draft={draft} onChange={change} />
      </div>
    </FormDialog>
  );
  return (
    <Confirm
      title={t('Discard the changes?')}
      text={t('The plan has changes that are not saved.')}
      action={t('Discard')}
      onConfirm={onClose}
    >
      {form}
    </Confirm>
  );
}
