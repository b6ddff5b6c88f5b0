import { Flag } from 'lucide-react';
import type { ReactNode } from 'react';
import { endOf } from '../../../../src-shared/signal/signal.ts';
import { trialLevel } from '../../../../src-shared/study/labels.ts';
import type { Session } from '../../../../src-shared/study/session.ts';
import { conditionOf, hamaTotalOf, trialsOf } from '../../../../src-shared/study/trials.ts';
import { LevelLabel, Missing } from '../../../components/badges.tsx';
import { HamaScore } from '../../../components/SessionTable.tsx';
import { useWorkspace } from '../../../state/workspace.ts';

interface Props {
  session: Session;
  /** Where the page begins. */
  sample: number;
  onMove(startSample: number): void;
}

export function Ratings({ session, sample, onMove }: Props): ReactNode {
  const { hamaBands } = useWorkspace().settings;
  if (session.protocol.situations.length === 0) return null;
  const condition = conditionOf(session);
  if (condition !== null) {
    return (
      <section className="stack tight" aria-label="Label">
        <h2>Label</h2>
        <p>{condition}</p>
      </section>
    );
  }
  const trials = trialsOf(session);
  return (
    <section className="stack tight" aria-label="Ratings">
      <h2>Ratings</h2>
      <dl className="facts">
        <dt>HAM-A before</dt>
        <dd>
          <HamaScore total={hamaTotalOf(session, 'hamaBefore')} bands={hamaBands} />
        </dd>
        <dt>HAM-A after</dt>
        <dd>
          <HamaScore total={hamaTotalOf(session, 'hamaAfter')} bands={hamaBands} />
        </dd>
      </dl>
      {trials.length > 0 && (
        <table className="compact situations" aria-label="Situations">
          <thead>
            <tr>
              <th>Situation</th>
              <th className="number">Valence</th>
              <th className="number">Arousal</th>
              <th title="By the graded SAM rule">Label</th>
            </tr>
          </thead>
          <tbody>
            {trials.map((trial) => (
              <tr
                key={trial.trial}
                className="opens"
                aria-current={sample >= trial.phases[0].startSample && sample < endOf(trial.phases.at(-1)!)}
                onClick={() => onMove(trial.phases[0].startSample)}
              >
                <th scope="row">
                  <button type="button" className="row plain" title={trial.title}>
                    {trial.trial} <span className="clip muted">{trial.title}</span>
                    {trial.mostDistressing && <Flag aria-label="Most distressing" />}
                  </button>
                </th>
                <td className="number">{trial.rating?.valence ?? <Missing />}</td>
                <td className="number">{trial.rating?.arousal ?? <Missing />}</td>
                <td>
                  <LevelLabel level={trialLevel(session, trial, 'sam-graded', hamaBands)} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
    </section>
  );
}
