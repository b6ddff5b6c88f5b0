import type { ReactNode } from 'react';
import type { VisitStatus } from '../../../../src-shared/api/types.ts';
import { term } from '../../../../src-shared/messages/message.ts';
import { attemptsTable, expectationsTable, practiceTable } from '../../../../src-shared/reports/exposure.ts';
import type { Section } from '../../../../src-shared/reports/sections.ts';
import { dayOf } from '../../../../src-shared/study/plan/days.ts';
import { notesOf } from '../../../../src-shared/study/session/exposures.ts';
import { t } from '../../../i18n.ts';
import { Sections } from '../../course/Sections.tsx';
import { useCourse } from '../../course/use-course.ts';

export function LastVisit({ visit }: { visit: VisitStatus }): ReactNode {
  const course = useCourse(visit.participant, visit.dataKind);
  const last = course.visits.findLast(({ id }) => id !== visit.sessionId);
  if (!last) return <p className="muted">{t('This is their first exposure session.')}</p>;
  const attempts = course.attempts.filter(({ session }) => session === last);
  const practice = course.practice.filter(({ day }) => !last.startedAt || day >= dayOf(last.startedAt));
  const notes = notesOf(last).map(({ step, text }): Section => ({
    kind: 'text',
    title: term(step.title),
    text,
  }));
  return (
    <div className="stack course">
      <Sections
        sections={[
          ...notes,
          ...attemptsTable(attempts),
          ...practiceTable({ ...course, practice }),
          ...expectationsTable(attempts),
        ]}
      />
    </div>
  );
}
