// Figures of an outcome over channels and bands.
import * as Plot from '@observablehq/plot';
import { byStrength, survives, type Answer, type Finding } from '../analysis/inference/answer.ts';
import { bandWords } from '../analysis/inference/feature-title.ts';
import { frequencyHzOf } from '../analysis/inference/question.ts';
import { channelOf, gridOf, type Grid } from '../analysis/inference/scalp.ts';
import {
  bandsText,
  CORRECTION_TITLES,
  EFFECT_TITLES,
  outcomeTitle,
} from '../analysis/inference/sentences.ts';
import { withUnit } from '../analysis/inference/tables.ts';
import { joined, say, styled, type Words } from '../messages/message.ts';
import { range } from '../numbers.ts';
import { positionOf } from '../signal/positions.ts';
import { meanOf } from '../signal/statistics.ts';
import { SIGNIFICANCE } from '../statistics/distributions.ts';
import type { Effect } from '../statistics/result.ts';
import { shortened } from '../text.ts';
import { axes, colourOf, namedTicks, type Figure } from './figure.ts';
import { colourBar, headsPlot, peakOf, signedColours } from './heads.ts';
import { meanWithInterval } from './people-figures.ts';

const MAX_HEAD_COUNT = 6;
const MAX_FOREST_COUNT = 40;

type Parts = Omit<Figure, 'title' | 'isSimulated'>;

/** Without a unit where the test has such an effect, so that bands can share a scale. */
const shownEffect = ({ standardised, effect }: Finding): Effect => standardised ?? effect;
const scaleTitle = ({ findings }: Answer): Words =>
  styled('capital', EFFECT_TITLES[shownEffect(findings[0]).name]);

function directionText({ frame: { between, within, against }, findings }: Answer): Words | false {
  const factor = between ?? within;
  return (
    !against &&
    factor?.levels.length === 2 &&
    findings[0].compares !== undefined &&
    say`Red is higher in “${factor.levels[1].title}” than in “${factor.levels[0].title}”.`
  );
}

function maps(answer: Answer, spans: string[][]): Parts {
  const { findings, question } = answer;
  const heads = spans.map((bands) => ({
    title: bandsText(bands),
    electrodes: [
      ...Map.groupBy(
        findings.filter(({ measure }) => bands.includes(measure.band ?? '')),
        ({ measure }) => channelOf(measure),
      ),
    ].map(([name, own]) => ({
      name,
      value: meanOf(own.map((one) => shownEffect(one).value)),
      isMarked: own.some(survives),
    })),
  }));
  const isWide = heads.length > 2;
  return {
    name: 'scalp',
    caption: joined([
      say`The effect over the scalp, nose up.`,
      directionText(answer),
      say`Ringed electrodes have p below 0.05 after ${CORRECTION_TITLES[question.correction]}.`,
    ]),
    isWide,
    plot: (kit) => headsPlot(kit, heads, scaleTitle(answer), isWide),
  };
}

function gridFigure(answer: Answer, { channels, bands }: Grid): Parts {
  const cells = answer.findings.map((one) => ({
    x: bands.indexOf(one.measure.band ?? ''),
    y: channels.indexOf(channelOf(one.measure)),
    value: shownEffect(one).value,
    isMarked: survives(one),
  }));
  type Cell = (typeof cells)[number];
  const peak = peakOf(cells.map(({ value }) => value));
  const isSpectrum = frequencyHzOf(bands[0]) !== null;
  const [right, bottom] = [bands.length - 0.5, channels.length - 0.5];
  return {
    name: 'channels',
    caption: joined([
      say`The effect at each channel and band.`,
      directionText(answer),
      say`Dots mark p below 0.05 after ${CORRECTION_TITLES[answer.question.correction]}.`,
    ]),
    plot: (kit) => ({
      height: Math.max(90, 34 + 8 * channels.length),
      marginRight: 36,
      x: { domain: [-0.5, right + 0.07 * bands.length] },
      y: { domain: [bottom, -0.5] },
      color: signedColours(peak),
      marks: [
        Plot.rect(cells, {
          x1: ({ x }: Cell) => x - 0.5,
          x2: ({ x }: Cell) => x + 0.5,
          y1: ({ y }: Cell) => y - 0.5,
          y2: ({ y }: Cell) => y + 0.5,
          fill: 'value',
          shapeRendering: 'crispEdges',
        }),
        Plot.dot(
          cells.filter(({ isMarked }) => isMarked),
          { x: 'x', y: 'y', r: 1.2, fill: '#ffffff', stroke: '#000000', strokeWidth: 0.5 },
        ),
        Plot.axisX({
          ...(isSpectrum
            ? {
                ticks: range(bands.length).filter((at) => frequencyHzOf(bands[at])! % 5 === 0),
                tickFormat: (at: number) => String(frequencyHzOf(bands[at])),
              }
            : namedTicks(bands.map((band) => kit.word(bandWords(band))))),
          label: isSpectrum ? kit.word(say`Frequency (Hz)`) : null,
          labelAnchor: 'center',
          labelArrow: 'none',
          labelOffset: 24,
          tickSize: 2.5,
        }),
        Plot.axisY({
          ticks: range(channels.length),
          tickFormat: (at: number) => shortened(channels[at], 8),
          label: null,
          tickSize: 0,
        }),
        ...colourBar(
          peak,
          kit.word(scaleTitle(answer)),
          [right + 0.035 * bands.length, right + 0.07 * bands.length],
          [bottom, -0.5],
        ),
      ],
    }),
  };
}

