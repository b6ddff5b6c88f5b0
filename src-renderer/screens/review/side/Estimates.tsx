import { useEffect, type ReactNode } from 'react';
import { errorText, isValidated } from '../../../../src-shared/analysis/evaluation/verdict.ts';
import { meanScores, scoreShare } from '../../../../src-shared/analysis/models/model-use.ts';
import type { Prediction } from '../../../../src-shared/analysis/models/predict.ts';
import { messageOf } from '../../../../src-shared/errors.ts';
import { isWords, type Words } from '../../../../src-shared/messages/message.ts';
import { companionsOf, type Session } from '../../../../src-shared/study/session/session.ts';
import { capitalised, percent } from '../../../../src-shared/text.ts';
import { call } from '../../../api/client.ts';
import { Button } from '../../../components/controls/Button.tsx';
import { Select } from '../../../components/controls/fields.tsx';
import { ProgressLine } from '../../../components/dialogs/ProgressLine.tsx';
import { Bars } from '../../../components/layout/Bars.tsx';
import { Callout, Warnings } from '../../../components/layout/Callout.tsx';
import { phaseTitle } from '../../../components/study/format.ts';
import { t } from '../../../i18n.ts';
import { hrefOf } from '../../../state/route.ts';
import { useWorkspace } from '../../../state/workspace.ts';
import { createStore, useStore } from '../../../store.ts';
import { JobRunner } from '../../../workers/job-runner.ts';

const runner = new JobRunner();
/** Kept while another tab is shown, as its estimates are. */
const chosenModel = createStore<number | null>(null);

/** The estimates, or why there are none. */
export type Outcome = Prediction | Words | null;

interface Props {
  session: Session;
  onMove(startSample: number): void;
}

function Result({ prediction, session, onMove }: Props & { prediction: Prediction }): ReactNode {
  const { classes, epochs, phases } = prediction;
  if (phases.length === 0 && classes.length === 0)
    return (
      epochs.length > 0 && <p>{t('Mean estimate: {value}', { value: errorText(meanScores(epochs)[0]) })}</p>
    );
  if (phases.length === 0) {
    const shares = classes.map(
      (name) => epochs.filter(({ label }) => label === name).length / (epochs.length || 1),
    );
    return (
      <>
        <p className="muted small">{t('Share of the {count} epochs', { count: epochs.length })}</p>
        <Bars
          label={t('Share of epochs')}
          bars={classes.map((name, index) => ({
            key: name,
            label: t(capitalised(name)),
            share: shares[index],
            text: percent(shares[index], 0),
          }))}
        />
      </>
    );
  }
  return (
    <table className="compact" aria-label={t('Estimates')}>
      <thead>
        <tr>
          <th>{t('Phase')}</th>
          <th>{t('Estimate')}</th>
          <th className="number" title={t('The classifier’s own score. It is not a calibrated probability.')}>
            {t('Score')}
          </th>
        </tr>
      </thead>
      <tbody>
        {phases.map((phase) => (
          <tr
            key={phase.onsetSec}
            className="opens"
            onClick={() => onMove(phase.onsetSec * session.sampleRateHz)}
          >
            <th scope="row">
              <button type="button" className="plain">
                {phaseTitle(phase)}
              </button>
            </th>
            <td>{t(capitalised(phase.label))}</td>
            <td className="number">{scoreShare(classes, phase.scores)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Applies a saved model to the session. */
export function Estimates({
  session,
  onMove,
  outcome,
  setOutcome,
}: Props & { outcome: Outcome; setOutcome(outcome: Outcome): void }): ReactNode {
  const { models, sessions } = useWorkspace();
  const running = useStore(runner.running);
  const chosenId = useStore(chosenModel);
  useEffect(() => () => runner.running.get()?.cancel(), []);
  const chosen = models.find(({ id }) => id === chosenId) ?? models.at(0);

  const apply = async (id: number): Promise<Prediction | null> =>
    runner.run({
      kind: 'predict',
      model: await call('models.get', { id }),
      target: session,
      companions: companionsOf(session, sessions),
      bySecond: true,
    });

  return (
    <section className="stack" aria-label={t('Model estimate')}>
      <h2>{t('Model estimate')}</h2>
      {!chosen ? (
        <p className="muted">
          {t('Save a model under <link>Models</link> to apply it here.', {
            link: (text) => <a href={hrefOf('models')}>{text}</a>,
          })}
        </p>
      ) : running ? (
        <ProgressLine {...running} />
      ) : (
        <div className="row apply">
          <Select
            label={t('Model')}
            value={chosen.id}
            options={models.map(({ id, name, evaluation }) => [
              id,
              [
                name,
                evaluation.selection.dataKind === 'simulated' && t('(simulated)'),
                !isValidated(evaluation) && t('(not validated)'),
              ]
                .filter(Boolean)
                .join(' '),
            ])}
            onChange={(id) => {
              chosenModel.set(id);
              setOutcome(null);
            }}
          />
          <Button
            onClick={() =>
              void apply(chosen.id).then(setOutcome, (error: unknown) => setOutcome(messageOf(error)))
            }
          >
            {t('Apply')}
          </Button>
        </div>
      )}
      {isWords(outcome) ? (
        <Callout tone="error">{t(outcome)}</Callout>
      ) : (
        outcome && (
          <>
            <Warnings warnings={outcome.warnings} />
            <Result prediction={outcome} session={session} onMove={onMove} />
          </>
        )
      )}
    </section>
  );
}
