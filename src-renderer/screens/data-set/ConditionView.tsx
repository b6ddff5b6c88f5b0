import type { ReactNode } from 'react';
import { MAX_CLASS_COUNT } from '../../../src-shared/pipeline/data-set.ts';
import { countConditions, sameCondition } from '../../../src-shared/study/labels.ts';
import { durationSecOf, type Session } from '../../../src-shared/study/session.ts';
import { conditionOf } from '../../../src-shared/study/trials.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { Warnings } from '../../components/Callout.tsx';
import { go, hrefOf } from '../../state/route.ts';
import { ClassBars } from './ClassBars.tsx';

/** Recordings that were imported with one label each. */
export function ConditionView({ sessions }: { sessions: Session[] }): ReactNode {
  const counts = countConditions(sessions);
  const classOf = (session: Session): string | undefined =>
    counts.find(([label]) => sameCondition(label, conditionOf(session) ?? ''))?.[0];
  return (
    <div className="columns">
      <div className="card flush scroll grow">
        <table aria-label="Recordings">
          <thead>
            <tr>
              <th>Participant</th>
              <th>Label</th>
              <th>Source</th>
              <th className="number">Length</th>
              <th className="number">Channels</th>
              <th className="number">Sample rate</th>
            </tr>
          </thead>
          <tbody>
            {sessions.map((session) => (
              <tr key={session.id} className="opens" onClick={() => go('review', session.id)}>
                <th scope="row">
                  <a href={hrefOf('review', session.id)}>{session.participant}</a>
                </th>
                <td className="clip" style={{ maxWidth: 190 }}>
                  {classOf(session)}
                </td>
                <td className="clip muted" style={{ maxWidth: 140 }}>
                  {session.source}
                </td>
                <td className="number">{clockTime(durationSecOf(session))}</td>
                <td className="number">{session.channels.length}</td>
                <td className="number">{Number(session.sampleRateHz.toFixed(2))} Hz</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <aside className="card flush sections scroll" style={{ flex: 'none', width: 320 }}>
        <section className="stack">
          <h2>Recordings in each class</h2>
          <ClassBars counts={counts} />
          <p className="muted small">
            Each label comes from the table it was imported with, and covers the whole recording.
          </p>
          {(counts.length < 2 || counts.length > MAX_CLASS_COUNT) && (
            <Warnings warnings={[`Training takes 2 to ${MAX_CLASS_COUNT} classes.`]} />
          )}
        </section>
      </aside>
    </div>
  );
}
