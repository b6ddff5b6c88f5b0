import { useState, type ReactNode } from 'react';
import { dayOf } from '../../../../src-shared/study/plan/days.ts';
import { enrolledOn } from '../../../../src-shared/study/progress/schedule.ts';
import { GROUP } from '../../../../src-shared/study/variables/declared.ts';
import {
  FIELDS,
  isAllocated,
  STAGE_TITLES,
  STAGES,
  wasEnrolled,
  type RosterPerson,
  type Stage,
} from '../../../../src-shared/study/variables/roster.ts';
import { call } from '../../../api/client.ts';
import { Select, TextField } from '../../../components/controls/fields.tsx';
import { FormDialog } from '../../../components/dialogs/FormDialog.tsx';
import { t } from '../../../i18n.ts';
import { go } from '../../../state/route.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { useDraft, ValueField } from './values.tsx';

/** Without a person, it adds one. */
export function PersonDialog({ person, onClose }: { person?: RosterPerson; onClose(): void }): ReactNode {
  const { plan, variables, areGroupsHidden } = useWorkspace().roster;
  const [code, setCode] = useState(person?.code ?? '');
  const [reason, setReason] = useState('');
  const draft = useDraft(person);
  const stage = (draft.valueOf(FIELDS.stage) ?? 'enrolled') as Stage;
  const hasLeft = (one: Stage): boolean => one === 'excluded' || one === 'dropped-out';
  const isGroupTyped = !plan?.allocation && !(areGroupsHidden && person && isAllocated(person));
  const known = variables.filter(
    ({ id, scope }) => scope === 'participant' && (id !== GROUP || isGroupTyped),
  );
  const save = async (): Promise<void> => {
    const changes = [
      ...(person || !plan ? [] : [{ field: FIELDS.stage, after: stage }]),
      ...draft.changes.filter(({ field }) => person ?? field !== FIELDS.stage),
    ];
    go('participants', (await call('study.enter', { code, isNew: !person, changes, reason })).code);
  };
  return (
    <FormDialog
      title={person ? t('Edit {code}', { code }) : t('Add a participant')}
      action={person ? t('Save') : t('Add')}
      isWide={known.length > 8}
      isDisabled={person && draft.changes.length === 0}
      onSubmit={save}
      onClose={onClose}
    >
      {!person && (
        <>
          <TextField label={t('Code')} placeholder="P01" value={code} onChange={setCode} />
          <p className="muted small">
            {t('Use a code, never a name. Keep the list of who is who outside Stillwave.')}
          </p>
        </>
      )}
      {(plan ?? person ?? known.length > 0) && (
        <div className="scroll dialog-body value-fields">
          {(plan ?? person) && (
            <Select
              label={t('Status')}
              value={stage}
              options={STAGES.map((one) => [one, t(STAGE_TITLES[one])])}
              onChange={(chosen) => {
                draft.set(FIELDS.stage, chosen);
                if (!hasLeft(chosen)) draft.set(FIELDS.reason, null);
              }}
            />
          )}
          {hasLeft(stage) && (
            <ValueField
              variable={{ id: FIELDS.reason, title: t('Why they left'), type: 'category' }}
              draft={draft}
            />
          )}
          {plan && (stage === 'enrolled' || stage === 'dropped-out') && (
            <TextField
              type="date"
              label={t('Enrolled on')}
              value={String(
                draft.valueOf(FIELDS.enrolledOn) ??
                  (person && wasEnrolled(person) ? enrolledOn(person) : dayOf(new Date())),
              )}
              onChange={(day) => draft.set(FIELDS.enrolledOn, day || null)}
            />
          )}
          {known.map((variable) => (
            <ValueField key={variable.id} variable={variable} draft={draft} />
          ))}
        </div>
      )}
      {stage === 'dropped-out' && (
        <p className="muted small">{t('Their data stays, and no further visit is due.')}</p>
      )}
      {person && known.length === 0 && (
        <p className="muted small">{t('For more fields, add variables to a plan, or import a roster.')}</p>
      )}
      {person && (
        <TextField
          label={t('Reason for the change, if any')}
          maxLength={500}
          value={reason}
          onChange={setReason}
        />
      )}
    </FormDialog>
  );
}
