// An open-ended exposure. Each change gives its new state, and the answer that it leaves, if any.
import { isSeen, type Media } from '../protocol/media.ts';
import { isExposure, type Step } from '../protocol/protocol.ts';
import type { Rung } from '../protocol/rung.ts';
import { SERIES } from '../session/exposures.ts';
import type { Command } from './commands.ts';
import type { ExposureState, RunPlan, RunState } from './run-state.ts';

export const EXTENSION_SEC = 300;

type ExposureCommand = Extract<Command, { type: 'rate' | 'ask' | 'extend' | 'turn-to' }>;
export type Changed = [state: ExposureState, item?: string, value?: number];

/** The first rating is asked for at once. */
export function beginExposure(plannedSec: number): ExposureState {
  return {
    doneSamples: 0,
    nextAskSample: 0,
    plannedSec,
    askCount: 0,
    ratingCount: 0,
    isAsking: false,
    page: 0,
  };
}

function asked(state: ExposureState): Changed {
  const askCount = state.askCount + 1;
  return [{ ...state, askCount, isAsking: true }, `${SERIES.ask}${askCount}`, state.ratingCount];
}

export function askedInTurn(state: ExposureState, everySamples: number): Changed {
  return asked({ ...state, nextAskSample: state.nextAskSample + Math.ceil(everySamples) });
}

/** What a session keeps of its rung, since the ladder may change later. */
export function rungAnswers({ id, title, media }: Rung): [item: string, value: string][] {
  const answers = Object.entries({ rung: id, title });
  return media.length > 0 ? [...answers, ['files', media.map(({ name }) => name).join(', ')]] : answers;
}

export function commanded(state: ExposureState, command: ExposureCommand, rung: Rung): Changed {
  switch (command.type) {
    case 'rate': {
      const ratingCount = state.ratingCount + 1;
      return [{ ...state, ratingCount, isAsking: false }, `${SERIES.rating}${ratingCount}`, command.value];
    }
    case 'ask':
      return state.isAsking ? [state] : asked(state);
    case 'extend':
      return [{ ...state, plannedSec: state.plannedSec + EXTENSION_SEC }];
    case 'turn-to':
      return [{ ...state, page: command.page % Math.max(1, rung.media.filter(isSeen).length) }];
  }
}

function mediaOf({ rung }: RunState, step: Step): Media[] {
  return (isExposure(step) ? rung?.media : step.kind === 'timed' && step.media) || [];
}

/** The picture or video, and the sound, that belong to a step now. */
export function mediaNow(state: RunState, step: Step): { seen?: Media; heard?: Media } {
  const all = mediaOf(state, step);
  return {
    seen: all.filter(isSeen).at(isExposure(step) ? state.exposure!.page : 0),
    heard: all.find((one) => !isSeen(one)),
  };
}

const STEPS_AHEAD = 4;

/** What should be loaded by now. */
export function mediaAhead({ steps }: RunPlan, state: RunState): Media[] {
  return steps
    .slice(state.stepIndex, state.stepIndex + 1 + STEPS_AHEAD)
    .flatMap((step) => mediaOf(state, step));
}
