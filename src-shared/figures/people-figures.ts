// Figures of one outcome, in which every person shows.
import * as Plot from '@observablehq/plot';
import type { Answer, Finding } from '../analysis/inference/answer.ts';
import type { Frame } from '../analysis/inference/frame.ts';
import type { Observation } from '../analysis/inference/sample.ts';
import { withUnit } from '../analysis/inference/tables.ts';
import { countsIn } from '../analysis/inference/tests.ts';
import { say } from '../messages/message.ts';
import { sum } from '../numbers.ts';
import { extremesOf, meanOf, varianceOf } from '../signal/statistics.ts';
import { criticalT } from '../statistics/distributions.ts';
import { axes, colourOf, namedTicks, shapeOf, type Figure } from './figure.ts';

/** Without a mark for thousands, which a year must not have. */
const PLAIN_TICKS = { tickFormat: '~r' };

const HEIGHT = 170;

export function meanWithInterval(values: readonly number[]): { mean: number; low: number; high: number } {
  const mean = meanOf(values);
  const reach =
    values.length > 1 ? criticalT(values.length - 1) * Math.sqrt(varianceOf(values, 1) / values.length) : 0;
  return { mean, low: mean - reach, high: mean + reach };
}

/** Evenly spread by the golden ratio, and the same at each drawing. */
const jitter = (at: number): number => ((at * 0.618034) % 1) - 0.5;

function meanMarks(
  means: ({ x: number; series: number } & ReturnType<typeof meanWithInterval>)[],
): Plot.Markish[] {
  return [...Map.groupBy(means, ({ series }) => series)].flatMap(([series, own]) => [
    Plot.ruleX(own, { x: 'x', y1: 'low', y2: 'high', stroke: colourOf(series), strokeWidth: 1.2 }),
    Plot.line(own, { x: 'x', y: 'mean', stroke: colourOf(series), strokeWidth: 1.5 }),
    Plot.dot(own, { x: 'x', y: 'mean', r: 2.6, fill: colourOf(series), symbol: shapeOf(series) }),
  ]);
}

type Parts = Omit<Figure, 'title' | 'isSimulated'>;

function points({ between }: Frame, { measure, sample: { observations } }: Finding): Parts {
  const means = between!.levels.map((_, group) => ({
    x: group + 0.22,
    series: group,
    ...meanWithInterval(observations.flatMap((one) => (one.group === group ? one.value : []))),
  }));
  return {
    name: 'groups',
    caption: say`Each small dot is a person. Beside them is their mean, with its 95% interval.`,
    plot: (kit) => ({
      height: HEIGHT,
      x: { domain: [-0.5, means.length - 0.5] },
      y: { nice: 5 },
      marks: [
        ...axes(
          kit,
          between!.title,
          withUnit(measure),
          namedTicks(between!.levels.map(({ title }) => kit.word(title))),
        ),
        Plot.dot(observations, {
          x: ({ group }: Observation, at) => group - 0.08 + 0.28 * jitter(at),
          y: 'value',
          r: 1.5,
          fill: ({ group }: Observation) => colourOf(group),
          fillOpacity: 0.55,
        }),
        ...meanMarks(means),
      ],
    }),
  };
}

/** Paired lines, or with groups their course. */
function lines({ between, within }: Frame, { measure, sample }: Finding): Parts {
  const baselines = sample.hasBaseline
    ? [
        ...new Map(
          sample.observations.map((one) => [
            one.participant,
            { ...one, level: 0, value: one.covariates.at(-1)! },
          ]),
        ).values(),
      ]
    : [];
  const observations = [...baselines, ...sample.observations];
  const groupCount = between?.levels.length ?? 1;
  const xOf = ({ group, level }: Pick<Observation, 'group' | 'level'>): number =>
    level + 0.07 * (group - (groupCount - 1) / 2);
  const means = [
    ...Map.groupBy(
      observations.toSorted((a, b) => a.level - b.level),
      xOf,
    ),
  ].map(([x, own]) => ({ x, series: own[0].group, ...meanWithInterval(own.map(({ value }) => value)) }));
  const faint = Math.min(0.35, 3 / Math.sqrt(sample.n) / groupCount);
  return {
    name: between ? 'course' : 'pairs',
    caption: say`Each thin line is a person. The thick ones join the means, with their 95% intervals.`,
    legend: between?.levels.map(({ title }) => title),
    plot: (kit) => {
      const colour = ({ group }: Observation): string => (between ? colourOf(group) : kit.ink.muted);
      return {
        height: HEIGHT,
        x: { domain: [-0.35, within!.levels.length - 0.65] },
        y: { nice: 5 },
        color: { type: 'identity' },
        marks: [
          ...axes(
            kit,
            within!.title,
            withUnit(measure),
            namedTicks(within!.levels.map(({ title }) => kit.word(title))),
          ),
          Plot.line(observations, {
            x: xOf,
            y: 'value',
            z: 'participant',
            stroke: colour,
            strokeWidth: 0.5,
            strokeOpacity: faint,
          }),
          Plot.dot(observations, { x: xOf, y: 'value', r: 1, fill: colour, fillOpacity: faint }),
          ...meanMarks(means),
        ],
      };
    },
  };
}

