// The sections that come from the signal.
import { ALPHA, SUMMARY_BANDS, type Measures, type PartMeasures } from '../analysis/measures/measures.ts';
import {
  clause,
  distinct,
  joined,
  keyOfWords,
  listed,
  say,
  styled,
  term,
  type Words,
} from '../messages/message.ts';
import { range } from '../numbers.ts';
import { meanSpectrum } from '../signal/spectrum.ts';
import { meanOf } from '../signal/statistics.ts';
import { situationsOf } from '../study/protocol/protocol.ts';
import { baselineAmong, ENOUGH_RULE, partsOf, type Part } from '../study/session/parts.ts';
import type { Session } from '../study/session/session.ts';
import { timedStepsOf } from '../study/session/timed-steps.ts';
import { percent } from '../text.ts';
import { markNotes, type PartColumn } from './answers.ts';
import { signed, type Section } from './sections.ts';

type Measured = Part & PartMeasures;

function measuredParts(session: Session, measures: Measures): Measured[] {
  return partsOf(session).map((part, index) => ({ ...part, ...measures.parts[index] }));
}

function powerText(powerUv2: number): string {
  return powerUv2.toFixed(powerUv2 < 1 ? 2 : 1);
}

/** What band power is compared with. Without powers, it is given in µV². */
function referenceOf(parts: Measured[]): { powersUv2: (number | null)[] | null; note: Words } {
  const baseline = baselineAmong(parts);
  const isRest = baseline?.name === 'rest';
  const usable = parts.filter(({ spectrum }) => spectrum);
  if (usable.length < 2)
    return { powersUv2: null, note: say`Band power is in µV², as there is nothing to compare it with.` };
  if (baseline?.spectrum)
    return {
      powersUv2: baseline.powersUv2,
      note: isRest
        ? say`Band power is in dB against the row “${baseline.title}”.`
        : say`Band power is in dB against the baseline.`,
    };
  return {
    // The geometric mean, so that the differences sum to zero.
    powersUv2: usable[0].powersUv2.map(
      (first, band) => first && Math.exp(meanOf(usable.map(({ powersUv2 }) => Math.log(powersUv2[band]!)))),
    ),
    note: baseline
      ? say`The ${isRest ? clause`rest` : clause`baseline`} has too little usable signal, so band power is in dB against the mean of the other rows.`
      : say`There is no baseline, so band power is in dB against the mean of these rows.`,
  };
}

export function partsSection(session: Session, measures: Measures, answers: PartColumn[]): Section {
  const parts = measuredParts(session, measures);
  const reference = referenceOf(parts);
  const { pair } = measures;
  const steps = timedStepsOf(session);
  const trialCount = steps.some(({ trial }) => trial !== null) ? situationsOf(session.protocol).length : 0;
  const blockCount = steps.filter(({ arithmetic, trial }) => arithmetic && trial === null).length;
  const [title, rowTitle] =
    trialCount > 1
      ? [say`Situations`, say`Situation`]
      : blockCount > 0
        ? [say`Blocks`, say`Block`]
        : [say`Signal`, say`Part`];
  const ofEeg = <T>(items: T[]): T[] => (session.channels.length > 0 ? items : []);
  const rows = parts.map((part) => ({
    cells: [
      part.title,
      ...answers.map((column) => column.cellOf(part)),
      ...ofEeg([
        ...part.powersUv2.map((power, band) => {
          const against = reference.powersUv2?.[band];
          return power === null
            ? null
            : against
              ? signed(10 * Math.log10(power / against), 1)
              : powerText(power);
        }),
        part.asymmetry === null ? null : signed(part.asymmetry, 2),
        part.share === null ? null : { text: percent(part.share, 0), share: part.share },
      ]),
    ],
  }));
  const named = (isWanted: (part: Measured) => unknown, sentence: (names: Words) => Words): Words[] => {
    const titles = parts.filter(isWanted).map(({ title }) => title);
    return titles.length > 0 ? [sentence(listed(titles))] : [];
  };
  const unit = reference.powersUv2 ? 'dB' : 'µV²';
  const ranges = SUMMARY_BANDS.map(
    ({ name, lowHz, highHz }) => say`${styled('lower', term(name))} ${lowHz}–${highHz} Hz`,
  );
  const zeros = SUMMARY_BANDS.flatMap(({ name }, band) => {
    const power = reference.powersUv2?.[band];
    return power ? say`${styled('lower', term(name))} ${powerText(power)} µV²` : [];
  });
  const notBegun = trialCount - parts.filter(({ trial }) => trial).length;
  const blocksNotBegun = blockCount - parts.filter(({ arithmetic }) => arithmetic).length;
  return {
    kind: 'table',
    title,
    columns: [
      { title: rowTitle },
      ...answers.map(({ title, isNumber = false }) => ({ title, isNumber })),
      ...ofEeg([
        ...SUMMARY_BANDS.map(({ name }) => say`${term(name)} (${unit})`),
        say`Asymmetry`,
        say`Usable`,
      ]).map((title) => ({
        title,
        isNumber: true,
      })),
    ],
    rows,
    cautions: [
      ...named(
        ({ spectrum }) => !spectrum && session.channels.length > 0,
        (names) => say`There is too little usable signal in: ${names}. ${ENOUGH_RULE}`,
      ),
      ...named(
        ({ ending }) => ending === 'skipped',
        (names) => say`These were skipped before their end: ${names}.`,
      ),
      ...named(
        ({ ending }) => ending === 'cut short',
        (names) => say`These were cut short: ${names}.`,
      ),
      ...named(
        ({ wasPaused }) => wasPaused,
        (names) => say`These were paused, and the broken phase was begun again: ${names}.`,
      ),
      ...parts.flatMap(({ title, attempt }) =>
        attempt ? say`Repeated, and attempt ${attempt.place} of ${attempt.count} counts: ${title}.` : [],
      ),
      ...(notBegun > 0 ? [say`Situations that were not begun: ${notBegun} of ${trialCount}.`] : []),
      ...(blocksNotBegun > 0 ? [say`Blocks that were not begun: ${blocksNotBegun} of ${blockCount}.`] : []),
    ],
    notes: [
      ...markNotes(rows.flatMap(({ cells }) => cells.slice(1))),
      ...distinct(answers.flatMap(({ note }) => note ?? [])),
      ...ofEeg([
        reference.note,
        say`It is the mean over good channels and usable seconds (${joined(ranges, ', ')}).`,
        ...(zeros.length > 0 ? [say`0 dB stands for ${joined(zeros, ', ')}.`] : []),
        ...(SUMMARY_BANDS.some(({ highHz }) => highHz > session.sampleRateHz / 2)
          ? [say`A band above half the sample rate is blank.`]
          : []),
        pair
          ? say`Asymmetry is ln ${pair.right} − ln ${pair.left} of power at ${ALPHA.lowHz}–${ALPHA.highHz} Hz: above zero, there is more alpha on the right.`
          : say`Asymmetry is blank, as there is no good pair of frontal electrodes.`,
      ]),
    ],
  };
}

