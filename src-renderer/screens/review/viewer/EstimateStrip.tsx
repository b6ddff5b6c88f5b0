import type { CSSProperties, ReactNode } from 'react';
import { errorText } from '../../../../src-shared/analysis/evaluation/verdict.ts';
import { scoreShare } from '../../../../src-shared/analysis/models/model-use.ts';
import type { Prediction } from '../../../../src-shared/analysis/models/predict.ts';
import type { Span } from '../../../../src-shared/signal/signal.ts';
import { extremesOf } from '../../../../src-shared/signal/statistics.ts';
import { capitalised, percent } from '../../../../src-shared/text.ts';
import { t } from '../../../i18n.ts';
import { classColour } from '../../../plots/class-colours.ts';

interface Props {
  prediction: Prediction;
  page: Span;
  sampleRateHz: number;
}

/** The estimate for each second of the page. A higher class is a taller bar, and classes without an order have a lane each. */
export function EstimateStrip({
  prediction: { classes, isOrdered, seconds = [], validated, simulated },
  page,
  sampleRateHz,
}: Props): ReactNode {
  const [fromSec, pageSec] = [page.startSample / sampleRateHz, page.sampleCount / sampleRateHz];
  const names = { classes: classes.map((name) => t(capitalised(name))).join('; ') };
  const isNumber = classes.length === 0;
  const { min, max } = extremesOf(seconds.map(({ scores }) => scores[0]));
  const styleOf = (label: string, value: number): CSSProperties =>
    isNumber
      ? {
          height: percent(0.1 + (0.9 * (value - min)) / (max - min || 1)),
          bottom: 0,
          background: 'var(--accent)',
        }
      : {
          height: percent((isOrdered ? classes.indexOf(label) + 1 : 1) / classes.length),
          bottom: isOrdered ? 0 : percent(classes.indexOf(label) / classes.length),
          background: classColour(classes.indexOf(label), classes.length, isOrdered),
        };
  return (
    <div className="estimate-strip">
      <div className="seconds" role="list" aria-label={t('Estimate for each second')}>
        {seconds
          .filter(
            ({ onsetSec, durationSec }) => onsetSec + durationSec > fromSec && onsetSec < fromSec + pageSec,
          )
          .map(({ onsetSec, durationSec, label, scores }) => (
            <div
              key={onsetSec}
              role="listitem"
              aria-label={t(label)}
              title={[t(capitalised(label)), scoreShare(classes, scores)].filter(Boolean).join(', ')}
              style={{
                left: percent((onsetSec - fromSec) / pageSec, 3),
                width: percent(durationSec / pageSec, 3),
                ...styleOf(label, scores[0]),
              }}
            />
          ))}
      </div>
      <p className="small muted row">
        <span className="grow clip">
          {isNumber
            ? t('Estimate per second, from {min} to {max}. Blank: none.', {
                min: errorText(min),
                max: errorText(max),
              })
            : isOrdered
              ? t('Estimate per second, from low to tall: {classes}. Blank: none.', names)
              : t('Estimate per second, from the lowest lane up: {classes}. Blank: none.', names)}
        </span>
        {simulated && <span className="badge caution">{t('Simulated')}</span>}
        <span className={validated ? 'badge good' : 'badge caution'}>
          {validated ? t('Validated') : t('Not validated')}
        </span>
      </p>
    </div>
  );
}
