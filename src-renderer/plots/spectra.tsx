import { useMemo, type ReactNode } from 'react';
import type uPlot from 'uplot';
import { sum } from '../../src-shared/numbers.ts';
import { continuousParts, endOf, type SampleBlock, type Span } from '../../src-shared/signal/signal.ts';
import {
  bandPower,
  DISPLAY_BANDS,
  meanSpectrum,
  welch,
  type Spectrum,
} from '../../src-shared/signal/spectrum.ts';
import { Bars } from '../components/layout/Bars.tsx';
import { t } from '../i18n.ts';
import { plainAxis, Plot, type PlotOptions } from './Plot.tsx';
import type { Palette } from './palette.ts';

const WINDOW_SEC = 2;
/** Just past 60 Hz, so that either mains hum shows. */
const TOP_HZ = 64;
const FLOOR_DB = -30;

/** The mean over channels, from the longest unbroken part of the block; null if that is too short. */
export function spectrumOf(
  block: SampleBlock,
  startSample: number,
  gaps: readonly Span[],
  sampleRateHz: number,
): Spectrum | null {
  const part = continuousParts({ startSample, sampleCount: block[0].length }, gaps)
    .sort((a, b) => b.sampleCount - a.sampleCount)
    .at(0);
  if (!part) return null;
  return meanSpectrum(
    block.flatMap(
      (channel) =>
        welch(
          channel.subarray(part.startSample - startSample, endOf(part) - startSample),
          sampleRateHz,
          Math.round(WINDOW_SEC * sampleRateHz),
        ) ?? [],
    ),
  );
}

function spectrumOptions(palette: Palette): PlotOptions {
  return {
    padding: [6, 8, 0, 0],
    scales: {
      x: { time: false, range: [0, TOP_HZ] },
      // In steps of 20 dB, so that the axis holds still.
      y: { range: (_plot, _min, max) => [FLOOR_DB, Math.max(30, 20 * Math.ceil((max - 10) / 20) + 10)] },
    },
    axes: [
      { ...plainAxis(palette), size: 18, space: 36, incrs: [10, 20, 30] },
      { ...plainAxis(palette), size: 28, space: 20, incrs: [20, 40] },
    ],
    series: [
      {},
      {
        stroke: palette.accent,
        fill: palette['accent-soft'],
        fillTo: FLOOR_DB,
        width: 1.5,
        points: { show: false },
      },
    ],
  };
}

export function SpectrumPlot({ spectrum }: { spectrum: Spectrum | null }): ReactNode {
  const data = useMemo((): uPlot.AlignedData => {
    if (!spectrum)
      return [
        [0, TOP_HZ],
        [FLOOR_DB, FLOOR_DB],
      ];
    const shown = spectrum.density.subarray(1, 1 + TOP_HZ / spectrum.binHz);
    return [
      shown.map((_, bin) => (bin + 1) * spectrum.binHz),
      shown.map((density) => Math.max(FLOOR_DB, 10 * Math.log10(density))),
    ];
  }, [spectrum]);
  return (
    <figure className="spectrum grow">
      <figcaption>
        <abbr title={t('Decibels above 1 µV²/Hz, against frequency in Hz')}>{t('Spectrum (dB by Hz)')}</abbr>
      </figcaption>
      <Plot label={t('Power spectrum, mean of all channels')} options={spectrumOptions} data={data} />
    </figure>
  );
}

export function BandPowers({ spectrum }: { spectrum: Spectrum | null }): ReactNode {
  const powers = DISPLAY_BANDS.map((band) => (spectrum ? bandPower(spectrum, band) : 0));
  return (
    <figure className="spectrum grow">
      <figcaption>{t('Band power (µV²)')}</figcaption>
      <Bars
        label={t('Band power')}
        bars={DISPLAY_BANDS.map(({ name, lowHz, highHz }, index) => ({
          key: name,
          label: <span title={`${lowHz}–${highHz} Hz`}>{t(name)}</span>,
          share: powers[index] / (sum(powers) || 1),
          text: spectrum ? powers[index].toFixed(powers[index] < 100 ? 1 : 0) : '–',
        }))}
      />
    </figure>
  );
}
