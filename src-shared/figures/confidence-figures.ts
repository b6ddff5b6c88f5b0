// How far a model's scores can be believed, and whether more people would help.
import * as Plot from '@observablehq/plot';
import { isRegression, type Classification, type Evaluation } from '../analysis/evaluation/evaluation.ts';
import { say } from '../messages/message.ts';
import { axes, colourOf, type Figure } from './figure.ts';
import { diagonal, simulatedIn } from './model-figures.ts';
function reliabilityFigure(evaluation: Classification): Figure | null {
  const { reliability, recipe } = evaluation;
  if (!reliability) return null;
  const most = Math.max(...reliability.map(({ count }) => count));
  return {
    ...simulatedIn(evaluation),
    name: 'reliability',
    title: say`Reliability of the scores`,
    caption: recipe.calibratesScores
      ? say`Scores were calibrated within the folds. On the dashed line, a score of 70% is right 70% of the time. Larger dots hold more epochs.`
      : say`Scores were not calibrated. On the dashed line, a score of 70% is right 70% of the time. Larger dots hold more epochs.`,
    plot: (kit) => ({
      height: 215,
      x: { domain: [0, 1] },
      y: { domain: [0, 1] },
      r: { domain: [0, most], range: [1, 5] },
      marks: [
        ...axes(kit, say`Score for a class`, say`Share that were of that class`),
        diagonal(kit, 0, 1),
        Plot.line(reliability, { x: 'score', y: 'share', stroke: colourOf(0), strokeWidth: 1 }),
        Plot.dot(reliability, { x: 'score', y: 'share', r: 'count', fill: colourOf(0) }),
      ],
    }),
  };
}

function curveFigure(evaluation: Evaluation): Figure | null {
  if (!evaluation.learningCurve) return null;
  const [scale, guess, title] = isRegression(evaluation)
    ? [1, evaluation.baselineMae, say`Mean absolute error`]
    : [100, evaluation.chanceRate, say`Balanced accuracy (%)`];
  const points = evaluation.learningCurve.map(({ people, score }) => [people, scale * score]);
  return {
    ...simulatedIn(evaluation),
    name: 'learning-curve',
    title: say`Learning curve`,
    caption: say`If the line still moves away from guessing, which is dashed, more people would help.`,
    plot: (kit) => ({
      height: 215,
      x: { zero: true },
      y: { nice: true },
      marks: [
        ...axes(kit, say`People learned from`, title, {
          ticks: points.map(([people]) => people),
          tickFormat: 'd',
        }),
        Plot.ruleY([scale * guess], { stroke: kit.ink.muted, strokeDasharray: '3 2', strokeWidth: 0.6 }),
        Plot.line(points, { stroke: colourOf(0), strokeWidth: 1.3 }),
        Plot.dot(points, { r: 2.2, fill: colourOf(0) }),
      ],
    }),
  };
}

export function confidenceFigures(evaluation: Evaluation): Figure[] {
  return [isRegression(evaluation) ? null : reliabilityFigure(evaluation), curveFigure(evaluation)].filter(
    (one) => one !== null,
  );
}
