import { useState, type ReactNode } from 'react';
import type { Evaluation, Findings } from '../../../../src-shared/analysis/evaluation/evaluation.ts';
import { withDirection } from '../../../../src-shared/features/papers/asymmetry.ts';
import { wordAll } from '../../../../src-shared/messages/wording.ts';
import { capitalised, percent } from '../../../../src-shared/text.ts';
import { Select } from '../../../components/controls/fields.tsx';
import { Bars } from '../../../components/layout/Bars.tsx';
import { t } from '../../../i18n.ts';
import { ScalpMap } from '../../../plots/ScalpMap.tsx';
import { ChannelChoice } from './ChannelChoice.tsx';

function Microstates({ channels, maps, explainedVariance }: NonNullable<Findings['microstates']>): ReactNode {
  return (
    <section className="stack tight">
      <h3>
        {t('Microstate maps')}{' '}
        <span className="muted small">
          {t('of the first fold; they explain {explainedVariance} of the variance at the peaks', {
            explainedVariance: percent(explainedVariance),
          })}
        </span>
      </h3>
      <div className="maps">
        {maps.map((values, index) => {
          const letter = String.fromCharCode(65 + index);
          return (
            <figure key={letter}>
              <ScalpMap label={t('Microstate {letter}', { letter })} channels={channels} values={values} />
              <figcaption className="small">{letter}</figcaption>
            </figure>
          );
        })}
      </div>
    </section>
  );
}

function Features({ features, columnCount }: Findings): ReactNode {
  if (features.length === 0)
    return (
      <p className="muted">
        {t(
          'All {columnCount, plural, one {# feature} other {# features}} are used, and this classifier gives them no weights.',
          { columnCount },
        )}
      </p>
    );
  const heaviest = features[0].weight;
  return (
    <section className="stack tight">
      <h3>
        {t('The leading features of {columnCount, number}', { columnCount })}{' '}
        <span className="muted small">
          {heaviest === null
            ? t('how often each was chosen')
            : t('share of the weight, and how often each was chosen')}
        </span>
      </h3>
      <Bars
        label={t('Leading features')}
        bars={features.map(({ name, share, weight }) => ({
          key: name,
          label: wordAll(withDirection(name), t),
          share: weight === null ? share : weight / (heaviest || 1),
          text:
            weight === null
              ? t('{share} of folds', { share: percent(share, 0) })
              : t('{score} · {share} of folds', { score: percent(weight), share: percent(share, 0) }),
        }))}
      />
    </section>
  );
}

export function FindingsView({ evaluation }: { evaluation: Evaluation }): ReactNode {
  const [stage, setStage] = useState(0);
  const { findings, classes } = evaluation;
  const own = findings[stage];
  const stageClasses =
    findings.length === 1
      ? classes
      : stage === 0
        ? [t('lower half'), t('upper half')]
        : classes.slice(2 * stage - 2, 2 * stage);
  return (
    <>
      {findings.length > 1 && (
        <Select
          inline
          label={t('Model')}
          value={stage}
          options={findings.map(({ title }, index) => [index, t(title)])}
          onChange={setStage}
        />
      )}
      {own.microstates && <Microstates {...own.microstates} />}
      {own.notes.map((note, index) =>
        note.kind === 'channels' ? (
          <ChannelChoice
            key={index}
            note={note}
            shares={own.channelShares}
            classes={stageClasses}
            evaluation={evaluation}
          />
        ) : (
          note.kind === 'grid' && (
            <section key={index} className="stack tight">
              <h3>
                {t('Grid search')}{' '}
                <span className="muted small">
                  {t('inner balanced accuracy in the first fold, which chose {chosen}', {
                    chosen: note.chosen,
                  })}
                </span>
              </h3>
              <Bars
                label={t('Grid search')}
                bars={note.trials.map(({ setting, score }) => ({
                  key: setting,
                  label: setting,
                  share: score,
                  text: percent(score),
                }))}
              />
            </section>
          )
        ),
      )}
      {own.bandSubsets.length > 0 && (
        <section className="stack tight">
          <h3>
            {t('Band subsets')}{' '}
            <span className="muted small">{t('mean inner balanced accuracy, and how often each won')}</span>
          </h3>
          <div className="scroll subsets" tabIndex={0}>
            <Bars
              label={t('Band subsets')}
              bars={own.bandSubsets.map(({ bands, meanScore, share }) => ({
                key: bands.join(),
                label: bands.map((band) => t(capitalised(band))).join(' + '),
                share: meanScore,
                text: t('{score} · {share} of folds', {
                  score: percent(meanScore),
                  share: percent(share, 0),
                }),
              }))}
            />
          </div>
        </section>
      )}
      <Features {...own} />
    </>
  );
}
