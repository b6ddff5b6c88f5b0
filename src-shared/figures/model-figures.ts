// The figures of a model's evaluation.
import * as Plot from '@observablehq/plot';
import {
  isRegression,
  type Classification,
  type Evaluation,
  type Findings,
  type Regression,
} from '../analysis/evaluation/evaluation.ts';
import { withDirection } from '../features/papers/asymmetry.ts';
import type { SelectionNote } from '../learning/selection/notes.ts';
import { say, styled, type Words } from '../messages/message.ts';
import { range, sum } from '../numbers.ts';
import { positionOf } from '../signal/positions.ts';
import { extremesOf } from '../signal/statistics.ts';
import { classWords, targetTitle } from '../study/variables/targets.ts';
import { percent, shortened } from '../text.ts';
import { axes, colourOf, COLUMN_WIDTHS, namedTicks, shapeOf, type Figure, type Kit } from './figure.ts';
import { headsPlot } from './heads.ts';

export const simulatedIn = ({ selection }: Evaluation): Pick<Figure, 'isSimulated'> => ({
  isSimulated: selection.dataKind === 'simulated',
});
const classesOf = ({ classes, selection }: Evaluation): Words[] =>
  classes.map((name) => styled('capital', classWords(name, selection)));
export const diagonal = ({ ink }: Kit, low: number, high: number): Plot.Markish =>
  Plot.line(
    [
      [low, low],
      [high, high],
    ],
    { stroke: ink.muted, strokeWidth: 0.6, strokeDasharray: '2 2' },
  );

export function rocFigure(evaluation: Classification): Figure {
  // With two classes, one curve is the other's mirror image.
  const first = Number(evaluation.classes.length === 2);
  return {
    ...simulatedIn(evaluation),
    name: 'roc',
    title: say`ROC curves`,
    caption: say`Each class against the rest. The dashed line is chance.`,
    legend: classesOf(evaluation).slice(first),
    plot: (kit) => ({
      height: 215,
      x: { domain: [0, 1] },
      y: { domain: [0, 1] },
      marks: [
        ...axes(kit, say`1 − specificity`, say`Sensitivity`),
        diagonal(kit, 0, 1),
        ...evaluation.roc.slice(first).flatMap((points, at) => [
          Plot.line(points, { stroke: colourOf(at), strokeWidth: 1.3 }),
          Plot.dot(points.slice(points.length >> 1).slice(0, 1), {
            r: 2.2,
            fill: colourOf(at),
            symbol: shapeOf(at),
          }),
        ]),
      ],
    }),
  };
}

export function embeddingFigure(evaluation: Classification, isByPerson: boolean): Figure {
  const bySeries = Map.groupBy(evaluation.embedding, ({ participant, label }) =>
    isByPerson ? participant : label,
  );
  return {
    ...simulatedIn(evaluation),
    name: isByPerson ? 't-sne-by-person' : 't-sne',
    title: isByPerson ? say`t-SNE of the features, by person` : say`t-SNE of the features`,
    caption: isByPerson
      ? say`Clusters of one colour mean that the features tell people apart.`
      : say`Each mark is an epoch.`,
    legend: isByPerson ? undefined : classesOf(evaluation),
    plot: ({ ink }) => ({
      height: 230,
      marginLeft: 2,
      marginRight: 2,
      marginBottom: 2,
      inset: 6,
      axis: null,
      marks: [
        Plot.frame({ stroke: ink.line }),
        ...[...bySeries].map(([series, own]) =>
          Plot.dot(own, {
            x: 'x',
            y: 'y',
            r: 1.8,
            fill: colourOf(series),
            symbol: shapeOf(series),
            fillOpacity: 0.8,
          }),
        ),
      ],
    }),
  };
}

