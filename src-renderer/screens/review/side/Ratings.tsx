import { Flag, Pencil, UserPen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { endOf } from '../../../../src-shared/signal/signal.ts';
import { trialLevel } from '../../../../src-shared/study/labels.ts';
import { stepsOf } from '../../../../src-shared/study/protocol.ts';
import { canEdit } from '../../../../src-shared/study/review.ts';
import type { Session } from '../../../../src-shared/study/session.ts';
import { conditionOf, trialsOf } from '../../../../src-shared/study/trials.ts';
import { LevelLabel, Missing } from '../../../components/badges.tsx';
import { IconButton } from '../../../components/Button.tsx';
import { HamaScore } from '../../../components/SessionTable.tsx';
import { useWorkspace } from '../../../state/workspace.ts';
import { CorrectCondition, CorrectForm } from './Corrections.tsx';

interface Props {
  session: Session;
  /** Where the page begins. */
  sample: number;
  onMove(startSample: number): void;
}

function Overridden({ isShown }: { isShown: boolean }): ReactNode {
  return isShown && <UserPen className="overridden" role="img" aria-label="Set by a reviewer" />;
}

export function Ratings({ session, sample, onMove }: Props): ReactNode {
  const { hamaBands } = useWorkspace().settings;
  const [dialog, setDialog] = useState<ReactNode>(null);
  const close = (): void => setDialog(null);
  const pen = (label: string, opened: ReactNode): ReactNode =>
    canEdit(session) && (
      <IconButton
        icon={Pencil}
        className="icon small-icon"
        label={label}
        onClick={(event) => {
          event.stopPropagation();
          setDialog(opened);
        }}
      />
    );
  const condition = conditionOf(session);
  const forms = stepsOf(session.protocol).filter((step) => step.kind === 'questionnaire');
  const formPen = (label: string, step: (typeof forms)[number] | undefined, attempt = 1): ReactNode =>
    step && pen(label, <CorrectForm session={session} step={step} attempt={attempt} onClose={close} />);
  const { overrides } = session.review;
  const trials = forms.some(({ trial }) => trial !== null) ? trialsOf(session) : [];
  return (
    <>
      {dialog}
      {condition !== null && (
        <section className="stack tight" aria-label="Label">
          <h2>Label</h2>
          <div className="row">
            <span className="grow">{condition}</span>
            {pen(
              'Correct the label',
              <CorrectCondition session={session} condition={condition} onClose={close} />,
            )}
          </div>
        </section>
      )}
      {forms.length > 0 && (
        <section className="stack tight" aria-label="Ratings">
          {(['hamaBefore', 'hamaAfter'] as const).map((form) => {
            const step = forms.find((one) => one.form === form);
            return (
              step && (
                <div key={form} className="score-row">
                  <span className="muted">{step.title}</span>
                  <span className="row">
                    <HamaScore session={session} form={form} bands={hamaBands} />
                    <Overridden isShown={form in overrides} />
                  </span>
                  {formPen(`Correct ${step.title}`, step)}
                </div>
              )
            );
          })}
          {trials.length > 0 && (
            <table className="compact situations" aria-label="Situations">
              <thead>
                <tr>
                  <th>Situation</th>
                  <th className="number">Valence</th>
                  <th className="number">Arousal</th>
                  <th colSpan={2} title="By the graded SAM rule">
                    Label
                  </th>
                </tr>
              </thead>
              <tbody>
                {trials.map((trial) => (
                  <tr
                    key={trial.trial}
                    className="opens"
                    aria-current={
                      sample >= trial.phases[0].startSample && sample < endOf(trial.phases.at(-1)!)
                    }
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
                      <Overridden isShown={trial.trial in overrides} />
                    </td>
                    <td>
                      {formPen(
                        `Correct situation ${trial.trial}`,
                        forms.find((one) => one.trial === trial.trial),
                        trial.attempt,
                      )}
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          )}
        </section>
      )}
    </>
  );
}
