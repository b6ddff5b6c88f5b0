import { UserError, messageOf } from '../../../src-shared/errors.ts';
import { clause, say, stock, type Words } from '../../../src-shared/messages/message.ts';
import { intervalsHeader } from '../../../src-shared/signal/stream.ts';
import { IntervalFeed, rateFeed, rateHeader } from '../beat-feeds.ts';
import { overBluetooth, type DeviceKind } from '../ble/driver.ts';
import { Link } from '../ble/link.ts';
import { sensorNamed, type Connection, type DeviceContext, type Driver } from '../driver.ts';
import { hostNowMs } from '../host-clock.ts';
import { abortError, within } from '../wait.ts';
import { BATTERY, HEART_RATE, readMeasurement } from './heart-rate.ts';
import { ECG_RATE_HZ, POLAR, START_ECG, STOP_ECG, ecgDecoder, isStopNotice, refusalIn } from './polar.ts';

const TIMING = { scanMs: 3000, answerMs: 10_000 };
const STOP_MS = 300;

const STRAPS: DeviceKind = {
  driverId: 'strap',
  services: [HEART_RATE.service, BATTERY.service, POLAR.service],
  isOne: ({ name, services }) => services.some((uuid) => /^(0000)?180d/i.test(uuid)) || /^Polar /.test(name),
  several: (names, first) =>
    say`Several heart sensors are in reach: ${names}. Choose one, as in strap:${first}.`,
  notFound: (address) =>
    say`${address === '' ? clause`No heart sensor was` : clause`${address} was not`} found. Wet the strap and put it on, and close any app on a phone or watch that is connected to it.`,
};

/** Gives the reason if there will be no ECG. */
async function startEcg(
  link: Link,
  onFrame: (bytes: Buffer) => void,
  answerMs: number,
  signal: AbortSignal,
): Promise<Words | null> {
  const reply = Promise.withResolvers<Words | null>();
  await link.subscribe(
    POLAR.control,
    (bytes) => {
      const refusal = refusalIn(bytes);
      if (refusal !== undefined) reply.resolve(refusal);
      else if (isStopNotice(bytes)) void link.request(POLAR.control, START_ECG).catch(() => {});
    },
    signal,
  );
  await link.subscribe(POLAR.data, onFrame, signal);
  await link.request(POLAR.control, START_ECG, signal);
  const refusal = await within(answerMs, reply.promise, signal);
  return refusal === undefined ? say`it does not answer` : refusal;
}

async function open(
  link: Link,
  name: string,
  answerMs: number,
  { signal, capture }: DeviceContext,
): Promise<Connection> {
  if (!link.has(HEART_RATE.measurement)) throw new UserError(say`${name} does not offer a heart rate.`);
  const handlers = new Map<string, (bytes: Buffer, atMs: number) => void>();
  const pass = (uuid: string) => (bytes: Buffer) => {
    capture?.(uuid, bytes);
    handlers.get(uuid)?.(bytes, hostNowMs());
  };
  await link.subscribe(HEART_RATE.measurement, pass(HEART_RATE.measurement), signal);
  const battery = link.has(BATTERY.level) ? await link.read(BATTERY.level, signal).catch(() => null) : null;
  const isPolar = link.has(POLAR.control) && link.has(POLAR.data);
  const refusal = isPolar ? await startEcg(link, pass(POLAR.data), answerMs, signal).catch(messageOf) : null;
  const hasEcg = isPolar && refusal === null;
  link.ended.throwIfAborted();
  if (signal.aborted) throw abortError(signal);
  let closing: Promise<void> | undefined;
  return {
    isSensor: true,
    headset: sensorNamed(name, refusal ? [say`${name} gives its beats but no ECG: ${refusal}.`] : []),
    start(sink) {
      const addRate = rateFeed(sink.stream!(rateHeader(name)));
      let intervals: IntervalFeed | undefined;
      if (hasEcg)
        handlers.set(
          POLAR.data,
          ecgDecoder(
            sink.stream!({
              kind: 'ecg',
              channels: ['ECG'],
              unit: 'µV',
              sampleRateHz: ECG_RATE_HZ,
              source: name,
            }),
          ),
        );
      handlers.set(HEART_RATE.measurement, (bytes, atMs) => {
        const read = readMeasurement(bytes);
        if (!read) return;
        addRate(read.bpm, atMs);
        if (read.intervalsMs.length > 0) intervals ??= new IntervalFeed(sink.stream!(intervalsHeader(name)));
        intervals?.add(read.intervalsMs, atMs);
      });
      const fail = (): void => void (closing ?? sink.failed(link.ended.reason as Error));
      queueMicrotask(() => {
        if (link.ended.aborted) return fail();
        link.ended.addEventListener('abort', fail);
        if (battery?.length && battery[0] <= 100) sink.report({ batteryPercent: battery[0] });
      });
    },
    close() {
      handlers.clear();
      // An H10 that is left streaming stays on until its battery is empty.
      const stop = async (): Promise<void> => {
        if (hasEcg) await within(STOP_MS, link.request(POLAR.control, STOP_ECG)).catch(() => {});
      };
      return (closing ??= stop().then(() => link.close()));
    },
  };
}

export function strapDriver(changes: Partial<typeof TIMING> = {}): Driver {
  const timing = { ...TIMING, ...changes };
  return {
    id: STRAPS.driverId,
    name: stock('Chest strap'),
    description: say`Any heart sensor with the Bluetooth Heart Rate service. A Polar H10 gives its ECG too.`,
    dataKind: 'measured',
    asSensor: 'only',
    ...overBluetooth(STRAPS, timing, (link, name, context) => open(link, name, timing.answerMs, context)),
  };
}

export const strap = strapDriver();
