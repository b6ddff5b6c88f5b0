import type { Headset } from '../../../src-shared/api/types.ts';
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import type { StreamKind } from '../../../src-shared/signal/stream.ts';
import { kindOfStream } from '../../formats/stream-kinds.ts';
import {
  sensorNamed,
  type Capture,
  type Connection,
  type DeviceContext,
  type Driver,
  type SampleSink,
  type SideSink,
} from '../driver.ts';
import { hostNowMs } from '../host-clock.ts';
import { pollUntil } from '../wait.ts';
import { eegChannelsOf, type EegChannel } from './channels.ts';
import { deliver } from './deliver.ts';
import type { Inlet, Sample } from './inlet.ts';
import { LiblslAbsent, loadLiblsl } from './library.ts';
import { Resolver, SCAN_MS, scanStreams } from './resolver.ts';
import {
  chooseSensor,
  figureFeed,
  listSensors,
  sensorWarnings,
  sidesOf,
  splitAddress,
  type Side,
} from './sensors.ts';
import { StampOrder } from './stamp-order.ts';
import { chooseStream, isEeg, isListedAs, listEeg, titleOf } from './streams.ts';

const FIND_MS = 2000;
const FIRST_SAMPLE_MS = 2000;
const PULL_EVERY_MS = 20;
const MAX_SAMPLES_PER_PULL = 8192;
/** The year 2001 in Unix time. LSL's own clock counts from when the computer started. */
const LEAST_UNIX_SEC = 1e9;
/** How long before its arrival a sample can have been measured. Outside this, its stamp is not believed. */
const AGE_MS = { least: -50, most: 500 };

const UNIX_TIME = say`The LSL stream is stamped with the time of day instead of LSL's clock, so markers are placed by when the samples arrive. If the program that sends it has a choice, select the LSL clock.`;

const isOfBody = (kind?: StreamKind): boolean => kind !== undefined && kind !== 'motion';

function noAnswer(title: string): UserError {
  return new UserError(
    say`The LSL stream "${title}" was found but does not answer. Restart the program that sends it, and check that no firewall blocks it.`,
  );
}

async function findInlet(
  address: string,
  { signal, asSensor }: DeviceContext,
): Promise<{ inlet: Inlet; isSensor: boolean }> {
  const resolver = await Resolver.open(await loadLiblsl());
  try {
    // Only an id ends the search early: a name or an empty address could fit a stream that answers later.
    const isFound = (): boolean =>
      resolver.streams().some((one) => isEeg(one) !== Boolean(asSensor) && isListedAs(address, one));
    await pollUntil(isFound, address.includes('@') ? FIND_MS : SCAN_MS, signal);
    const all = resolver.streams();
    const named = address === '' ? [] : all.filter((one) => address === one.name || isListedAs(address, one));
    // A sensor that is named in place of a headset is recorded alone.
    const isSensor =
      asSensor === true ||
      splitAddress(address).kind !== undefined ||
      (!named.some(isEeg) && named.some((one) => isOfBody(kindOfStream(one.name, one.type))));
    const stream = (isSensor ? chooseSensor : chooseStream)(address, all);
    const inlet = await resolver.inletFor(stream);
    if (!inlet) throw noAnswer(titleOf(stream));
    return { inlet, isSensor };
  } finally {
    await resolver.close();
  }
}