export function estimatesFigure(evaluation: Regression): Figure {
  const { min, max } = extremesOf(evaluation.scatter.flatMap(({ actual, estimate }) => [actual, estimate]));
  const scale = { domain: [min, max], nice: 5 };
  return {
    ...simulatedIn(evaluation),
    name: 'estimates',
    title: say`Estimates against true values`,
    caption: say`Each dot is a trial. A perfect estimate would lie on the line.`,
    plot: (kit) => ({
      height: 215,
      x: scale,
      y: scale,
      marks: [
        ...axes(kit, targetTitle(evaluation.selection), say`Estimate`),
        diagonal(kit, min, max),
        Plot.dot(evaluation.scatter, {
          x: 'actual',
          y: 'estimate',
          r: 1.6,
          fill: colourOf(0),
          fillOpacity: 0.75,
        }),
      ],
    }),
  };
}

/** `classes` are those of the stage that the note is of. */
export function channelsFigure(
  evaluation: Evaluation,
  { channels, unit }: Extract<SelectionNote, { kind: 'channels' }>,
  classes: Words[],
): Figure {
  const width = 0.8 / classes.length;
  const boxes = channels.flatMap(({ boxes: own, isChosen }, at) =>
    own.flatMap((box, label) =>
      box
        ? { x: at - 0.4 + (label + 0.5) * width, box, colour: colourOf(label), opacity: isChosen ? 1 : 0.45 }
        : [],
    ),
  );
  type Box = (typeof boxes)[number];
  const part =
    (at: number) =>
    ({ box }: Box): number =>
      box[at];
  const common = { stroke: 'colour', strokeOpacity: 'opacity', strokeWidth: 0.8 };
  const sides = { x1: ({ x }: Box) => x - 0.4 * width, x2: ({ x }: Box) => x + 0.4 * width };
  return {
    ...simulatedIn(evaluation),
    name: 'channels',
    title: say`Power of each channel, by class`,
    caption: say`The first fold’s training epochs, with whiskers from 5% to 95% and * where chosen.`,
    isWide: true,
    legend: classes,
    plot: (kit) => ({
      height: 140,
      x: { domain: [-0.5, channels.length - 0.5] },
      // Power is skewed, so it is drawn on a log axis wherever it can be.
      y: { type: boxes.every(({ box }) => box[0] > 0) ? 'log' : 'linear' },
      color: { type: 'identity' },
      opacity: { type: 'identity' },
      marks: [
        ...axes(
          kit,
          null,
          unit,
          namedTicks(
            channels.map(({ name, isChosen }) => name + (isChosen ? '*' : '')),
            COLUMN_WIDTHS.double,
          ),
        ),
        Plot.ruleX(boxes, { ...common, x: 'x', y1: part(0), y2: part(4) }),
        Plot.rect(boxes, { ...common, ...sides, y1: part(1), y2: part(3), fill: kit.ink.paper }),
        Plot.ruleY(boxes, { ...common, ...sides, y: part(2), strokeWidth: 1.6 }),
      ],
    }),
  };
}

function confusionFigure(evaluation: Classification): Figure {
  const cells = evaluation.confusion.flatMap((row, y) =>
    row.map((count, x) => ({ x, y, count, share: count / (sum(row) || 1) })),
  );
  type Cell = (typeof cells)[number];
  const end = evaluation.classes.length - 0.5;
  return {
    ...simulatedIn(evaluation),
    name: 'confusion',
    title: say`Confusion matrix`,
    caption: say`Epochs, and their share of each true class.`,
    plot: (kit) => {
      const names = classesOf(evaluation).map(kit.word);
      return {
        height: 150,
        marginLeft: 84,
        x: { domain: [-0.5, end] },
        y: { domain: [end, -0.5] },
        opacity: { domain: [0, 1], range: [0.03, 0.6] },
        marks: [
          ...axes(kit, say`Estimate`, say`True class`, namedTicks(names, 200), {
            ticks: range(names.length),
            tickFormat: (at: number) => shortened(names[at], 18),
            labelOffset: 82,
          }).slice(1),
          Plot.rect(cells, {
            x1: ({ x }: Cell) => x - 0.5,
            x2: ({ x }: Cell) => x + 0.5,
            y1: ({ y }: Cell) => y - 0.5,
            y2: ({ y }: Cell) => y + 0.5,
            fill: colourOf(0),
            fillOpacity: 'share',
            inset: 0.5,
          }),
          Plot.text(cells, {
            x: 'x',
            y: 'y',
            text: ({ count, share }: Cell) => `${count}\n${percent(share, 0)}`,
          }),
        ],
      };
    },
  };
}

