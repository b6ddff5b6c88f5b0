import { useState } from 'react';
import { clamp } from '../../../../src-shared/numbers.ts';
import type { Span } from '../../../../src-shared/signal/signal.ts';
import type { Session } from '../../../../src-shared/study/session/session.ts';
import { begunStepsOf } from '../../../../src-shared/study/session/timed-steps.ts';
import { trialsOf } from '../../../../src-shared/study/session/trials.ts';
import { useKeys } from '../../../components/controls/use-keys.ts';
import { useStore } from '../../../store.ts';
import { longestReadSamples } from './use-page.ts';
import { changeView, view } from './view.ts';

const PAGE_LENGTHS_SEC = [2, 5, 10, 15, 30, 60, 120, 300];

export interface Paging {
  span: Span;
  lastStart: number;
  pageSec: number;
  lengthsSec: number[];
  /** In time order. A protocol without situations has its timed steps here. */
  situations: { trial: number | null; title: string; startSample: number }[];
  moveTo: (startSample: number) => void;
  turn(pages: number): void;
  /** A positive step lengthens the page. The moment at `anchor`, a share of its width, stays where it is. */
  zoom(by: number, anchor?: number): void;
}

/** Where the page is and how long, with the keys that change it. */
export function usePaging(session: Session, firstTrial?: number): Paging {
  const { sampleRateHz } = session;
  const trials = trialsOf(session);
  const situations = (
    trials.length > 0
      ? trials.map(({ trial, title, phases }) => ({ trial, title, startSample: phases[0].startSample }))
      : begunStepsOf(session).map(({ step, phase }) => ({
          trial: null,
          title: step.title,
          startSample: phase.startSample,
        }))
  ).sort((a, b) => a.startSample - b.startSample);
  const [wantedSample, moveTo] = useState(
    situations.find(({ trial }) => trial === firstTrial)?.startSample ?? 0,
  );
  const lengthsSec = PAGE_LENGTHS_SEC.filter(
    (sec, index) => index === 0 || sec * sampleRateHz <= longestReadSamples(session),
  );
  const pageSec = Math.min(useStore(view).pageSec, lengthsSec.at(-1)!);
  const sampleCount = Math.round(pageSec * sampleRateHz);
  const lastStart = Math.max(0, session.sampleCount - sampleCount);
  const within = (sample: number): number => clamp(Math.round(sample), 0, lastStart);
  const startSample = within(wantedSample);
  const turn = (pages: number): void => moveTo((from) => within(from) + pages * sampleCount);
  const zoom = (by: number, anchor = 0): void => {
    const nextSec = lengthsSec[lengthsSec.indexOf(pageSec) + by] ?? pageSec;
    changeView({ pageSec: nextSec });
    moveTo(startSample + anchor * (pageSec - nextSec) * sampleRateHz);
  };
  const starts = situations.map((situation) => situation.startSample);
  useKeys({
    ArrowLeft: ({ shiftKey }) => turn(shiftKey ? -1 : -0.25),
    ArrowRight: ({ shiftKey }) => turn(shiftKey ? 1 : 0.25),
    PageUp: () => turn(-1),
    PageDown: () => turn(1),
    Home: () => zoom(-1),
    End: () => zoom(1),
    'Ctrl+Home': () => moveTo(0),
    'Ctrl+End': () => moveTo(lastStart),
    n: () => moveTo(starts.find((start) => start > startSample) ?? startSample),
    p: () => moveTo(starts.findLast((start) => start < startSample) ?? startSample),
  });
  return {
    span: { startSample, sampleCount },
    lastStart,
    pageSec,
    lengthsSec,
    situations,
    moveTo,
    turn,
    zoom,
  };
}