function connectionTo(
  inlet: Inlet,
  channels: EegChannel[],
  sides: Side[],
  headset: Headset,
  capture?: Capture,
): Connection {
  let timer: NodeJS.Timeout | undefined;
  let order: StampOrder<Sample<Float64Array>> | undefined;
  let isClosed = false;
  let addFigures: ReturnType<typeof figureFeed> = null;

  const pull = (sink: SampleSink): void => {
    inlet.measureClock();
    const samples = inlet.pullNumbers(MAX_SAMPLES_PER_PULL);
    if (samples.length > 0)
      capture?.(
        'samples',
        samples.map(({ stampSec, values }) => [stampSec, ...values]),
      );
    order?.add(samples, hostNowMs());
    if (samples.length > 0)
      addFigures?.(
        samples.map(({ values }) => values[0]),
        hostNowMs(),
      );
    if (!inlet.isLost) return;
    clearInterval(timer);
    order?.flush();
    if (!isClosed)
      sink.failed(
        new UserError(
          say`The LSL stream "${headset.name}" has ended. Check the program that sends it, and the network.`,
        ),
      );
  };

  return {
    headset,
    isSensor: channels.length === 0,
    start(sink) {
      if (isClosed) return;
      timer = setInterval(pull, PULL_EVERY_MS, sink);
      if (channels.length === 0 && (addFigures = figureFeed(sides[0], sink))) return;
      // The sink may close the connection in the middle of a delivery.
      const whileOpen = (target?: SideSink): SideSink => ({
        samples: (block, lastSampleMs) => isClosed || target?.samples(block, lastSampleMs),
        lost: (sampleCount, reason) => isClosed || target?.lost(sampleCount, reason),
      });
      const outputs = [
        ...(channels.length > 0 ? [{ channels, target: whileOpen(sink) }] : []),
        ...sides.map((side) => ({ channels: side.channels, target: whileOpen(sink.stream?.(side.header)) })),
      ];
      order = new StampOrder(inlet.stream.rateHz || sides[0].header.sampleRateHz, {
        samples(samples, arrivalMs) {
          for (const output of outputs)
            deliver(samples, output.channels, output.target, (stampSec) => {
              const atMs = inlet.hostMsOf(stampSec);
              return arrivalMs - atMs >= AGE_MS.least && arrivalMs - atMs <= AGE_MS.most ? atMs : undefined;
            });
        },
        lost: (sampleCount, reason) => outputs.forEach(({ target }) => target.lost(sampleCount, reason)),
      });
    },
    held() {
      const blocks: SampleBlock[] = [];
      deliver(
        order?.held ?? [],
        channels,
        { samples: (block) => blocks.push(block), lost() {} },
        () => undefined,
      );
      return blocks;
    },
    close() {
      isClosed = true;
      clearInterval(timer);
      return inlet.close();
    },
  };
}

/** `sensor` is null for an EEG stream. */
async function open(
  inlet: Inlet,
  sensor: { kind?: StreamKind } | null,
  { signal, capture }: DeviceContext,
): Promise<Connection> {
  const name = titleOf(inlet.stream);
  const entries = await inlet.open(signal);
  if (!entries) throw noAnswer(name);
  capture?.('stream', { rateHz: inlet.stream.rateHz, channelCount: inlet.stream.channelCount, entries });
  if (sensor) {
    const sides = sidesOf(inlet.stream, entries, sensor.kind);
    return connectionTo(inlet, [], sides, sensorNamed(name, sensorWarnings(inlet.stream, sides)), capture);
  }
  const { channels, warnings } = eegChannelsOf(entries, inlet.stream.channelCount);

  let first: Sample<Float64Array>[] = [];
  await pollUntil(() => (first = inlet.pullNumbers(1)).length > 0 || inlet.isLost, FIRST_SAMPLE_MS, signal);
  if (first.length === 0)
    throw new UserError(
      say`The LSL stream "${name}" sends no samples. Switch the amplifier on, and start the measurement in its program.`,
    );
  if (first[0].stampSec > LEAST_UNIX_SEC) warnings.push(UNIX_TIME);

  return connectionTo(
    inlet,
    channels,
    sidesOf(
      inlet.stream,
      entries,
      undefined,
      channels.map(({ index }) => index),
    ),
    {
      name,
      channels: channels.map((channel) => channel.name),
      sampleRateHz: inlet.stream.rateHz,
      dataKind: 'measured',
      speed: 1,
      warnings,
    },
    capture,
  );
}

export const lsl: Driver = {
  id: 'lsl',
  name: 'Lab Streaming Layer',
  description: say`Any amplifier whose program sends an EEG stream over LSL.`,
  dataKind: 'measured',

  asSensor: 'also',
  async scan({ signal, asSensor }) {
    return (asSensor ? listSensors : listEeg)(await scanStreams(await loadLiblsl(), signal));
  },

  async check() {
    const subject = 'Lab Streaming Layer';
    try {
      const lib = await loadLiblsl();
      const version = lib.library_version();
      return [
        { subject, status: 'ok', text: `liblsl ${Math.floor(version / 100)}.${version % 100} (${lib.path})` },
      ];
    } catch (error) {
      return [
        { subject, status: error instanceof LiblslAbsent ? 'absent' : 'fault', text: messageOf(error) },
      ];
    }
  },

  async connect(address, context) {
    const { inlet, isSensor } = await findInlet(address, context);
    try {
      return await open(inlet, isSensor ? splitAddress(address) : null, context);
    } catch (error) {
      await inlet.close();
      throw error;
    }
  },
};