/** `mark` is a line across the bars. */
function barsPlot(
  kit: Kit,
  title: Words,
  bars: { label: Words; value: number }[],
  mark?: number,
): ReturnType<Figure['plot']> {
  const labels = bars.map(({ label }) => shortened(kit.word(label), 70));
  return {
    height: 36 + 9 * bars.length,
    marginLeft: 8 + 3.8 * Math.max(...labels.map(({ length }) => length)),
    x: { nice: 5, zero: true },
    y: { domain: [bars.length - 0.4, -0.6] },
    marks: [
      ...axes(
        kit,
        title,
        null,
        {},
        { ticks: range(bars.length), tickFormat: (at: number) => labels[at] },
      ).slice(1),
      Plot.rect(bars, {
        x1: 0,
        x2: 'value',
        y1: (_, at) => at - 0.35,
        y2: (_, at) => at + 0.35,
        fill: colourOf(0),
      }),
      Plot.ruleX(mark === undefined ? [] : [mark], { strokeDasharray: '2 2' }),
    ],
  };
}

function findingFigures(evaluation: Evaluation, { features, microstates, notes }: Findings): Figure[] {
  const figures = notes.flatMap((note) =>
    note.kind === 'channels' && evaluation.findings.length === 1
      ? channelsFigure(evaluation, note, classesOf(evaluation))
      : [],
  );
  const bars = features
    .slice(0, 20)
    .map(({ name, share, weight }) => ({ label: withDirection(name), value: 100 * (weight ?? share) }));
  if (bars.length > 0)
    figures.push({
      ...simulatedIn(evaluation),
      name: 'features',
      title: say`Leading features`,
      caption: say`Over all folds.`,
      isWide: true,
      plot: (kit) =>
        barsPlot(
          kit,
          features[0].weight === null ? say`Folds that chose it (%)` : say`Share of the weight (%)`,
          bars,
        ),
    });
  const heads = microstates?.maps.map((values, at) => ({
    title: String.fromCharCode(65 + at),
    electrodes: microstates.channels.map((name, channel) => ({
      name,
      value: values[channel],
      isMarked: false,
    })),
  }));
  if (heads && microstates!.channels.some(positionOf))
    figures.push({
      ...simulatedIn(evaluation),
      name: 'microstates',
      title: say`Microstate maps`,
      caption: say`Of the first fold, nose up.`,
      isWide: true,
      plot: (kit) => headsPlot(kit, heads, '', true),
    });
  return figures;
}

export function modelFigures(evaluation: Evaluation): Figure[] {
  const findings = evaluation.findings.slice(0, 1).flatMap((own) => findingFigures(evaluation, own));
  if (isRegression(evaluation)) return [estimatesFigure(evaluation), ...findings];
  const people: Figure = {
    ...simulatedIn(evaluation),
    name: 'people',
    title: say`Accuracy for each participant`,
    caption: say`The dashed line is chance.`,
    plot: (kit) =>
      barsPlot(
        kit,
        say`Accuracy (%)`,
        evaluation.participants.map(({ participant, accuracy }) => ({
          label: participant,
          value: 100 * accuracy,
        })),
        100 * evaluation.chanceRate,
      ),
  };
  const embeddings =
    evaluation.embedding.length > 0
      ? [false, true].map((isByPerson) => embeddingFigure(evaluation, isByPerson))
      : [];
  return [confusionFigure(evaluation), rocFigure(evaluation), people, ...embeddings, ...findings];
}
