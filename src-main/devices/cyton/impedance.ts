import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { sum } from '../../../src-shared/numbers.ts';
import type { SerialLink } from '../serial/link.ts';
import type { Board } from './board.ts';
import { COUNTER_CYCLE, FULL_SCALE_UV, PACKET_RATE_HZ } from './packets.ts';

const TONE_HZ = PACKET_RATE_HZ / 8;
/** Nanoamperes times kilohms are microvolts. */
const CURRENT_NA = 6;
const SERIES_KOHM = 2.2;
const SETTLE_PACKETS = 16;
/** Eight cycles of the tone. */
const WINDOW_PACKETS = 64;
const RAILED_UV = 0.99 * FULL_SCALE_UV;

/** The most that the amplifier could show. A railed input, which carries no tone, is given this. */
export const OPEN_CIRCUIT_KOHM = FULL_SCALE_UV / CURRENT_NA;

/** From the tone's own frequency under a Hann window, so that EEG, hum and drift add little. */
export function impedanceKohm(valuesUv: number[], sampleRateHz: number): number {
  if (valuesUv.some((value) => Math.abs(value) >= RAILED_UV)) return OPEN_CIRCUIT_KOHM;
  const { length } = valuesUv;
  // Differences take out the drift of a fresh electrode; the window then takes out what is constant.
  const steps = valuesUv.map(
    (value, i) => (value - valuesUv[Math.max(0, i - 1)]) * (1 - Math.cos((2 * Math.PI * i) / length)),
  );
  const turn = (2 * Math.PI * TONE_HZ) / sampleRateHz;
  const along = (wave: (angle: number) => number): number =>
    sum(steps.map((step, i) => step * wave(turn * i)));
  const amplitudeUv = Math.hypot(along(Math.cos), along(Math.sin)) / (length * Math.sin(turn / 2));
  // With a Daisy each value is the mean of two conversions, which weakens the tone.
  const gain = sampleRateHz < PACKET_RATE_HZ ? Math.cos((Math.PI * TONE_HZ) / PACKET_RATE_HZ) : 1;
  return Math.max(0, amplitudeUv / gain / CURRENT_NA - SERIES_KOHM);
}

/** Leaves the board stopped. Only one input carries current at a time, since all share the way back. */
export async function measureInput(
  link: SerialLink,
  board: Board,
  input: number,
  limitMs: number,
): Promise<number> {
  const packetsPerSample = board.hasDaisy ? 2 : 1;
  const parser = board.newParser();
  let run: number[] = [];
  let nextCounter = 0;
  await board.setTestCurrent(input, true);
  const [valuesUv] = await Promise.all([
    link.until(limitMs, (bytes) => {
      for (const { counter, valuesUv } of parser.push(bytes)) {
        if (counter !== nextCounter) run = [];
        nextCounter = (counter + 1) % (COUNTER_CYCLE / packetsPerSample);
        if (run.push(valuesUv[input]) * packetsPerSample >= SETTLE_PACKETS + WINDOW_PACKETS)
          return run.slice(SETTLE_PACKETS / packetsPerSample);
      }
      return undefined;
    }),
    board.start(),
  ]);
  if (!valuesUv)
    throw new UserError(
      say`Too little signal came through to measure impedance. Bring the Cyton nearer to its dongle and try again.`,
    );
  await board.stop();
  await board.setTestCurrent(input, false);
  return impedanceKohm(valuesUv, PACKET_RATE_HZ / packetsPerSample);
}
