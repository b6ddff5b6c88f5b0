// What is noted before an exposure, and after it.
import { RotateCcw } from 'lucide-react';
import { useEffect, useEffectEvent, type KeyboardEvent, type ReactNode } from 'react';
import { isPreview } from '../../../../src-shared/api/preview.ts';
import type { VisitStatus } from '../../../../src-shared/api/types.ts';
import { term } from '../../../../src-shared/messages/message.ts';
import { attemptsAt } from '../../../../src-shared/study/progress/exposure-course.ts';
import { OFF_LADDER, type Rung } from '../../../../src-shared/study/protocol/rung.ts';
import type { Answers } from '../../../../src-shared/study/questionnaires/answers.ts';
import { MAX_ANSWER_LENGTH } from '../../../../src-shared/study/run/commands.ts';
import { attemptOf, givenAnswers } from '../../../../src-shared/study/run/run-state.ts';
import { CAME_TRUE, END_RATING } from '../../../../src-shared/study/session/exposures.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Choice, Select } from '../../../components/controls/fields.tsx';
import { t } from '../../../i18n.ts';
import { useHelpPage } from '../../../state/help.ts';
import { send } from '../../../state/recorder.ts';
import { LadderButtons } from '../../course/LadderButtons.tsx';
import { DistressCurve } from './DistressCurve.tsx';
import './exposure.css';
import { FormCard } from './FormCard.tsx';
import { attemptBefore, useLiveCourse } from './live-course.ts';
import { answer, move, next, type StepProps } from './step.ts';

interface FieldProps {
  visit: VisitStatus;
  item: string;
  label: string;
}

const givenIn = ({ plan, state }: VisitStatus): Answers => givenAnswers(state, plan.steps[state.stepIndex]);

function Text({ visit, item, label }: FieldProps): ReactNode {
  return (
    <label className="field">
      <span className="label">{label}</span>
      <textarea
        dir="auto"
        rows={2}
        maxLength={MAX_ANSWER_LENGTH}
        defaultValue={givenIn(visit)[item]}
        onChange={({ target }) => answer(visit, item, target.value)}
      />
    </label>
  );
}

/** What is off the scale is marked, and takes back the digits before it. */
function OutOf100({ visit, item, label, usual }: FieldProps & { usual?: number | null }): ReactNode {
  return (
    <label className="field">
      <span className="label">{label}</span>
      <input
        type="number"
        min={0}
        max={100}
        placeholder={usual?.toString()}
        defaultValue={givenIn(visit)[item]}
        onChange={({ target }) =>
          answer(visit, item, target.value !== '' && target.validity.valid ? target.valueAsNumber : '')
        }
      />
    </label>
  );
}

/** The keys of the protocol rest while a field has the focus. */
const goOnBy =
  (visit: VisitStatus) =>
  (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey, target } = event;
    if (key !== 'Enter' || !(ctrlKey || metaKey) || (target as Element).closest('dialog')) return;
    event.preventDefault();
    next(visit);
  };

const EXAMPLE: Rung = { id: OFF_LADDER, title: t('An example'), expected: 50, script: '', media: [] };

export function ExposurePlanStep({ visit, step }: StepProps<'exposure-plan'>): ReactNode {
  useHelpPage('reference/exposure.md#a-session');
  const { state } = visit;
  const course = useLiveCourse(visit);
  const ladder = isPreview(visit) ? [EXAMPLE] : course.ladder;
  const choose = (rung: Rung): void => void send({ type: 'choose', stepIndex: state.stepIndex, rung });
  // The rung that is still chosen may have been edited since.
  const edited = ladder.find(({ id }) => id === state.rung?.id);
  const isStale = edited !== undefined && JSON.stringify(edited) !== JSON.stringify(state.rung);
  const chooseAgain = useEffectEvent(() => choose(edited!));
  useEffect(() => void (isStale && chooseAgain()), [isStale]);
  return (
    <FormCard
      visit={visit}
      title={t('Before the exposure')}
      aside={t(term(step.title))}
      action={t('Begin the exposure')}
      shortcut="Ctrl+Enter"
      help={
        course.attempts.some(({ session }) => session.id === visit.sessionId) &&
        t('Skip goes on without another.')
      }
    >
      <div className="exposure-form" onKeyDown={goOnBy(visit)}>
        <div className="stack tight">
          <div className="stack tight" role="radiogroup" aria-label={t('Ladder')}>
            {ladder.toReversed().map((rung) => {
              const last = attemptsAt(course, rung).at(-1);
              return (
                <Choice
                  key={rung.id}
                  group="rung"
                  checked={rung.id === state.rung?.id}
                  onChoose={() => choose(rung)}
                  title={rung.title}
                  text={
                    last?.ratings.length
                      ? t('Expected {expected} · last time {peak}, ending at {end}', {
                          expected: rung.expected,
                          peak: last.peak!,
                          end: last.end!,
                        })
                      : t('Expected {expected}', { expected: rung.expected })
                  }
                />
              );
            })}
          </div>
          {ladder.length === 0 && (
            <p className="muted">{t('They have no ladder of feared situations yet.')}</p>
          )}
          {!isPreview(visit) && (
            <div className="row wrap">
              <LadderButtons course={course} onAdded={choose} />
            </div>
          )}
        </div>
        <div className="stack">
          <Text visit={visit} item="expectation" label={t('What do they expect to happen?')} />
          <OutOf100 visit={visit} item="likelihood" label={t('How likely does it seem, 0 to 100?')} />
          <OutOf100
            key={state.rung?.id}
            visit={visit}
            item="expected"
            label={t('Expected distress, 0 to 100')}
            usual={state.rung?.expected}
          />
        </div>
      </div>
    </FormCard>
  );
}

export function ExposureReviewStep({ visit, step }: StepProps<'exposure-review'>): ReactNode {
  useHelpPage('reference/exposure.md#a-session');
  const { expectation, 'came-true': cameTrue } = givenIn(visit);
  const attempts = useLiveCourse(visit).attempts;
  const now = attempts.find(
    ({ session, form, attempt }) =>
      session.id === visit.sessionId && form === step.form && attempt === attemptOf(visit.state, step),
  );
  return (
    <FormCard
      visit={visit}
      title={t('After the exposure')}
      aside={<bdi>{visit.state.rung?.title}</bdi>}
      shortcut="Ctrl+Enter"
      otherAction={
        <Button icon={RotateCcw} shortcut="R" onClick={() => move(visit, 'repeat')}>
          {t('Again, or another situation')}
        </Button>
      }
    >
      <div className="exposure-form" onKeyDown={goOnBy(visit)}>
        <div className="stack">
          {now && (
            <DistressCurve
              now={now}
              earlier={attemptBefore(attempts, now)}
              endSec={now.durationSec}
              sampleRateHz={visit.plan.sampleRateHz}
            />
          )}
          {expectation !== undefined && (
            <p>
              <span className="muted">{t('They expected:')}</span> <bdi>{expectation}</bdi>
            </p>
          )}
        </div>
        <div className="stack">
          <div className="field-row">
            <OutOf100 visit={visit} item={END_RATING} label={t('Distress at the end')} />
            <Select<number | string>
              label={t('Did the fear come true?')}
              value={cameTrue ?? ''}
              options={[['', '–'], ...CAME_TRUE.map((text, at) => [at, t(text)] as const)]}
              onChange={(value) => answer(visit, 'came-true', value)}
            />
          </div>
          <Text visit={visit} item="outcome" label={t('What happened?')} />
          <Text visit={visit} item="learned" label={t('What did they learn? This goes on their handout.')} />
        </div>
      </div>
    </FormCard>
  );
}
