import type { ReactNode } from 'react';
import { MAX_CLASS_COUNT } from '../../../src-shared/analysis/evaluation/data-set.ts';
import { term } from '../../../src-shared/messages/message.ts';
import { durationSecOf, type Session } from '../../../src-shared/study/session/session.ts';
import { countConditions } from '../../../src-shared/study/variables/label-counts.ts';
import { conditionsOf, sameCondition, unitOf } from '../../../src-shared/study/variables/labels.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { Warnings } from '../../components/layout/Callout.tsx';
import { t } from '../../i18n.ts';
import { go, hrefOf } from '../../state/route.ts';
import { ClassBars } from './ClassBars.tsx';

/** Recordings that were imported with one label each, and sessions whose blocks have their own. */
export function ConditionView({ sessions }: { sessions: Session[] }): ReactNode {
  const counts = countConditions(sessions);
  const hasBlocks = unitOf('condition', sessions) === 'block';
  const classOf = (session: Session): string =>
    counts
      .flatMap(([label]) => (conditionsOf(session).some((own) => sameCondition(label, own)) ? label : []))
      .join(', ');
  return (
    <div className="columns">
      <div className="card flush scroll grow">
        <table aria-label={t('Recordings')}>
          <thead>
            <tr>
              <th>{t('Participant')}</th>
              <th>{hasBlocks ? t('Conditions') : t('Label')}</th>
              <th>{t('Source')}</th>
              <th className="number">{t('Length')}</th>
              <th className="number">{t('Channels')}</th>
              <th className="number">{t('Sample rate')}</th>
            </tr>
          </thead>
          <tbody>
            {sessions.map((session) => (
              <tr key={session.id} className="opens" onClick={() => go('review', session.id)}>
                <th scope="row">
                  <a href={hrefOf('review', session.id)}>{session.participant}</a>
                </th>
                <td className="clip" style={{ maxWidth: 190 }} title={classOf(session)}>
                  {classOf(session)}
                </td>
                <td className="clip muted" style={{ maxWidth: 140 }}>
                  {t(term(session.source))}
                </td>
                <td className="number">{clockTime(durationSecOf(session))}</td>
                <td className="number">{session.channels.length}</td>
                <td className="number">{Number(session.sampleRateHz.toFixed(2))} Hz</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <aside className="card flush sections scroll class-panel">
        <section className="stack">
          <h2>{hasBlocks ? t('Blocks in each class') : t('Recordings in each class')}</h2>
          <ClassBars counts={counts} scheme="condition" />
          <p className="muted small">
            {hasBlocks
              ? t(
                  'Each whole block has the condition that its protocol gives it. Practice has none. An imported label covers its whole recording.',
                )
              : t('Each label comes from the table it was imported with, and covers the whole recording.')}
          </p>
          {(counts.length < 2 || counts.length > MAX_CLASS_COUNT) && (
            <Warnings
              warnings={[
                t('Training takes 2 to {maxClassCount} classes.', { maxClassCount: MAX_CLASS_COUNT }),
              ]}
            />
          )}
        </section>
      </aside>
    </div>
  );
}