/** Each person's channels are averaged first. */
function spectra({ frame: { between, within }, findings }: Answer): Parts {
  const levelCount = within?.levels.length ?? 1;
  // With groups, only the first and the last measure leave the lines apart enough to be read.
  const levels = between && within ? [0, levelCount - 1] : range(levelCount);
  const series = range(between?.levels.length ?? 1).flatMap((group) =>
    levels.map((level) => ({ group, level })),
  );
  const rows = [...Map.groupBy(findings, ({ measure }) => frequencyHzOf(measure.band)!)].flatMap(
    ([hz, own]) => {
      const all = own.flatMap(({ sample }) => sample.observations);
      return series.map(({ group, level }, at) => {
        const people = Map.groupBy(
          all.filter((one) => one.group === group && one.level === level),
          ({ participant }) => participant,
        );
        return {
          hz,
          colour: colourOf(at),
          ...meanWithInterval([...people.values()].map((theirs) => meanOf(theirs.map(({ value }) => value)))),
        };
      });
    },
  );
  return {
    name: 'spectra',
    caption: say`The mean over people and channels, with its 95% band.`,
    legend: series.map(({ group, level }) =>
      joined([between?.levels[group].title, within?.levels[level].title], ', '),
    ),
    plot: (kit) => ({
      height: 170,
      y: { nice: 5 },
      color: { type: 'identity' },
      marks: [
        ...axes(
          kit,
          say`Frequency (Hz)`,
          withUnit({ title: say`Power density`, unit: findings[0].measure.unit }),
        ),
        Plot.areaY(rows, { x: 'hz', y1: 'low', y2: 'high', z: 'colour', fill: 'colour', fillOpacity: 0.18 }),
        Plot.line(rows, { x: 'hz', y: 'mean', stroke: 'colour', strokeWidth: 1.2 }),
      ],
    }),
  };
}

function forest(answer: Answer): Parts {
  const rows = byStrength(answer)
    .slice(0, MAX_FOREST_COUNT)
    .map((one, y) => ({
      y,
      name: one.outcome.split('.').slice(1).join(' '),
      value: one.effect.value,
      low: one.effect.interval?.[0],
      high: one.effect.interval?.[1],
      isMarked: survives(one),
    }));
  return {
    name: 'effects',
    caption: say`Each effect with its 95% interval, the strongest first. Filled dots have p below 0.05 after ${CORRECTION_TITLES[answer.question.correction]}.`,
    plot: (kit) => ({
      height: 40 + 9 * rows.length,
      marginLeft: 110,
      x: { nice: 5 },
      y: { domain: [rows.length - 0.5, -0.5] },
      color: { type: 'identity' },
      marks: [
        ...axes(
          kit,
          styled('capital', EFFECT_TITLES[answer.findings[0].effect.name]),
          null,
          { ticks: 3 },
          { ticks: range(rows.length), tickFormat: (at: number) => shortened(rows[at].name, 30) },
        ),
        Plot.ruleX([0], { stroke: kit.ink.muted, strokeWidth: 0.6 }),
        Plot.ruleY(rows, { y: 'y', x1: 'low', x2: 'high', stroke: colourOf(0) }),
        Plot.dot(rows, {
          x: 'value',
          y: 'y',
          r: 2,
          stroke: colourOf(0),
          strokeWidth: 1,
          fill: ({ isMarked }: (typeof rows)[number]) => (isMarked ? colourOf(0) : kit.ink.paper),
        }),
      ],
    }),
  };
}

export function scalpFigures(answer: Answer): Figure[] {
  const { findings, frame, question, clusters } = answer;
  if (findings.length < 2) return [];
  const grid = gridOf(findings.map(({ measure }) => measure));
  const parts: Parts[] = [];
  if (grid) {
    const isSpectrum = grid.bands.length > 1 && grid.bands.every((band) => frequencyHzOf(band) !== null);
    const hasHeads = grid.channels.filter(positionOf).length > 2;
    const isFew = !isSpectrum && grid.bands.length <= MAX_HEAD_COUNT;
    const spans = isFew
      ? grid.bands.map((band) => [band])
      : (clusters?.clusters
          .filter(({ pValue }) => pValue < SIGNIFICANCE)
          .slice(0, MAX_HEAD_COUNT)
          .map(({ bands }) => bands) ?? []);
    if (isSpectrum && !frame.against) parts.push(spectra(answer));
    if (grid.bands.length > 1 && grid.channels.length > 1 && !(hasHeads && isFew))
      parts.push(gridFigure(answer, grid));
    if (hasHeads && spans.length > 0) parts.push(maps(answer, spans));
  }
  return (parts.length > 0 ? parts : [forest(answer)]).map((one) => ({
    ...one,
    title: outcomeTitle(answer),
    isSimulated: question.dataKind === 'simulated',
  }));
}
