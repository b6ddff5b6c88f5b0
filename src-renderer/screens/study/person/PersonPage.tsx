import { CalendarPlus, CircleDot, History, Pencil, UserX } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { joined, styled } from '../../../../src-shared/messages/message.ts';
import { wordAll } from '../../../../src-shared/messages/wording.ts';
import { personCharts } from '../../../../src-shared/reports/course.ts';
import { drawingOf } from '../../../../src-shared/reports/drawing.ts';
import { enrolledOn, type PersonProgress } from '../../../../src-shared/study/progress/schedule.ts';
import { GROUP } from '../../../../src-shared/study/variables/declared.ts';
import {
  enteredFor,
  FIELDS,
  STAGE_TITLES,
  wasEnrolled,
} from '../../../../src-shared/study/variables/roster.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Empty } from '../../../components/layout/Empty.tsx';
import { Facts } from '../../../components/layout/Facts.tsx';
import { SessionTable } from '../../../components/study/SessionTable.tsx';
import { DataKindBadge } from '../../../components/study/badges.tsx';
import { ValueView } from '../../../components/study/scores.tsx';
import { t } from '../../../i18n.ts';
import { DrawingView } from '../../../plots/DrawingView.tsx';
import { go } from '../../../state/route.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { CourseView } from '../../course/CourseView.tsx';
import { GroupOf } from '../groups.tsx';
import { EntryHistory } from './EntryHistory.tsx';
import { PersonDialog } from './PersonDialog.tsx';
import { PersonNotes } from './PersonNotes.tsx';
import { PersonVisits } from './PersonVisits.tsx';

export interface PersonActions {
  onWithdraw(code: string): void;
  onChangeCode(code: string): void;
}

const MAX_CHART_COUNT = 24;

function About({ progress }: { progress: PersonProgress }): ReactNode {
  const { study, roster } = useWorkspace();
  const [dialog, setDialog] = useState<ReactNode>(null);
  const close = (): void => setDialog(null);
  const { person, stage, isInStudy } = progress;
  const hasGroups = isInStudy && Boolean(roster.plan?.groups.length);
  const facts: [string, ReactNode][] = [];
  if (roster.plan || stage !== 'enrolled')
    facts.push([
      t('Status'),
      t(joined([STAGE_TITLES[stage], enteredFor(person, FIELDS.reason)?.toString()], ': ')),
    ]);
  if (roster.plan && wasEnrolled(person))
    facts.push([t('Enrolled on'), t(styled('date', enrolledOn(person)))]);
  if (hasGroups) facts.push([t('Group'), <GroupOf key="group" progress={progress} />]);
  for (const variable of study.variables) {
    const isShown =
      variable.scope === 'participant' &&
      variable.key !== FIELDS.stage &&
      !(hasGroups && variable.key === GROUP);
    const value = isShown ? study.valueFor(variable, { participant: person.code }) : null;
    if (value !== null)
      facts.push([
        wordAll(variable.title, t),
        <span key={variable.key}>
          <ValueView variable={variable} value={value} /> {variable.unit}
        </span>,
      ]);
  }
  return (
    <section className="stack tight" aria-label={t('About them')}>
      <div className="row">
        <h3 className="grow">{t('About them')}</h3>
        <Button
          className="in-line"
          look="quiet"
          icon={History}
          onClick={() => setDialog(<EntryHistory code={person.code} onClose={close} />)}
        >
          {t('History')}
        </Button>
        <Button
          className="in-line"
          look="quiet"
          icon={Pencil}
          onClick={() => setDialog(<PersonDialog person={person} onClose={close} />)}
        >
          {t('Edit')}
        </Button>
      </div>
      {facts.length > 0 ? (
        <div className="scroll person-facts" tabIndex={facts.length > 10 ? 0 : undefined}>
          <Facts facts={facts} />
        </div>
      ) : (
        <p className="muted">{t('Nothing is entered yet.')}</p>
      )}
      {dialog}
    </section>
  );
}

export function PersonPage({
  progress,
  onWithdraw,
  onChangeCode,
}: PersonActions & { progress: PersonProgress }): ReactNode {
  const { study } = useWorkspace();
  const { person, sessions } = progress;
  const { code } = person;
  const charts = personCharts(study, code, sessions).slice(0, MAX_CHART_COUNT);
  return (
    <section className="card flush stack grow person" aria-label={t('Participant {code}', { code })}>
      <header className="row">
        <h2 className="clip">{code}</h2>
        {progress.isSimulated && <DataKindBadge kind="simulated" />}
        <span className="muted clip">
          {t('{count, plural, one {# session} other {# sessions}}', { count: sessions.length })}
        </span>
        <Button className="push" look="quiet" icon={Pencil} onClick={() => onChangeCode(code)}>
          {t('Change the code')}
        </Button>
        <Button look="quiet" icon={UserX} onClick={() => onWithdraw(code)}>
          {t('Withdraw consent')}
        </Button>
        <Button look="primary" icon={CircleDot} onClick={() => go('record', code)}>
          {t('New visit')}
        </Button>
      </header>
      <div className="sections scroll grow">
        <div className="person-top">
          <About progress={progress} />
          <PersonNotes person={person} />
        </div>
        <PersonVisits progress={progress} />
        <CourseView code={code} charts={charts} />
        {charts.length > 0 && (
          <div className="person-charts">
            {charts.map((chart, at) => (
              <figure key={at} className="stack tight">
                <h3>{t(chart.title)}</h3>
                <DrawingView label={t(chart.title)} drawing={wordAll(drawingOf(chart), t)} />
              </figure>
            ))}
          </div>
        )}
        {sessions.length > 0 ? (
          <SessionTable className="person-sessions" sessions={sessions.toReversed()} ofOnePerson />
        ) : (
          progress.visits.length === 0 && (
            <Empty
              icon={CalendarPlus}
              title={t('No sessions yet')}
              text={t('Choose New visit to record the first.')}
            />
          )
        )}
      </div>
    </section>
  );
}
