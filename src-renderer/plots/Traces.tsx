import { type ReactNode, useCallback, useMemo } from 'react';
import type uPlot from 'uplot';
import { endOf, type Montage, type SampleBlock, type Span } from '../../src-shared/signal/signal.ts';
import { clockTime } from '../../src-shared/text.ts';
import { t } from '../i18n.ts';
import type { Palette } from './palette.ts';
import { plainAxis, Plot, type PlotOptions } from './Plot.tsx';
import { paintTraces, type TraceScale } from './trace-lines.ts';
import { MARGINS_PX, paintEvents, paintPhases, paintScaleBar, type Timeline } from './trace-overlays.ts';

interface CommonProps extends Montage, TraceScale {
  timeline: Timeline;
  /** The electrodes behind each row, where they are not its name. */
  electrodes?: string[][];
  badChannels?: string[];
  /** Leaves this much room in place of the channels' names, for a caller that draws its own. */
  gutterPx?: number;
}

export function namesWidthPx(names: readonly string[]): number {
  return 18 + 7 * Math.min(10, Math.max(...names.map((name) => name.length)));
}

function traceOptions(channels: string[], gutterPx: number | undefined, palette: Palette): PlotOptions {
  return {
    padding: [MARGINS_PX.top, MARGINS_PX.right, 0, 0],
    scales: {
      x: { time: false, range: (_plot, min, max) => [min, max] },
      y: { range: [0.5 - channels.length, 0.5] },
    },
    axes: [
      {
        ...plainAxis(palette),
        size: MARGINS_PX.bottom,
        space: 55,
        incrs: [1, 2, 5, 10, 15, 30, 60, 120, 300],
        values: (_plot, ticks) => ticks.map((sec) => (sec < 0 ? '' : clockTime(sec))),
      },
      {
        ...plainAxis(palette),
        size: gutterPx ?? namesWidthPx(channels),
        gap: 6,
        stroke: palette.text,
        grid: { show: false },
        splits: () => channels.map((_, row) => -row),
        values: () => (gutterPx ? [] : channels),
      },
    ],
    // uPlot gives the axes. The lines are painted straight from the samples, which spares a copy of each.
    series: [{}, { paths: () => null, points: { show: false } }],
  };
}

interface FrameProps extends CommonProps {
  span: Span;
  /** `colours` are by row. */
  paintLines(plot: uPlot, colours: string[], palette: Palette): void;
}

/** The axes, phases, events and scale bar around the lines. */
export function TraceFrame(props: FrameProps): ReactNode {
  const { channels, sampleRateHz, span, timeline, badChannels = [], gutterPx } = props;
  const electrodes = props.electrodes ?? channels.map((name) => [name]);
  // Every status brings a new array with the same names, which must not rebuild the plot.
  const names = JSON.stringify(gutterPx ? channels.map(() => '') : channels);
  const options = useCallback(
    (palette: Palette) => traceOptions(JSON.parse(names) as string[], gutterPx, palette),
    [names, gutterPx],
  );
  const [startSample, endSample] = [span.startSample, endOf(span)];
  const data = useMemo(
    (): uPlot.AlignedData => [
      [startSample / sampleRateHz, endSample / sampleRateHz],
      [0, 0],
    ],
    [startSample, endSample, sampleRateHz],
  );
  const colourOf = (row: number, palette: Palette): string => {
    if (electrodes[row].some((name) => badChannels.includes(name))) return palette['line-strong'];
    // Even electrode numbers are on the right of the head.
    return /[02468]$/.test(channels[row]) ? palette['trace-second'] : palette.trace;
  };
  return (
    <Plot
      label={t('EEG traces of {count} channels, {rowUv} µV apart', {
        count: channels.length,
        rowUv: props.rowUv,
      })}
      options={options}
      data={data}
      endSample={endSample}
      under={(plot, palette) => paintPhases(plot, palette, timeline, sampleRateHz)}
      over={(plot, palette) => {
        props.paintLines(
          plot,
          channels.map((_, row) => colourOf(row, palette)),
          palette,
        );
        paintEvents(plot, palette, timeline, sampleRateHz, electrodes);
        paintScaleBar(plot, palette, props);
      }}
    />
  );
}

interface Props extends CommonProps {
  block: SampleBlock;
  /** Drawn in grey under `block`. */
  behind?: SampleBlock;
  startSample: number;
}

export function Traces({ block, behind, startSample, ...common }: Props): ReactNode {
  return (
    <TraceFrame
      {...common}
      span={{ startSample, sampleCount: block[0].length }}
      paintLines={(plot, colours, palette) => {
        if (behind) paintTraces(plot, behind, common, () => palette['line-strong']);
        paintTraces(plot, block, common, (row) => colours[row]);
      }}
    />
  );
}
