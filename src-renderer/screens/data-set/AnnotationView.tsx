import type { ReactNode } from 'react';
import { breaksOf } from '../../../src-shared/analysis/extraction/reviewed.ts';
import { term } from '../../../src-shared/messages/message.ts';
import { sum } from '../../../src-shared/numbers.ts';
import { continuousParts } from '../../../src-shared/signal/signal.ts';
import { classSpans } from '../../../src-shared/study/session/class-spans.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { countSpans } from '../../../src-shared/study/variables/label-counts.ts';
import { countedVisits } from '../../../src-shared/study/variables/labels.ts';
import { MAX_CLASS_COUNT } from '../../../src-shared/study/variables/targets.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { Warnings } from '../../components/layout/Callout.tsx';
import { VirtualTable } from '../../components/layout/VirtualTable.tsx';
import { ClassPicker, useClasses } from '../../components/pickers/ClassPicker.tsx';
import { t } from '../../i18n.ts';
import { go, hrefOf } from '../../state/route.ts';
import { ClassBars } from './ClassBars.tsx';

/** The spans whose texts serve as classes. */
export function AnnotationView({ sessions }: { sessions: Session[] }): ReactNode {
  const { classes } = useClasses(sessions);
  const rows = countedVisits(sessions).flatMap((session) =>
    classSpans(session, classes).map((span) => ({ session, span })),
  );
  return (
    <div className="columns">
      <VirtualTable
        className="card flush grow"
        label={t('Spans')}
        head={
          <>
            <th>{t('Participant')}</th>
            <th>{t('Class')}</th>
            <th className="number">{t('Starts at')}</th>
            <th className="number">{t('Length')}</th>
            <th className="number" title={t('Without gaps, bad spans and overlaps with another class')}>
              {t('For training')}
            </th>
          </>
        }
        rows={rows}
        rowOf={({ session, span }) => {
          const seconds = (count: number): string => `${(count / session.sampleRateHz).toFixed(1)} s`;
          const usable = span.parts.flatMap((part) => continuousParts(part, breaksOf(session)));
          const children = (
            <>
              <th scope="row">
                <a href={hrefOf('review', session.id)}>{session.participant}</a>
              </th>
              <td className="clip" style={{ maxWidth: 240 }}>
                {t(term(classes[span.label]))}
              </td>
              <td className="number">{clockTime(span.startSample / session.sampleRateHz)}</td>
              <td className="number">{seconds(span.sampleCount)}</td>
              <td className="number">{seconds(sum(usable.map(({ sampleCount }) => sampleCount)))}</td>
            </>
          );
          return { className: 'opens', onClick: () => go('review', session.id), children };
        }}
      >
        {rows.length === 0 && (
          <p className="muted table-note">
            {t('Tick the labels that are to be classes, or mark spans in Review.')}
          </p>
        )}
      </VirtualTable>
      <aside className="card flush sections scroll class-panel">
        <section className="stack">
          <h2>{t('Spans in each class')}</h2>
          <ClassBars counts={countSpans(sessions, classes)} labelling={{ scheme: 'annotation' }} />
          {(classes.length < 2 || classes.length > MAX_CLASS_COUNT) && (
            <Warnings
              warnings={[
                t('Training takes 2 to {maxClassCount} classes.', { maxClassCount: MAX_CLASS_COUNT }),
              ]}
            />
          )}
        </section>
        <section className="stack">
          <h2>{t('Labels to use as classes')}</h2>
          <ClassPicker sessions={sessions} />
          <p className="muted small">
            {t('Models uses the same choice. Spans of one class that touch count as one.')}
          </p>
        </section>
      </aside>
    </div>
  );
}
