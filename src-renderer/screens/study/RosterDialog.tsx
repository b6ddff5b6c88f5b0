import { useEffect, useState, type ReactNode } from 'react';
import type { RosterColumn, RosterOutline, StudyRequest } from '../../../src-shared/api/study.ts';
import { messageOf } from '../../../src-shared/errors.ts';
import { joined, type Words } from '../../../src-shared/messages/message.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { VARIABLE_TYPES, type Declared } from '../../../src-shared/study/variables/declared.ts';
import { STAGE_TITLES } from '../../../src-shared/study/variables/roster.ts';
import { call } from '../../api/client.ts';
import { Button } from '../../components/controls/Button.tsx';
import { Select, TextField } from '../../components/controls/fields.tsx';
import { FormDialog } from '../../components/dialogs/FormDialog.tsx';
import { Callout, Warnings } from '../../components/layout/Callout.tsx';
import { t } from '../../i18n.ts';
import { notify } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { SCOPE_TITLES, TYPE_TITLES } from './titles.ts';

type Choices = Pick<StudyRequest<'study.importRoster'>, 'codeColumn' | 'keep' | 'skip' | 'types' | 'stage'>;

const MAX_LISTED_COUNT = 100;

function ColumnRow({
  column,
  choices,
  onChange,
}: {
  column: RosterColumn;
  choices: Choices;
  onChange(changes: Partial<Choices>): void;
}): ReactNode {
  const { letter, heading, role, looksLike, variable, isNew, examples } = column;
  const { keep, skip, types } = choices;
  const list = (letters: string[], isIn: boolean): string[] => [
    ...letters.filter((one) => one !== letter),
    ...(isIn ? [letter] : []),
  ];
  const isTaken = looksLike
    ? keep.includes(letter)
    : !skip.includes(letter) && (role !== 'skipped' || examples.length > 0);
  const type = types.find(([one]) => one === letter)?.[1] ?? variable?.type;
  return (
    <tr>
      <th scope="row" className="wraps">
        <label className="row">
          <input
            type="checkbox"
            checked={isTaken}
            disabled={role === 'code' && !looksLike}
            onChange={({ target }) =>
              onChange(
                looksLike ? { keep: list(keep, target.checked) } : { skip: list(skip, !target.checked) },
              )
            }
          />
          {heading || letter}
        </label>
      </th>
      <td className="wraps muted">{examples.map((text) => text.slice(0, 30)).join(' · ')}</td>
      <td>
        {role === 'variable' && type && (
          <select
            aria-label={t('Type of {heading}', { heading })}
            value={type}
            onChange={({ target }) =>
              onChange({
                types: [
                  ...types.filter(([one]) => one !== letter),
                  [letter, target.value as Declared['type']],
                ],
              })
            }
          >
            {VARIABLE_TYPES.map((one) => (
              <option key={one} value={one}>
                {TYPE_TITLES[one]}
              </option>
            ))}
          </select>
        )}
        {role === 'code' && t('Code')}
        {role === 'visit' && t('Name of the visit')}
      </td>
      <td>
        <span className="row">
          {role === 'variable' && variable && SCOPE_TITLES[variable.scope]}
          {role === 'variable' && isNew && <span className="badge good">{t('New [variable]')}</span>}
          {looksLike && <span className="badge caution">{t('Looks like {what}', { what: looksLike })}</span>}
        </span>
      </td>
    </tr>
  );
}

