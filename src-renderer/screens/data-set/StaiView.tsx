import type { ReactNode } from 'react';
import { countStai } from '../../../src-shared/study/variables/label-counts.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import {
  staiClassOf,
  type StaiScheme,
  staiTotalOf,
  traitPhases,
} from '../../../src-shared/study/variables/stai.ts';
import { capitalised } from '../../../src-shared/text.ts';
import { Missing } from '../../components/study/badges.tsx';
import { classText, staiRanges } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { go, hrefOf } from '../../state/route.ts';
import { ClassBars } from './ClassBars.tsx';

const CLASSINGS = [
  { count: 2, title: t('Two classes') },
  { count: 3, title: t('Three classes') },
] as const;

/** Sessions with their trait anxiety, and the classes that follow from it. */
export function StaiView({ sessions, scheme }: { sessions: Session[]; scheme: StaiScheme }): ReactNode {
  const classings = CLASSINGS.map(({ count, title }) => ({ title, ...countStai(sessions, scheme, count) }));
  return (
    <div className="columns">
      <div className="card flush scroll grow">
        <table aria-label={t('STAI totals')}>
          <thead>
            <tr>
              <th>{t('Participant')}</th>
              <th className="number">{t('STAI trait')}</th>
              {classings.map(({ title }) => (
                <th key={title}>{title}</th>
              ))}
              <th
                className="number"
                title={t('Phases that ran to their end. Others are left out of training.')}
              >
                {t('Whole phases')}
              </th>
            </tr>
          </thead>
          <tbody>
            {sessions.map((session) => {
              const total = staiTotalOf(session);
              return (
                <tr key={session.id} className="opens" onClick={() => go('review', session.id)}>
                  <th scope="row">
                    <a href={hrefOf('review', session.id)}>{session.participant}</a>
                  </th>
                  <td className="number">{total ?? <Missing />}</td>
                  {classings.map(({ title, cutoffs }) => (
                    <td key={title}>
                      {total !== null && cutoffs ? (
                        capitalised(classText(staiClassOf(total, cutoffs), scheme))
                      ) : (
                        <Missing />
                      )}
                    </td>
                  ))}
                  <td className="number">{traitPhases(session).filter(({ complete }) => complete).length}</td>
                </tr>
              );
            })}
          </tbody>
        </table>
      </div>
      <aside className="card flush sections scroll class-panel">
        {classings.map(({ title, cutoffs, counts }) => (
          <section key={title} className="stack">
            <h2>{title}</h2>
            {cutoffs ? (
              <>
                <ClassBars label={title} counts={counts} scheme={scheme} />
                <p className="muted small">
                  {t('The totals are {ranges}.', { ranges: staiRanges(cutoffs) })}
                </p>
              </>
            ) : (
              <p className="muted">
                {t(
                  'The totals are too few or too alike to be cut. Record more people, or choose the fixed cut-offs.',
                )}
              </p>
            )}
          </section>
        ))}
        {scheme === 'stai' && (
          <section>
            <p className="muted small">
              {t(
                'Two classes are cut at the mean, and three at half a standard deviation on either side. A model takes its cut-offs from the sessions that it is trained on.',
              )}
            </p>
          </section>
        )}
      </aside>
    </div>
  );
}
