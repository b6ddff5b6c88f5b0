import { UserError } from '../../errors.ts';
import { say, type Words } from '../../messages/message.ts';
import { isExposure, stepsOf, type Protocol } from '../protocol/protocol.ts';
import type { Phase, SessionHeader } from './session.ts';

export interface PhaseTiming {
  /** Where the first timed step begins. */
  startSec: number;
  /** From the start of one situation to the start of the next. Without it, they follow at once. */
  strideSec?: number;
}

/** A protocol's timed steps on a recording that has no markers. What the recording does not reach is left out. */
export function layPhases(
  protocol: Protocol,
  { startSec, strideSec }: PhaseTiming,
  { sampleRateHz, sampleCount }: Pick<SessionHeader, 'sampleRateHz' | 'sampleCount'>,
): { phases: Phase[]; warnings: Words[] } {
  const steps = stepsOf(protocol).filter((step) => step.kind === 'timed');
  if (steps.some(isExposure)) throw new UserError(say`the exposures of "${protocol.id}" have no set length`);
  if (steps.length === 0) throw new UserError(say`the protocol "${protocol.id}" has no timed phases`);
  const phases: Phase[] = [];
  let atSec = startSec;
  let trialSec = startSec;
  for (const [index, { name, trial, durationSec }] of steps.entries()) {
    const before = index > 0 ? steps[index - 1].trial : null;
    if (trial !== null && trial !== before) {
      const nextSec = before !== null && strideSec !== undefined ? trialSec + strideSec : atSec;
      if (nextSec < atSec)
        throw new UserError(
          say`a situation lasts ${atSec - trialSec} s, so they cannot start ${strideSec!} s apart`,
        );
      atSec = trialSec = nextSec;
    }
    const startSample = Math.round(atSec * sampleRateHz);
    const wanted = Math.round(durationSec * sampleRateHz);
    const count = Math.min(wanted, sampleCount - startSample);
    if (count > 0)
      phases.push({ name, trial, attempt: 1, startSample, sampleCount: count, complete: count === wanted });
    atSec += durationSec;
  }
  const lengthSec = Number((sampleCount / sampleRateHz).toFixed(1));
  if (phases.length === 0)
    throw new UserError(say`it ends at ${lengthSec} s, before the first phase at ${startSec} s`);
  const wholeCount = phases.filter(({ complete }) => complete).length;
  return {
    phases,
    warnings:
      wholeCount < steps.length
        ? [say`It ends at ${lengthSec} s, so only ${wholeCount} of the ${steps.length} phases are whole.`]
        : [],
  };
}
