import { type ReactNode, useState } from 'react';
import type { Headset, VisitStatus } from '../../../src-shared/api/types.ts';
import type { SampleBlock, Span } from '../../../src-shared/signal/signal.ts';
import { display, RUN_IN_SEC, sectionsFor } from '../../plots/display.ts';
import { ScrollingLines } from '../../plots/scrolling-lines.ts';
import type { Timeline } from '../../plots/trace-overlays.ts';
import { TraceFrame } from '../../plots/Traces.tsx';
import { useStore } from '../../store.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { FilteredTail } from './filtered-tail.ts';
import { liveFrame } from './live-frame.ts';

/** With the running phase, as far as it has come. */
function timelineOf(visit: VisitStatus | null, endSample: number): Timeline {
  if (!visit) return { phases: [], gaps: [], annotations: [] };
  // The participant may be solving problems in this window, and must not read the blocks' names or the outcomes.
  if (visit.plan.steps.some((one) => one.kind === 'timed' && one.arithmetic))
    return {
      phases: [],
      gaps: visit.gaps,
      annotations: visit.annotations.filter(({ kind }) => kind === 'marker'),
    };
  const step = visit.plan.steps[visit.state.stepIndex];
  const startSample = visit.state.phaseStartSample;
  if (step.kind !== 'timed' || startSample === null) return visit;
  const running = { ...step, attempt: 0, startSample, sampleCount: endSample - startSample, complete: true };
  return { ...visit, phases: [...visit.phases, running] };
}

interface Props {
  headset: Headset;
  visit: VisitStatus | null;
  durationSec: number;
}

export function LiveTraces({ headset: { channels, sampleRateHz }, visit, durationSec }: Props): ReactNode {
  const { buffer, endSample } = useStore(liveFrame);
  const shown = useStore(display);
  const { mainsHz } = useWorkspace().settings;
  const [lines] = useState(() => new ScrollingLines());
  const [tail] = useState(() => new FilteredTail());
  const timeline = timelineOf(visit, endSample);
  const sampleCount = Math.round(durationSec * sampleRateHz);
  const span = { startSample: endSample - sampleCount, sampleCount };
  const centre = shown.filter === 'Off';
  const filtering = JSON.stringify([buffer.id, shown.filter, shown.notch, mainsHz, timeline.gaps.length]);
  // Unfiltered signal drifts, and is centred anew each second.
  const version = centre ? `${filtering} ${Math.floor(endSample / sampleRateHz)}` : filtering;

  const read = (wanted: Span): SampleBlock =>
    tail.read(wanted, {
      raw: buffer,
      sections: sectionsFor(shown, sampleRateHz, mainsHz),
      gaps: timeline.gaps,
      runInSamples: Math.round(RUN_IN_SEC * sampleRateHz),
      version: filtering,
    });
  return (
    <TraceFrame
      channels={channels}
      sampleRateHz={sampleRateHz}
      span={span}
      rowUv={shown.rowUv}
      centre={centre}
      timeline={timeline}
      paintLines={(plot, colours) =>
        lines.paint(plot, { span, read, version, rowUv: shown.rowUv, centre }, colours)
      }
    />
  );
}
