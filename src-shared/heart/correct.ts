// Beats that are out of turn, after Lipponen and Tarvainen 2019: a step must be large for this heart, and large in itself.
import { intervalsOf, medianAround } from './peaks.ts';

export interface BeatFault {
  /** `ectopic` came early, `extra` lies between two that are in turn, and `missed` is where one was due. */
  kind: 'ectopic' | 'extra' | 'missed';
  sec: number;
}

const NEAR = 5;
const SPREAD_NEAR = 45;
/** Times the median step between intervals. */
const STEP_FACTOR = 5.2;
/** Shares of the usual interval. */
const LEAST_STEP = 0.12;
const TOLERANCE = 0.25;

/** An ectopic beat moves to the middle of its neighbours, an extra one goes, and a missed one is put in. */
export function correctedBeats(beatsSec: readonly number[]): { correctedSec: number[]; faults: BeatFault[] } {
  const intervals = intervalsOf(beatsSec);
  const steps = intervalsOf(intervals).map(Math.abs);
  const correctedSec = beatsSec.slice(0, 1);
  const faults: BeatFault[] = [];
  for (let at = 1; at < beatsSec.length; at++) {
    const [last, sec, next] = [correctedSec.at(-1)!, beatsSec[at], beatsSec[at + 1]];
    const usual = medianAround(intervals, at - 1, NEAR);
    const [own, following] = [sec - last, next - sec];
    const earlier = last - (correctedSec.at(-2) ?? last - usual);
    const isLarge = (step: number): boolean =>
      step > LEAST_STEP * usual && step > STEP_FACTOR * medianAround(steps, at - 1, SPREAD_NEAR);
    const count = Math.round(own / usual);
    if (
      count >= 2 &&
      Math.abs(own / count / usual - 1) < TOLERANCE &&
      own > 1.55 * Math.min(earlier, following || earlier)
    ) {
      for (let part = 1; part < count; part++) {
        correctedSec.push(last + (own * part) / count);
        faults.push({ kind: 'missed', sec: correctedSec.at(-1)! });
      }
      correctedSec.push(sec);
    } else if (Math.abs((own + following) / usual - 1) < TOLERANCE && own < (1 - LEAST_STEP) * usual)
      faults.push({ kind: 'extra', sec });
    else if (
      own < (1 - LEAST_STEP) * usual &&
      earlier - own > LEAST_STEP * usual &&
      (isLarge(following - own) || following - own > 0.5 * usual)
    ) {
      correctedSec.push((last + next) / 2);
      faults.push({ kind: 'ectopic', sec });
    } else correctedSec.push(sec);
  }
  return { correctedSec, faults };
}
