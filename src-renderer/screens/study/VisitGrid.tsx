import { memo, useState, type ReactNode } from 'react';
import type { StudyPlan } from '../../../src-shared/study/plan/plan.ts';
import type { PersonProgress } from '../../../src-shared/study/progress/schedule.ts';
import { STAGE_TITLES, STAGES } from '../../../src-shared/study/variables/roster.ts';
import { Select } from '../../components/controls/fields.tsx';
import { VirtualTable } from '../../components/layout/VirtualTable.tsx';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { ImportButton } from '../../components/study/starters.tsx';
import { t } from '../../i18n.ts';
import { hrefOf } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { GroupOf } from './groups.tsx';
import { StageBadge, VisitCell } from './visits.tsx';

const FILTERS: { title: string; holds(one: PersonProgress): boolean }[] = [
  { title: t('Everybody'), holds: () => true },
  {
    title: t('With a visit due or overdue'),
    holds: ({ visits }) => visits.some(({ state }) => state === 'due' || state === 'overdue'),
  },
  {
    title: t('With something missing'),
    holds: ({ visits }) => visits.some(({ state }) => state === 'missed' || state === 'incomplete'),
  },
  ...STAGES.map((wanted) => ({
    title: t(STAGE_TITLES[wanted]),
    holds: ({ stage }: PersonProgress) => stage === wanted,
  })),
];

/** Scrolling draws only the rows that come into sight. */
const Cells = memo(function Cells({
  one,
  plan: { visits, groups, isSimulated },
}: {
  one: PersonProgress;
  plan: StudyPlan;
}): ReactNode {
  return (
    <>
      <th scope="row">
        <span className="row">
          <a href={hrefOf('participants', one.person.code)}>{one.person.code}</a>
          <StageBadge {...one} />
          {one.isSimulated && !isSimulated && <DataKindBadge kind="simulated" />}
        </span>
      </th>
      {!one.isInStudy && (
        <td className="muted" colSpan={visits.length + Number(groups.length > 0)}>
          {t('Not counted in this study')}
        </td>
      )}
      {one.isInStudy && groups.length > 0 && (
        <td>
          <GroupOf progress={one} />
        </td>
      )}
      {one.visits.map((progress) => (
        <td key={progress.visit.name}>
          <VisitCell of={one} progress={progress} />
        </td>
      ))}
    </>
  );
});

export function VisitGrid({
  found,
  searchField,
}: {
  found: PersonProgress[];
  searchField: ReactNode;
}): ReactNode {
  const { roster } = useWorkspace();
  const { visits, groups } = roster.plan!;
  const [filter, setFilter] = useState(FILTERS[0]);
  const rows = found
    .filter((one) => filter.holds(one))
    .sort((a, b) => Number(b.isInStudy) - Number(a.isInStudy));
  const head = (
    <>
      <th>{t('Participant')}</th>
      {groups.length > 0 && <th>{t('Group')}</th>}
      {visits.map(({ name }) => (
        <th key={name} className="of-visit">
          {name}
        </th>
      ))}
    </>
  );
  return (
    <div className="card flush stack grow visit-grid">
      <div className="row">
        {searchField}
        <Select
          inline
          label={t('Show')}
          value={filter}
          options={FILTERS.map((one) => [one, one.title])}
          onChange={setFilter}
        />
        <span className="grow" />
        <ImportButton look="quiet" />
      </div>
      <VirtualTable
        isCompact
        className="grow"
        label={t('Visits')}
        head={head}
        rows={rows}
        rowOf={(one) => ({ children: <Cells one={one} plan={roster.plan!} /> })}
      >
        {rows.length === 0 && (
          <p className="muted table-note">
            {roster.people.length === 0
              ? t('Nobody is here yet. Add a participant, or import a roster.')
              : t('Nobody fits the search and the filter.')}
          </p>
        )}
      </VirtualTable>
    </div>
  );
}
