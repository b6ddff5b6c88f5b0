import { FileText, Pencil, Play } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { stock, styled, term } from '../../../../src-shared/messages/message.ts';
import { wordAll } from '../../../../src-shared/messages/wording.ts';
import { dayOf } from '../../../../src-shared/study/plan/days.ts';
import { sameName } from '../../../../src-shared/study/plan/plan.ts';
import type { PersonProgress, VisitProgress } from '../../../../src-shared/study/progress/schedule.ts';
import { protocolsWith } from '../../../../src-shared/study/protocol/protocol.ts';
import { canEdit } from '../../../../src-shared/study/review/review.ts';
import { formsOf } from '../../../../src-shared/study/session/forms.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { VISIT } from '../../../../src-shared/study/variables/declared.ts';
import { countedVisits } from '../../../../src-shared/study/variables/labels.ts';
import {
  atSession,
  atVisit,
  enteredFor,
  FIELDS,
  visitAt,
  visitsWithValues,
  wasEnrolled,
  type Spot,
} from '../../../../src-shared/study/variables/roster.ts';
import { sessionScores } from '../../../../src-shared/study/variables/table.ts';
import type { Value, Variable } from '../../../../src-shared/study/variables/variable.ts';
import { call } from '../../../api/client.ts';
import { IconButton } from '../../../components/controls/Button.tsx';
import { Checkbox, Select, TextField } from '../../../components/controls/fields.tsx';
import { FormDialog } from '../../../components/dialogs/FormDialog.tsx';
import { Missing } from '../../../components/study/badges.tsx';
import { dateTime } from '../../../components/study/format.ts';
import { ValueView } from '../../../components/study/scores.tsx';
import { t } from '../../../i18n.ts';
import { go } from '../../../state/route.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { VisitCell } from '../visits.tsx';
import { PaperDialog } from './PaperDialog.tsx';
import { useDraft, ValueField } from './values.tsx';

const MAX_SHOWN_COUNT = 4;

interface Line {
  name: string;
  /** Absent for a visit outside the plan. */
  planned?: VisitProgress;
  session: Session | null;
}

interface DialogProps {
  progress: PersonProgress;
  line: Line;
  onClose(): void;
}

/** Its values, whether it was missed, and which session it was. */
function VisitDialog({
  progress: { person, sessions },
  line: { name, planned, session },
  onClose,
}: DialogProps): ReactNode {
  const variables = useWorkspace().roster.variables.filter(
    ({ id, scope }) => scope === 'session' && id !== VISIT,
  );
  const draft = useDraft(person);
  const [chosen, setChosen] = useState<Session | null>(null);
  const spot = session && session.visitName === undefined ? atSession(session) : atVisit(name);
  const spotOf = (id: string): Spot =>
    session && enteredFor(person, id, atSession(session)) !== null ? atSession(session) : spot;
  const free = countedVisits(sessions).filter((one) => one.visitName === undefined && canEdit(one));
  const missed = draft.valueOf(FIELDS.missed, spot);
  const save = async (): Promise<void> => {
    await call('study.enter', {
      code: person.code,
      changes: draft.changes.map((change) =>
        change.field === FIELDS.missed && change.after === ''
          ? { ...change, after: stock('No reason given') }
          : change,
      ),
    });
    if (chosen)
      await call('review.edit', { id: chosen.id, edits: [{ kind: 'visit', before: null, after: name }] });
  };
  return (
    <FormDialog
      title={`${person.code} · ${name}`}
      action={t('Save')}
      isWide={variables.length > 8}
      isDisabled={draft.changes.length === 0 && !chosen}
      onSubmit={save}
      onClose={onClose}
    >
      {planned && !session && (
        <>
          {free.length > 0 && (
            <Select
              label={t('It took place in the session')}
              value={chosen}
              options={[
                [null, t('None [visit]')],
                ...free.map(
                  (one) =>
                    [
                      one,
                      `#${one.id} · ${dateTime(one.startedAt)} · ${t(term(one.protocol.title))}`,
                    ] as const,
                ),
              ]}
              onChange={setChosen}
            />
          )}
          <Checkbox
            checked={missed !== null}
            onChange={(isMissed) => draft.set(FIELDS.missed, isMissed ? '' : null, spot)}
          >
            {t('It was missed')}
          </Checkbox>
          {missed !== null && (
            <TextField
              label={t('Reason')}
              maxLength={200}
              value={String(missed)}
              onChange={(text) => draft.set(FIELDS.missed, text, spot)}
            />
          )}
        </>
      )}
      <div className="scroll dialog-body value-fields">
        {variables.map((variable) => (
          <ValueField key={variable.id} variable={variable} draft={draft} spot={spotOf(variable.id)} />
        ))}
      </div>
    </FormDialog>
  );
}

