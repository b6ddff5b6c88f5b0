import { type ReactNode } from 'react';
import { isRegression, type Evaluation } from '../../../src-shared/analysis/evaluation/evaluation.ts';
import { varianceOf } from '../../../src-shared/signal/statistics.ts';
import { classText } from '../../components/study/format.ts';
import { t } from '../../i18n.ts';
import { pathThrough } from '../../plots/polyline.ts';

export const TREND_COUNT = 60;
const SPREAD_COUNT = 10;

/** A number's band is the model's usual error. That of classes is two standard deviations of the last ten estimates. */
export function EstimateTrend({
  trend,
  evaluation,
}: {
  trend: readonly (number[] | null)[];
  evaluation: Evaluation;
}): ReactNode {
  const { classes, selection } = evaluation;
  // The last class is the most anxious, where they have an order.
  const values = trend.map((scores) => scores && scores.at(-1)!);
  const points = values.flatMap((value, at) => {
    if (value === null) return [];
    const recent = values.slice(Math.max(0, at + 1 - SPREAD_COUNT), at + 1).filter((one) => one !== null);
    return {
      x: 1 - (values.length - 1 - at) / TREND_COUNT,
      value,
      reach: isRegression(evaluation) ? evaluation.mae : 2 * Math.sqrt(varianceOf(recent)),
    };
  });
  if (points.length < 2) return null;
  const [least, most] = isRegression(evaluation)
    ? [
        Math.min(...points.map(({ value, reach }) => value - reach)),
        Math.max(...points.map(({ value, reach }) => value + reach)),
      ]
    : [0, 1];
  const placed = (side: number): [number, number][] =>
    points.map(({ x, value, reach }) => [x, 1 - (value + side * reach - least) / (most - least || 1)]);
  const label =
    classes.length > 0
      ? t('The score for “{name}” over the last minute, with how much it varies', {
          name: classText(classes.at(-1)!, selection),
        })
      : t('The estimate over the last minute, with the model’s usual error');
  return (
    <svg
      className="estimate-trend"
      viewBox="0 0 1 1"
      preserveAspectRatio="none"
      role="img"
      aria-label={label}
    >
      <title>{label}</title>
      <path className="band" d={pathThrough([...placed(1), ...placed(-1).reverse()])} />
      <path
        d={pathThrough(
          values.map((value, at) => [
            1 - (values.length - 1 - at) / TREND_COUNT,
            value === null ? null : 1 - (value - least) / (most - least || 1),
          ]),
        )}
      />
    </svg>
  );
}
