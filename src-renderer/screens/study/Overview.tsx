import type { ReactNode } from 'react';
import { flowOf } from '../../../src-shared/study/progress/flow.ts';
import { dueThisWeek } from '../../../src-shared/study/progress/schedule.ts';
import { Bars } from '../../components/layout/Bars.tsx';
import { t } from '../../i18n.ts';
import { useProgress } from '../../state/progress.ts';
import { hrefOf } from '../../state/route.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { BlindingButton } from './groups.tsx';
import { VisitCell } from './visits.tsx';

const MAX_DUE_COUNT = 60;

function DueList(): ReactNode {
  const { people, today } = useProgress();
  const due = dueThisWeek(people, today);
  return (
    <section className="card stack tight grow" aria-label={t('Due this week')}>
      <h2>
        {t('Due this week')} <span className="muted figures">{due.length}</span>
      </h2>
      {due.length === 0 ? (
        <p className="muted">{t('Nobody is due in the next seven days.')}</p>
      ) : (
        <ul className="scroll due-list">
          {due.slice(0, MAX_DUE_COUNT).map((progress) => (
            <li key={progress.code}>
              <a className="clip" href={hrefOf('participants', progress.code)}>
                {progress.code}
              </a>
              <span className="clip">{progress.visit.name}</span>
              <VisitCell
                of={people.find(({ person }) => person.code === progress.code)!}
                progress={progress}
              />
            </li>
          ))}
          {due.length > MAX_DUE_COUNT && (
            <li className="muted">{t('{count} more', { count: due.length - MAX_DUE_COUNT })}</li>
          )}
        </ul>
      )}
    </section>
  );
}

function Enrolment(): ReactNode {
  const { roster } = useWorkspace();
  const { arms, unallocated, enrolledCount, screenedCount } = flowOf(roster, useProgress().people);
  const counts = unallocated
    ? [
        ...arms.map(({ group, count }) => ({ label: group ?? t('Allocated'), count })),
        ...(unallocated.count > 0 ? [{ label: t('Without a group'), count: unallocated.count }] : []),
      ]
    : [
        { label: t('Completed'), count: arms[0].completedCount },
        { label: t('Still in the study'), count: arms[0].ongoingCount },
      ];
  return (
    <section className="card stack tight enrolment" aria-label={t('Enrolment')}>
      <div className="row">
        <h2>{t('Enrolment')}</h2>
        {unallocated && <BlindingButton />}
      </div>
      <div className="scroll">
        <Bars
          label={t('Enrolment')}
          bars={counts.map(({ label, count }, at) => ({
            key: String(at),
            label,
            share: count / Math.max(1, enrolledCount),
            text: String(count),
          }))}
        />
      </div>
      <p className="muted small">
        {t('{enrolledCount} enrolled of {screenedCount} screened.', { enrolledCount, screenedCount })}
      </p>
    </section>
  );
}

export function Overview(): ReactNode {
  return (
    <div className="study-overview">
      <DueList />
      <Enrolment />
    </div>
  );
}