export function RosterDialog({ path, onClose }: { path: string; onClose(): void }): ReactNode {
  const hasPlan = useWorkspace().roster.plan !== null;
  const [choices, setChoices] = useState<Choices>({ keep: [], skip: [], types: [], stage: 'enrolled' });
  const [seen, setSeen] = useState<{
    choices: Choices;
    outline: RosterOutline | null;
    fault: Words | null;
  } | null>(null);
  const [codeColumn, setCodeColumn] = useState('');
  useEffect(() => {
    let isWanted = true;
    call('study.importRoster', { path, isPreview: true, ...choices }).then(
      (outline) => isWanted && setSeen({ choices, outline, fault: outline.fault }),
      (error: unknown) => isWanted && setSeen({ choices, outline: null, fault: messageOf(error) }),
    );
    return () => void (isWanted = false);
  }, [path, choices]);
  const change = (changes: Partial<Choices>): void => setChoices({ ...choices, ...changes });
  const take = async (): Promise<void> => {
    const { added, updated } = await call('study.importRoster', { path, ...choices });
    notify(
      t('Roster imported. New: {addedCount}. Updated: {updatedCount}.', {
        addedCount: added.length,
        updatedCount: updated.length,
      }),
    );
  };
  const outline = seen?.outline;
  return (
    <FormDialog
      title={t('Import a roster')}
      action={t('Import')}
      isWide
      isDisabled={seen?.choices !== choices || seen.fault !== null}
      onSubmit={take}
      onClose={onClose}
    >
      {!seen && <progress aria-label={t('Working')} />}
      {seen?.fault && <Callout tone="error">{t(seen.fault)}</Callout>}
      {seen && !outline && (
        <div className="row last-line">
          <TextField
            label={t('Column of codes')}
            placeholder={t('Its heading or letter')}
            value={codeColumn}
            onChange={setCodeColumn}
          />
          <Button onClick={() => change({ codeColumn: codeColumn.trim() || undefined })}>
            {t('Read it again')}
          </Button>
        </div>
      )}
      {outline && (
        <>
          <div className="row">
            <p className="grow" role="status">
              {t('New people: {addedCount}. Updated: {updatedCount}. Unchanged: {unchangedCount}.', {
                addedCount: outline.added.length,
                updatedCount: outline.updated.length,
                unchangedCount: outline.unchangedCount,
              })}
            </p>
            <Select
              inline
              label={t('Column of codes')}
              value={outline.columns.find(({ role }) => role === 'code')?.letter}
              options={outline.columns.map(({ letter, heading }) => [letter, heading.slice(0, 20) || letter])}
              onChange={(letter) => change({ codeColumn: letter })}
            />
            {hasPlan && outline.added.length > 0 && (
              <Select<Choices['stage']>
                inline
                label={t('New people')}
                value={choices.stage}
                options={(['enrolled', 'screened'] as const).map((one) => [one, t(STAGE_TITLES[one])])}
                onChange={(stage) => change({ stage })}
              />
            )}
          </div>
          <div className="scroll dialog-body stack">
            <table className="compact roster-columns" aria-label={t('Columns')}>
              <thead>
                <tr>
                  {[t('Column'), t('Examples'), t('Type'), t('Belongs to')].map((title) => (
                    <th key={title}>{title}</th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {outline.columns.map((column) => (
                  <ColumnRow key={column.letter} column={column} choices={choices} onChange={change} />
                ))}
              </tbody>
            </table>
            {outline.changes.length > 0 && (
              <table className="compact" aria-label={t('Values that change')}>
                <thead>
                  <tr>
                    {[t('Values that change'), t('Variable'), t('Before'), t('After')].map((title) => (
                      <th key={title}>{title}</th>
                    ))}
                  </tr>
                </thead>
                <tbody>
                  {outline.changes
                    .slice(0, MAX_LISTED_COUNT)
                    .map(({ code, title, visit, before, after }, at) => (
                      <tr key={at}>
                        <th scope="row">{code}</th>
                        <td>{wordAll(joined([title, visit], ' · '), t)}</td>
                        <td className="wraps">{before}</td>
                        <td className="wraps">{after}</td>
                      </tr>
                    ))}
                </tbody>
              </table>
            )}
            {outline.changes.length > MAX_LISTED_COUNT && (
              <p className="muted">
                {t('{count} more', { count: outline.changes.length - MAX_LISTED_COUNT })}
              </p>
            )}
            <Warnings warnings={outline.warnings} />
          </div>
        </>
      )}
    </FormDialog>
  );
}
