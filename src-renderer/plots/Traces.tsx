import { type ReactNode, useCallback, useMemo } from 'react';
import type uPlot from 'uplot';
import type { Montage, SampleBlock } from '../../src-shared/signal/signal.ts';
import { clockTime } from '../../src-shared/text.ts';
import type { Palette } from './palette.ts';
import { plainAxis, Plot, type PlotOptions } from './Plot.tsx';
import { paintEvents, paintPhases, paintScaleBar, type Timeline, TITLE_STRIP_PX } from './trace-overlays.ts';

interface Props extends Montage {
  block: SampleBlock;
  /** Drawn in grey under `block`. */
  behind?: SampleBlock;
  startSample: number;
  rowUv: number;
  /** Take each channel's mean away, for signal that no high-pass filter has centred. */
  centre: boolean;
  timeline: Timeline;
}

function meanOfKnown(values: Float32Array): number {
  const known = values.filter((value) => !Number.isNaN(value));
  return known.reduce((total, value) => total + value, 0) / known.length;
}

function traceOptions(channels: string[], hasBehind: boolean, palette: Palette): PlotOptions {
  return {
    padding: [TITLE_STRIP_PX, 28, 0, 0],
    scales: {
      x: { time: false, range: (_plot, min, max) => [min, max] },
      y: { range: [0.2 - channels.length, 0.8] },
    },
    axes: [
      {
        ...plainAxis(palette),
        size: 22,
        space: 55,
        incrs: [1, 2, 5, 10, 15, 30, 60],
        values: (_plot, ticks) => ticks.map((sec) => (sec < 0 ? '' : clockTime(sec))),
      },
      {
        ...plainAxis(palette),
        size: 18 + 7 * Math.min(10, Math.max(...channels.map((name) => name.length))),
        gap: 6,
        stroke: palette.text,
        grid: { show: false },
        splits: () => channels.map((_, row) => -row),
        values: () => channels,
      },
    ],
    series: [
      {},
      ...(hasBehind
        ? channels.map(() => ({
            stroke: palette['line-strong'],
            width: 1,
            pxAlign: 0,
            points: { show: false },
          }))
        : []),
      // Even electrode numbers are on the right of the head.
      ...channels.map((name) => ({
        stroke: /[02468]$/.test(name) ? palette['trace-second'] : palette.trace,
        width: 1,
        pxAlign: 0,
        points: { show: false },
      })),
    ],
  };
}

/** One row per channel. Where there are more samples than pixels, uPlot keeps each pixel's extremes. */
export function Traces({
  channels,
  sampleRateHz,
  block,
  behind,
  startSample,
  rowUv,
  centre,
  timeline,
}: Props): ReactNode {
  // Every status brings a new array with the same names, which must not rebuild the plot.
  const names = JSON.stringify(channels);
  const hasBehind = behind !== undefined;
  const options = useCallback(
    (palette: Palette) => traceOptions(JSON.parse(names) as string[], hasBehind, palette),
    [names, hasBehind],
  );
  const data = useMemo(
    (): uPlot.AlignedData => [
      new Float64Array(block[0].length).map((_, i) => (startSample + i) / sampleRateHz),
      ...[...(behind ?? []), ...block].map((channel, index) => {
        const row = index % block.length;
        const offsetUv = centre ? meanOfKnown(channel) : 0;
        const values = new Array<number | null>(channel.length);
        for (let i = 0; i < channel.length; i++)
          values[i] = Number.isNaN(channel[i]) ? null : (channel[i] - offsetUv) / rowUv - row;
        return values;
      }),
    ],
    [block, behind, startSample, sampleRateHz, rowUv, centre],
  );
  return (
    <Plot
      label={`EEG traces of ${channels.length} channels, ${rowUv} µV apart`}
      options={options}
      data={data}
      under={(plot, palette) => paintPhases(plot, palette, timeline, sampleRateHz)}
      over={(plot, palette) => {
        paintEvents(plot, palette, timeline, sampleRateHz);
        paintScaleBar(plot, palette, rowUv);
      }}
    />
  );
}