const MODE_TITLES = { practice: say`Practice`, control: say`Control`, stress: say`Stress` };
const SPECTRUM_HZ = [4, 32];
/** As many as there are strokes to tell them apart. */
const MAX_LINE_COUNT = 4;

export function spectrumSections(session: Session, measures: Measures): Section[] {
  const [lowHz, highHz] = SPECTRUM_HZ;
  const hasTrials = situationsOf(session.protocol).length > 1;
  const titleOf = ({ trial, arithmetic, title, stepTitle }: Part): Words => {
    if (arithmetic) return MODE_TITLES[arithmetic.mode];
    return trial && hasTrials ? say`Situations` : stepTitle ? term(stepTitle) : title;
  };
  const groups = Map.groupBy(measuredParts(session, measures), (part) => keyOfWords(titleOf(part)));
  const all = [...groups.values()].flatMap((parts) => {
    const mean = meanSpectrum(parts.flatMap(({ spectrum }) => spectrum ?? []));
    const points = [...(mean?.density ?? [])]
      .map((density, bin): [number, number] => [bin * mean!.binHz, 10 * Math.log10(density)])
      .filter(([hz, db]) => hz >= lowHz && hz <= highHz && Number.isFinite(db));
    return points.length > 1 ? { title: titleOf(parts[0]), points } : [];
  });
  const lines = all.slice(0, MAX_LINE_COUNT);
  if (lines.length === 0) return [];
  const levels = lines.flatMap(({ points }) => points.map(([, db]) => db));
  const step = Math.max(...levels) - Math.min(...levels) > 20 ? 10 : 5;
  const min = step * Math.floor(Math.min(...levels) / step);
  const count = Math.floor((Math.max(...levels) - min) / step) + 1;
  const tick = (at: number): { at: number; text: string } => ({ at, text: String(at).replace('-', '−') });
  return [
    {
      kind: 'series',
      title: say`Spectrum`,
      isNarrow: true,
      x: { title: say`Frequency (Hz)`, min: lowHz, max: highHz, ticks: [4, 8, 13, 20, 32].map(tick) },
      y: {
        title: say`dB re 1 µV²/Hz`,
        min,
        max: min + count * step,
        ticks: range(count + 1).map((index) => tick(min + index * step)),
      },
      hasMarks: false,
      lines,
      ...(all.length > lines.length && {
        notes: [say`Only the first ${lines.length} of ${all.length} parts are drawn.`],
      }),
    },
  ];
}
