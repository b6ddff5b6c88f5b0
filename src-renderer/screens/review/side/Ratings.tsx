import { Flag, UserPen } from 'lucide-react';
import { Fragment, useState, type ReactNode } from 'react';
import { term } from '../../../../src-shared/messages/message.ts';
import { stepsOf, type StepOf } from '../../../../src-shared/study/protocol/protocol.ts';
import { askedItems, scoreText, subscalesOf } from '../../../../src-shared/study/questionnaires/answers.ts';
import { isInterviewForm, RATING } from '../../../../src-shared/study/questionnaires/built-in.ts';
import { formsOf, hasRating, scoreOf } from '../../../../src-shared/study/session/forms.ts';
import { answersTo, type Session } from '../../../../src-shared/study/session/session.ts';
import { conditionOf, trialsOf } from '../../../../src-shared/study/session/trials.ts';
import { levelAt } from '../../../../src-shared/study/variables/labels.ts';
import { SHOWN_RULE } from '../../../../src-shared/study/variables/targets.ts';
import { capitalised } from '../../../../src-shared/text.ts';
import { LevelLabel, Missing, PaperBadge } from '../../../components/study/badges.tsx';
import { FormScore } from '../../../components/study/scores.tsx';
import { t } from '../../../i18n.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { CorrectCondition, CorrectForm } from './Corrections.tsx';
import { Pen, rowOver, type TableProps } from './rows.tsx';
import { VisitChoice } from './VisitChoice.tsx';

function Overridden({ isShown }: { isShown: boolean }): ReactNode {
  return isShown && <UserPen className="overridden" role="img" aria-label={t('Set by a reviewer')} />;
}

function Subscales({ session, step }: { session: Session; step: StepOf<'questionnaire'> }): ReactNode {
  return subscalesOf(step.scale).map((name) => {
    const score = scoreOf(session, step, name);
    return (
      score !== null && (
        <div key={name} className="score-row subscale">
          <span className="muted clip">{capitalised(t(term(name)))}</span>
          <span className="figures">{scoreText(step.scale, score)}</span>
        </div>
      )
    );
  });
}

export function Ratings({ session, sample, onMove }: TableProps): ReactNode {
  const { bands } = useWorkspace().study;
  const [dialog, setDialog] = useState<ReactNode>(null);
  const close = (): void => setDialog(null);
  const pen = (label: string, opened: ReactNode): ReactNode => (
    <Pen session={session} label={label} onPress={() => setDialog(opened)} />
  );
  const condition = conditionOf(session);
  const forms = stepsOf(session.protocol).filter((step) => step.kind === 'questionnaire');
  const formPen = (label: string, step: (typeof forms)[number] | undefined, attempt = 1): ReactNode =>
    step && pen(label, <CorrectForm session={session} step={step} attempt={attempt} onClose={close} />);
  const { overrides } = session.review;
  const trials = hasRating(session) ? trialsOf(session) : [];
  const ownTrialForms = trialsOf(session).flatMap((trial) =>
    forms
      .filter((step) => step.trial === trial.trial && step.form !== RATING.form)
      .map((step) => ({ trial, step })),
  );
  /** A questionnaire without a score shows its answers. */
  const scoreIn = (step: StepOf<'questionnaire'>, attempt = 1): ReactNode => {
    if (step.scale.scoring !== 'none') return <FormScore session={session} step={step} />;
    const answers = answersTo(session.responses, step.form, step.trial, attempt);
    const text = askedItems(step.scale, answers)
      .map(({ id }) => answers[id] ?? '–')
      .join(', ');
    return (
      <span className="figures clip" title={text}>
        {text}
      </span>
    );
  };
  return (
    <>
      {dialog}
      <VisitChoice session={session} />
      {condition !== null && (
        <section className="stack tight" aria-label={t('Label')}>
          <h2>{t('Label')}</h2>
          <div className="row">
            <span className="grow">{condition}</span>
            {pen(
              t('Correct the label'),
              <CorrectCondition session={session} condition={condition} onClose={close} />,
            )}
          </div>
        </section>
      )}
      {forms.length > 0 && (
        <section className="stack tight" aria-label={t('Ratings')}>
          {formsOf(session).map((step) => (
            <Fragment key={step.form}>
              <div className="score-row">
                <span className="muted">
                  {t(term(step.title))} <PaperBadge session={session} form={step.form} />
                </span>
                {isInterviewForm(step.form) ? (
                  <span className="row">
                    <FormScore session={session} step={step} />
                    <Overridden isShown={step.form in overrides} />
                  </span>
                ) : (
                  scoreIn(step)
                )}
                {formPen(t('Correct {title}', { title: t(term(step.title)) }), step)}
              </div>
              {!isInterviewForm(step.form) && <Subscales session={session} step={step} />}
            </Fragment>
          ))}
          {trials.length > 0 && (
            <table className="compact situations" aria-label={t('Situations')}>
              <thead>
                <tr>
                  <th>
                    {t('Situation')} <PaperBadge session={session} form={RATING.form} />
                  </th>
                  {RATING.scale.items.map(({ id, title }) => (
                    <th key={id} className="number">
                      {t(term(title))}
                    </th>
                  ))}
                  <th colSpan={2} title={t(term(SHOWN_RULE.note!))}>
                    {t('Label')}
                  </th>
                </tr>
              </thead>
              <tbody>
                {trials.map((trial) => (
                  <tr key={trial.trial} {...rowOver(trial.phases, sample, onMove)}>
                    <th scope="row">
                      <button type="button" className="row plain" title={t(term(trial.title))}>
                        {trial.trial} <span className="clip muted">{t(term(trial.title))}</span>
                        {trial.mostDistressing && <Flag aria-label={t('Most distressing')} />}
                      </button>
                    </th>
                    {RATING.scale.items.map(({ id }) => (
                      <td key={id} className="number">
                        {trial.rating?.[id] ?? <Missing />}
                      </td>
                    ))}
                    <td>
                      <LevelLabel level={levelAt({ session, trial }, SHOWN_RULE, bands)} />
                      <Overridden isShown={trial.trial in overrides} />
                    </td>
                    <td>
                      {formPen(
                        t('Correct situation {trial}', { trial: trial.trial }),
                        forms.find((one) => one.trial === trial.trial && one.form === RATING.form),
                        trial.attempt,
                      )}
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          )}
          {[...Map.groupBy(ownTrialForms, ({ step }) => step.form)].map(([form, rows]) => (
            <table key={form} className="compact situations" aria-label={t(term(rows[0].step.title))}>
              <thead>
                <tr>
                  <th>{t('Situation')}</th>
                  <th colSpan={2}>
                    {t(term(rows[0].step.title))} <PaperBadge session={session} form={form} />
                  </th>
                </tr>
              </thead>
              <tbody>
                {rows.map(({ trial, step }) => (
                  <tr key={trial.trial} className="opens" onClick={() => onMove(trial.phases[0].startSample)}>
                    <th scope="row">
                      <button type="button" className="row plain" title={t(term(trial.title))}>
                        {trial.trial} <span className="clip muted">{t(term(trial.title))}</span>
                      </button>
                    </th>
                    <td>{scoreIn(step, trial.attempt)}</td>
                    <td>
                      {formPen(
                        t('Correct {title} of situation {trial}', {
                          title: t(term(step.title)),
                          trial: trial.trial,
                        }),
                        step,
                        trial.attempt,
                      )}
                    </td>
                  </tr>
                ))}
              </tbody>
            </table>
          ))}
        </section>
      )}
    </>
  );
}