export function PersonVisits({ progress }: { progress: PersonProgress }): ReactNode {
  const { study, roster, protocols } = useWorkspace();
  const [dialog, setDialog] = useState<ReactNode>(null);
  const close = (): void => setDialog(null);
  const { person, visits, sessions } = progress;
  const entered = study.variables.filter(
    (variable) => variable.scope === 'session' && variable.key !== VISIT && study.isOfPeople(variable),
  );
  const canEnter = roster.variables.some(({ id, scope }) => scope === 'session' && id !== VISIT);
  const others = countedVisits(sessions).filter(
    (one) =>
      !visits.some(({ session }) => session === one) &&
      person.entries.some(
        ([, spot]) => spot === atSession(one) || sameName(visitAt(spot) ?? '', one.visitName),
      ),
  );
  const lines: Line[] = [
    ...visits.map((planned) => ({ name: planned.visit.name, planned, session: planned.session })),
    ...others.map((session) => ({ name: session.visitName ?? `#${session.id}`, session })),
  ];
  lines.push(
    ...visitsWithValues(person).flatMap((name) =>
      lines.some((line) => sameName(line.name, name)) ? [] : { name, session: null },
    ),
  );
  if (lines.length === 0) return null;
  const valueIn = (variable: Variable, { name, session }: Line): Value | null =>
    session
      ? study.valueAt(variable, { session })
      : study.isOfPeople(variable)
        ? study.valueFor(variable, { participant: person.code, visitName: name })
        : null;
  const shown = [...new Set([...sessionScores(study, sessions), ...entered])]
    .filter((variable) => lines.some((line) => valueIn(variable, line) !== null))
    .slice(0, MAX_SHOWN_COUNT);
  const actionsOf = (line: Line): ReactNode => {
    const open = line.planned && !line.session && wasEnrolled(person) ? line.planned : null;
    const protocol = open && protocolsWith(protocols).find(({ id }) => id === open.visit.protocol);
    const visit = line.name;
    return (
      <span className="row">
        <span className="grow" />
        {open && (
          <IconButton
            icon={Play}
            className="icon in-line"
            label={t('Start {visit} for {code}', { visit, code: person.code })}
            onClick={() => go('record', person.code, visit)}
          />
        )}
        {protocol && formsOf({ protocol }).length > 0 && (
          <IconButton
            icon={FileText}
            className="icon in-line"
            label={t('Enter {visit} from paper', { visit })}
            onClick={() =>
              setDialog(<PaperDialog code={person.code} visit={visit} protocol={protocol} onClose={close} />)
            }
          />
        )}
        {(open ?? canEnter) && (
          <IconButton
            icon={Pencil}
            className="icon in-line"
            label={t('Edit {visit}', { visit })}
            onClick={() => setDialog(<VisitDialog progress={progress} line={line} onClose={close} />)}
          />
        )}
      </span>
    );
  };
  return (
    <section className="stack tight">
      <table className="compact" aria-label={t('Visits')}>
        <thead>
          <tr>
            <th>{t('Visit')}</th>
            {visits.length > 0 && <th>{t('State')}</th>}
            <th>{t('Date')}</th>
            {shown.map(({ key, title }) => (
              <th key={key}>{wordAll(title, t)}</th>
            ))}
            <td />
          </tr>
        </thead>
        <tbody>
          {lines.map((line, at) => {
            const { name, planned, session } = line;
            const day = session?.startedAt && dayOf(session.startedAt);
            const isOutside =
              day &&
              planned?.window &&
              planned !== visits[0] &&
              (day < planned.window[0] || day > planned.window[1]);
            const why = planned?.state === 'missed' && enteredFor(person, FIELDS.missed, atVisit(name));
            return (
              <tr key={at}>
                <th scope="row">{name}</th>
                {visits.length > 0 && (
                  <td>
                    {planned ? (
                      <VisitCell of={progress} progress={planned} />
                    ) : (
                      <span className="muted">{t('Outside the plan')}</span>
                    )}
                  </td>
                )}
                <td className="wraps">
                  {day ? (
                    t(styled('date', day))
                  ) : why ? (
                    <span className="muted">{t(term(String(why)))}</span>
                  ) : (
                    <Missing />
                  )}{' '}
                  {isOutside && <span className="badge caution">{t('Outside its days')}</span>}
                </td>
                {shown.map((variable) => (
                  <td key={variable.key}>
                    <ValueView variable={variable} value={valueIn(variable, line)} />
                  </td>
                ))}
                <td>{actionsOf(line)}</td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {dialog}
    </section>
  );
}