/** Each person's line has the slope that all share, and runs through their own mean. */
function commonLines(
  observations: readonly Observation[],
): { participant: string; x: number; value: number }[] {
  const people = [...Map.groupBy(observations, ({ participant }) => participant).values()].map((own) => ({
    own,
    x: meanOf(own.map(({ x }) => x)),
    y: meanOf(own.map(({ value }) => value)),
  }));
  const total = (of: (dx: number, dy: number) => number): number =>
    sum(people.flatMap(({ own, x, y }) => own.map((one) => of(one.x - x, one.value - y))));
  const slope = total((dx, dy) => dx * dy) / total((dx) => dx * dx);
  return people.flatMap(({ own, x, y }) =>
    Object.values(extremesOf(own.map((one) => one.x))).map((end) => ({
      participant: own[0].participant,
      x: end,
      value: y + slope * (end - x),
    })),
  );
}

function scatter({ against, within }: Frame, { measure, sample: { observations } }: Finding): Parts {
  const codes = [...new Set(observations.map(({ participant }) => participant))];
  const colour = ({ participant }: Pick<Observation, 'participant'>): string =>
    colourOf(within ? codes.indexOf(participant) : 0);
  return {
    name: 'scatter',
    caption: within
      ? say`Each line is a person, with the slope that all share. The dots are their measures.`
      : say`Each dot is a person. The line is the plain least-squares fit, with its 95% band.`,
    plot: (kit) => ({
      height: HEIGHT + 15,
      x: { nice: 5, inset: 4 },
      y: { nice: 5, inset: 2 },
      color: { type: 'identity' },
      marks: [
        ...axes(kit, withUnit(against!), withUnit(measure), PLAIN_TICKS, PLAIN_TICKS),
        within
          ? Plot.line(commonLines(observations), {
              x: 'x',
              y: 'value',
              z: 'participant',
              stroke: colour,
              strokeWidth: 0.8,
            })
          : Plot.linearRegressionY(observations, {
              x: 'x',
              y: 'value',
              stroke: colourOf(0),
              strokeWidth: 1.2,
              fillOpacity: 0.15,
            }),
        Plot.dot(observations, { x: 'x', y: 'value', r: within ? 1.3 : 1.8, fill: colour, fillOpacity: 0.7 }),
      ],
    }),
  };
}

function shares(frame: Frame, { measure }: Finding): Parts {
  const parts = countsIn(frame, measure).flatMap((row, group) =>
    row.map((count, level) => ({
      group,
      level,
      count,
      low: (100 * sum(row.slice(0, level))) / sum(row),
      high: (100 * sum(row.slice(0, level + 1))) / sum(row),
    })),
  );
  type Part = (typeof parts)[number];
  const { title, levels } = frame.between!;
  return {
    name: 'shares',
    caption: say`The numbers are people.`,
    legend: measure.levels,
    plot: (kit) => ({
      height: HEIGHT,
      x: { domain: [-0.5, levels.length - 0.5] },
      color: { type: 'identity' },
      marks: [
        ...axes(
          kit,
          title,
          say`${measure.title} (%)`,
          namedTicks(levels.map((level) => kit.word(level.title))),
        ),
        Plot.rect(parts, {
          x1: ({ group }: Part) => group - 0.3,
          x2: ({ group }: Part) => group + 0.3,
          y1: 'low',
          y2: 'high',
          fill: ({ level }: Part) => colourOf(level),
          stroke: kit.ink.paper,
          strokeWidth: 0.6,
        }),
        Plot.text(
          parts.filter(({ count }) => count > 0),
          { x: 'group', y: ({ low, high }: Part) => (low + high) / 2, text: 'count', fill: '#ffffff' },
        ),
      ],
    }),
  };
}

export function peopleFigures({ frame, question }: Answer, finding: Finding): Figure[] {
  if (finding.test === 'cronbach') return [];
  const kind = frame.against ? scatter : finding.measure.levels ? shares : frame.within ? lines : points;
  return [
    { ...kind(frame, finding), title: finding.measure.title, isSimulated: question.dataKind === 'simulated' },
  ];
}
