// The ECG of a Polar H10, by Polar's specification of its measurement data service.
import { say, type Words } from '../../../src-shared/messages/message.ts';
import type { SideSink } from '../driver.ts';
import { PACKETS_LOST } from '../packet-order.ts';

const polarUuid = (digit: number): string => `fb005c8${digit}02e7f3871cad8acd2d8df0c8`;
export const POLAR = { service: polarUuid(0), control: polarUuid(1), data: polarUuid(2) };
export const ECG_RATE_HZ = 130;
/** 130 Hz, 14 bits. */
export const START_ECG = Buffer.from('02000001820001010e00', 'hex');
export const STOP_ECG = Buffer.from('0300', 'hex');

const HEADER_BYTES = 10;
const ALREADY_RUNNING = 6;
/** How much more the stamps may claim to have lost than there was time for. */
const SLACK_SEC = 2;

/** Null once it runs. Undefined if these bytes are no reply to the start. */
export function refusalIn([mark, operation, type, status]: Buffer): Words | null | undefined {
  if (mark !== 0xf0 || operation !== START_ECG[0] || type !== 0) return undefined;
  if (status === 0 || status === ALREADY_RUNNING) return null;
  return status === 10
    ? say`this computer’s Bluetooth packets are too small`
    : say`it refuses, with code ${status}`;
}

/** The sensor has ended a stream by itself. */
export const isStopNotice = ([mark]: Buffer): boolean => mark === 1;

/** A frame has no counter, but the time of its last sample. Gives the function that takes each. */
export function ecgDecoder(sink: SideSink): (frame: Buffer, atMs: number) => void {
  let last: { stampNs: bigint; atMs: number } | undefined;
  // The true rate is up to 2% off, which a long loss would multiply.
  const seen = { count: 1, sec: 1 / ECG_RATE_HZ };
  return (frame, atMs) => {
    const count = Math.floor((frame.length - HEADER_BYTES) / 3);
    if (count < 1 || frame[0] !== 0 || frame[9] !== 0) return;
    const stampNs = frame.readBigUInt64LE(1);
    if (stampNs === last?.stampNs) return;
    if (last) {
      const [stepSec, waitedSec] = [Number(stampNs - last.stampNs) / 1e9, (atMs - last.atMs) / 1000];
      const isBelieved = stepSec > 0 && stepSec < 2 * waitedSec + SLACK_SEC;
      const lostCount = Math.round(((isBelieved ? stepSec : waitedSec) * seen.count) / seen.sec) - count;
      if (lostCount > count / 2) sink.lost(lostCount, PACKETS_LOST);
      else if (isBelieved) Object.assign(seen, { count: seen.count + count, sec: seen.sec + stepSec });
    }
    last = { stampNs, atMs };
    sink.samples(
      [Float32Array.from({ length: count }, (_, at) => frame.readIntLE(HEADER_BYTES + 3 * at, 3))],
      atMs,
    );
  };
}
