import { type ReactNode, useMemo } from 'react';
import type uPlot from 'uplot';
import { endOf, type Span } from '../../src-shared/signal/signal.ts';
import type { StretchSpectra } from '../../src-shared/signal/stretch-spectra.ts';
import { clockTime } from '../../src-shared/text.ts';
import { t } from '../i18n.ts';
import { ColourScale, scaleColour } from './ColourScale.tsx';
import type { Palette } from './palette.ts';
import { plainAxis, Plot, type PlotOptions } from './Plot.tsx';

const TOP_HZ = 45;
const RANGE_DB = 40;

function options(palette: Palette): PlotOptions {
  const axis = { ...plainAxis(palette), grid: { show: false } };
  return {
    padding: [6, 14, 0, 0],
    scales: { x: { time: false, range: (_plot, min, max) => [min, max] }, y: { range: [0, TOP_HZ] } },
    axes: [
      {
        ...axis,
        size: 18,
        space: 55,
        incrs: [1, 2, 5, 10, 30, 60, 120],
        values: (_plot, ticks) => ticks.map(clockTime),
      },
      { ...axis, size: 28, space: 14, incrs: [10, 20] },
    ],
    series: [{}, { paths: () => null, points: { show: false } }],
  };
}

interface Props {
  spectra: StretchSpectra;
  span: Span;
  sampleRateHz: number;
}

/** Each window is drawn at its middle, one step wide, so time with no whole window stays blank. */
export function Spectrogram({
  spectra: { windows, windowSamples, stepSamples },
  span,
  sampleRateHz,
}: Props): ReactNode {
  const { binHz } = windows[0].spectrum;
  const { image, topDb } = useMemo(() => {
    const columns = windows.map(({ spectrum }) =>
      spectrum.density.subarray(1, 2 + TOP_HZ / binHz).map((density) => 10 * Math.log10(density)),
    );
    const highestDb = 5 * Math.ceil(Math.max(0, ...columns.map((column) => Math.max(...column))) / 5);
    const [width, height] = [columns.length, columns[0].length];
    const pixels = new ImageData(width, height);
    columns.forEach((column, x) =>
      column.forEach((db, bin) =>
        pixels.data.set(
          [...scaleColour(1 + (db - highestDb) / RANGE_DB), 255],
          4 * ((height - 1 - bin) * width + x),
        ),
      ),
    );
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext('2d')!.putImageData(pixels, 0, 0);
    return { image: canvas, topDb: highestDb };
  }, [windows, binHz]);
  const data = useMemo(
    (): uPlot.AlignedData => [
      [span.startSample / sampleRateHz, endOf(span) / sampleRateHz],
      [0, 0],
    ],
    [span, sampleRateHz],
  );
  const paint = (plot: uPlot): void => {
    const { ctx, bbox } = plot;
    const x = (offset: number): number =>
      Math.round(plot.valToPos((span.startSample + offset) / sampleRateHz, 'x', true));
    const [top, bottom] = [image.height + 0.5, 0.5].map((bin) => plot.valToPos(bin * binHz, 'y', true));
    ctx.beginPath();
    ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
    ctx.clip();
    ctx.imageSmoothingEnabled = false;
    windows.forEach(({ offset }, column) => {
      const [from, to] = [-1, 1].map((side) => x(offset + (windowSamples + side * stepSamples) / 2));
      ctx.drawImage(image, column, 0, 1, image.height, from, top, to - from, bottom - top);
    });
  };
  return (
    <figure className="spectrum">
      <figcaption className="row">
        <span className="grow">{t('Spectrogram (Hz by time; dB above 1 µV²/Hz)')}</span>
        <ColourScale low={String(topDb - RANGE_DB).replace('-', '−')} high={`${topDb} dB`} />
      </figcaption>
      <Plot label={t('Spectrogram')} options={options} data={data} over={paint} />
    </figure>
  );
}
