// The lists of a plan: visits, groups and variables.
import { Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { MAX_NAME_LENGTH } from '../../../../src-shared/study/plan/plan.ts';
import { SIX_SITUATIONS, protocolsWith } from '../../../../src-shared/study/protocol/protocol.ts';
import { VARIABLE_TYPES } from '../../../../src-shared/study/variables/declared.ts';
import { call } from '../../../api/client.ts';
import { Button, IconButton } from '../../../components/controls/Button.tsx';
import { Checkbox, NumberField, Select, TextField } from '../../../components/controls/fields.tsx';
import { Confirm } from '../../../components/dialogs/Confirm.tsx';
import { t } from '../../../i18n.ts';
import { attempt } from '../../../state/notices.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { SCOPE_TITLES, TYPE_TITLES } from '../titles.ts';
import { canBeStratum, usualBlockSizes, type PlanDraft } from './draft.ts';

interface Props {
  draft: PlanDraft;
  onChange(changes: Partial<PlanDraft>): void;
}

interface RowsProps<T> {
  className: string;
  rows: T[];
  titleOf(at: number): string;
  fieldsOf(row: T, set: (changes: Partial<T>) => void): ReactNode;
  /** In place of the button that removes it. */
  removerOf?(row: T, button: (onClick: () => void) => ReactNode, remove: () => void): ReactNode;
  addition: [title: string, row: T];
  onChange(rows: T[]): void;
}

function Rows<T>({
  className,
  rows,
  titleOf,
  fieldsOf,
  removerOf,
  addition: [title, blank],
  onChange,
}: RowsProps<T>): ReactNode {
  return (
    <>
      {rows.map((row, at) => {
        const remove = (): void => onChange(rows.toSpliced(at, 1));
        const button = (onClick: () => void): ReactNode => (
          <IconButton icon={Trash2} label={t('Remove {title}', { title: titleOf(at) })} onClick={onClick} />
        );
        return (
          <div key={at} className={`plan-row ${className}`} role="group" aria-label={titleOf(at)}>
            {fieldsOf(row, (changes) => onChange(rows.with(at, { ...row, ...changes })))}
            {removerOf?.(row, button, remove) ?? button(remove)}
          </div>
        );
      })}
      <div>
        <Button className="in-line" look="quiet" icon={Plus} onClick={() => onChange([...rows, blank])}>
          {title}
        </Button>
      </div>
    </>
  );
}

export function VisitRows({ draft: { visits, daysFrom, rest }, onChange }: Props): ReactNode {
  const { protocols } = useWorkspace();
  const offered = new Map(
    protocolsWith([...protocols, ...rest.protocols]).map(({ id, title }) => [id, t(term(title))]),
  );
  const { protocol = SIX_SITUATIONS.id, toDay = 0 } = visits.at(-1) ?? {};
  return (
    <section className="stack tight" aria-label={t('Visits')}>
      <div className="row">
        <h3 className="grow">{t('Visits')}</h3>
        <Select<PlanDraft['daysFrom']>
          inline
          label={t('Day 0 is')}
          value={daysFrom}
          options={[
            ['first-visit', t('The day of the first visit')],
            ['enrolment', t('The day of enrolment')],
          ]}
          onChange={(chosen) => onChange({ daysFrom: chosen })}
        />
      </div>
      <Rows
        className="of-visit"
        rows={visits}
        titleOf={(at) => t('Visit {number}', { number: at + 1 })}
        addition={[t('Add a visit'), { name: '', protocol, fromDay: toDay + 7, toDay: toDay + 14 }]}
        onChange={(rows) => onChange({ visits: rows })}
        fieldsOf={(visit, set) => (
          <>
            <TextField
              label={t('Name')}
              maxLength={MAX_NAME_LENGTH}
              value={visit.name}
              onChange={(name) => set({ name })}
            />
            <Select
              label={t('Protocol')}
              value={visit.protocol}
              options={[...offered]}
              onChange={(id) => set({ protocol: id })}
            />
            <NumberField
              label={t('From day')}
              value={visit.fromDay}
              onChange={(fromDay) => set({ fromDay })}
            />
            <NumberField label={t('To day')} value={visit.toDay} onChange={(day) => set({ toDay: day })} />
          </>
        )}
      />
    </section>
  );
}

export function GroupRows({ draft, onChange }: Props): ReactNode {
  const { hasDrawn, areGroupsHidden } = useWorkspace().roster;
  const { groups, isByChance, blockSizes, rest } = draft;
  return (
    <section className="stack tight" aria-label={t('Groups')}>
      <h3>{t('Groups')}</h3>
      {hasDrawn && (
        <p className="muted small">
          {t('People have been allocated, so the groups, blocks and strata can no longer change.')}
        </p>
      )}
      <fieldset className="stack tight" disabled={hasDrawn}>
        <Rows
          className="of-group"
          rows={groups}
          titleOf={(at) => t('Group {number}', { number: at + 1 })}
          addition={[t('Add a group'), { name: '', ratio: 1 }]}
          onChange={(rows) => onChange({ groups: rows })}
          fieldsOf={(group, set) => (
            <>
              <TextField
                label={t('Name')}
                maxLength={MAX_NAME_LENGTH}
                value={group.name}
                onChange={(name) => set({ name })}
              />
              <NumberField label={t('Share')} value={group.ratio} onChange={(ratio) => set({ ratio })} />
            </>
          )}
        />
        {groups.length > 1 && (
          <Checkbox checked={isByChance} onChange={(checked) => onChange({ isByChance: checked })}>
            {t('Allocate people by chance, in blocks that keep the groups even')}
          </Checkbox>
        )}
        {groups.length > 1 && isByChance && (
          <div className="plan-row of-group">
            <TextField
              label={t('Block sizes')}
              placeholder={usualBlockSizes(draft).join(', ')}
              value={blockSizes}
              onChange={(text) => onChange({ blockSizes: text })}
            />
          </div>
        )}
      </fieldset>
      {groups.length > 1 && (
        <fieldset disabled={areGroupsHidden}>
          <Checkbox
            checked={rest.hidesGroups}
            onChange={(hidesGroups) => onChange({ rest: { ...rest, hidesGroups } })}
          >
            {t('Hide the groups from raters')}
          </Checkbox>
        </fieldset>
      )}
    </section>
  );
}

export function VariableRows({ draft: { variables, isByChance, groups }, onChange }: Props): ReactNode {
  const { hasDrawn, variables: stored } = useWorkspace().roster;
  return (
    <section className="stack tight" aria-label={t('Variables')}>
      <h3>{t('Variables')}</h3>
      <Rows
        className="of-variable"
        rows={variables}
        titleOf={(at) => t('Variable {number}', { number: at + 1 })}
        addition={[
          t('Add a variable'),
          { title: '', type: 'number', scope: 'participant', levels: '', isStratum: false },
        ]}
        onChange={(rows) => onChange({ variables: rows })}
        removerOf={({ id, title }, button, remove) =>
          stored.some((one) => one.id === id) ? (
            <Confirm
              title={t('Erase {title}?', { title })}
              text={t('Its values and their history are erased at once, for everybody.')}
              action={t('Erase for good')}
              onConfirm={() => attempt(call('study.removeVariable', { id: id! }).then(remove))}
            >
              {button}
            </Confirm>
          ) : null
        }
        fieldsOf={(variable, set) => (
          <>
            <TextField
              label={t('Title')}
              maxLength={200}
              value={variable.title}
              onChange={(title) => set({ title })}
            />
            <Select
              label={t('Type')}
              value={variable.type}
              options={VARIABLE_TYPES.map((one) => [one, TYPE_TITLES[one]])}
              onChange={(type) => set({ type })}
            />
            <Select
              label={t('Belongs to')}
              value={variable.scope}
              options={(['participant', 'session'] as const).map((one) => [one, SCOPE_TITLES[one]])}
              onChange={(scope) => set({ scope })}
            />
            <div>
              {variable.type === 'category' && (
                <TextField
                  label={t('Levels, with commas')}
                  placeholder={t('Any')}
                  value={variable.levels}
                  onChange={(levels) => set({ levels })}
                />
              )}
              {variable.type === 'number' && (
                <TextField
                  label={t('Unit')}
                  maxLength={40}
                  value={variable.unit ?? ''}
                  onChange={(unit) => set({ unit })}
                />
              )}
            </div>
            <fieldset disabled={hasDrawn} title={t('The groups are kept even within each of its levels.')}>
              {isByChance && groups.length > 1 && canBeStratum(variable) && (
                <Checkbox checked={variable.isStratum} onChange={(isStratum) => set({ isStratum })}>
                  {t('Stratum')}
                </Checkbox>
              )}
            </fieldset>
          </>
        )}
      />
    </section>
  );
}
