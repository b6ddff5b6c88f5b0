import { FileText, Printer } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import {
  courseSummary,
  curvesOf,
  expectationsTable,
  handoutOf,
  practiceTable,
  progressChart,
} from '../../../src-shared/reports/exposure.ts';
import type { SectionOf } from '../../../src-shared/reports/sections.ts';
import { attemptsAt } from '../../../src-shared/study/progress/exposure-course.ts';
import { Button } from '../../components/controls/Button.tsx';
import { DataKindBadge } from '../../components/study/badges.tsx';
import { language, t } from '../../i18n.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { SaveDialog } from '../review/summary/SaveDialog.tsx';
import { Ladder } from './Ladder.tsx';
import { LadderButtons } from './LadderButtons.tsx';
import { Sections } from './Sections.tsx';
import { SheetButton } from './SheetButton.tsx';
import { useCourse } from './use-course.ts';

/** On the client's page. `charts` are of their questionnaires. */
export function CourseView({ code, charts }: { code: string; charts: SectionOf<'series'>[] }): ReactNode {
  const course = useCourse(code);
  const { participantLanguage } = useWorkspace().settings;
  const [saved, setSaved] = useState<'summary' | 'handout' | null>(null);
  const { ladder, attempts } = course;
  const hasBegun = ladder.length + attempts.length > 0;
  const plots = [...progressChart(course), ...ladder.flatMap((rung) => curvesOf(attemptsAt(course, rung)))];
  return (
    <section className="stack course" aria-label={t('Course of exposure')}>
      <div className="row wrap">
        <h3>{t('Course of exposure')}</h3>
        <span className="grow">{attempts.length > 0 && <DataKindBadge kind={course.dataKind} />}</span>
        <LadderButtons course={course} />
        {hasBegun && (
          <>
            <SheetButton course={course} />
            <Button className="in-line" look="quiet" icon={FileText} onClick={() => setSaved('summary')}>
              {t('Summary as PDF')}
            </Button>
            <Button className="in-line" look="quiet" icon={Printer} onClick={() => setSaved('handout')}>
              {t('Handout as PDF')}
            </Button>
          </>
        )}
      </div>
      {ladder.length > 0 && <Ladder course={course} />}
      {!hasBegun && <p className="muted">{t('They have no ladder of feared situations yet.')}</p>}
      {plots.length > 0 && (
        <div className="person-charts">
          <Sections sections={plots} />
        </div>
      )}
      <Sections sections={[...expectationsTable(attempts), ...practiceTable(course)]} />
      {saved && (
        <SaveDialog
          firstName={`${code.replace(/[^\p{L}\p{N}_-]+/gu, '-')}_${saved}`}
          summary={saved === 'handout' ? handoutOf(course) : courseSummary(course, charts)}
          language={saved === 'handout' ? participantLanguage : language()}
          offersLanguages
          onClose={() => setSaved(null)}
        />
      )}
    </section>
  );
}
