import 'uplot/dist/uPlot.min.css';
import './plots.css';
import { type ReactNode, useEffect, useEffectEvent, useRef } from 'react';
import uPlot from 'uplot';
import { useStore } from '../store.ts';
import { theme } from '../state/theme.ts';
import { currentPalette, type Palette, plotFont } from './palette.ts';

export type PlotOptions = Omit<uPlot.Options, 'width' | 'height'>;
type Painter = (plot: uPlot, palette: Palette) => void;

interface Props {
  label: string;
  /** The plot is made again whenever this function changes, so memoise it. */
  options(palette: Palette): PlotOptions;
  data: uPlot.AlignedData;
  /** Paint under and over the series, in canvas pixels. */
  under?: Painter;
  over?: Painter;
  /** Tells a benchmark how far the drawing has come. */
  endSample?: number;
}

export function plainAxis(palette: Palette): uPlot.Axis {
  return {
    font: plotFont(11),
    stroke: palette.muted,
    gap: 3,
    ticks: { show: false },
    grid: { stroke: palette.line, width: 1 },
  };
}

/** A uPlot that fills its box and follows the theme. */
export function Plot({ label, options, data, under, over, endSample }: Props): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(null);
  const themeName = useStore(theme);
  const currentData = useEffectEvent(() => data);
  const paint = useEffectEvent((layer: 'under' | 'over', target: uPlot, palette: Palette) => {
    target.ctx.save();
    ({ under, over })[layer]?.(target, palette);
    target.ctx.restore();
  });

  useEffect(() => {
    const element = box.current!;
    const palette = currentPalette();
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const made = new uPlot(
      {
        ...size(),
        legend: { show: false },
        cursor: { show: false },
        hooks: {
          drawClear: [(target) => paint('under', target, palette)],
          draw: [(target) => paint('over', target, palette)],
        },
        ...options(palette),
      },
      currentData(),
      element,
    );
    plot.current = made;
    const observer = new ResizeObserver(() => made.setSize(size()));
    observer.observe(element);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [options, themeName]);

  useEffect(() => plot.current?.setData(data), [data, under, over]);

  return <div ref={box} className="plot" role="img" aria-label={label} data-end-sample={endSample} />;
}
