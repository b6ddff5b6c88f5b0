import { UserError } from '../../../src-shared/errors.ts';
import { say, stock } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import { streamKindOf } from '../../formats/stream-kinds.ts';
import type { Connection, Driver } from '../driver.ts';
import { hostNowMs } from '../host-clock.ts';
import { ticks } from '../none.ts';
import { checkSerial } from '../serial/check.ts';
import { connectSerial, type SerialLink } from '../serial/link.ts';
import { PORT_HINT, scanPorts, type PortKind } from '../serial/ports.ts';
import { SampleOrder } from '../serial/sample-order.ts';
import { Board, STOP } from './board.ts';
import { measureInput } from './impedance.ts';
import { COUNTER_CYCLE, FULL_SCALE_UV, PACKET_RATE_HZ } from './packets.ts';

export const CYTON_PORTS: PortKind = {
  driverId: 'cyton',
  name: 'OpenBCI Cyton',
  usbId: '0403:6015',
  names: /ttyUSB|usbserial|^FTDIBUS.*6015/i,
};

async function openCyton(link: SerialLink, names: string[], replyMs: number): Promise<Connection> {
  const board = new Board(link, replyMs);
  await board.reset();
  const { hasDaisy } = board;
  const inputs = range(hasDaisy ? 16 : 8);
  const used = inputs.filter((input) => names[input]);
  const unused = inputs.filter((input) => !names[input]);
  const hearts = used.filter((input) => streamKindOf(names[input]) === 'ecg');
  const electrodes = used.filter((input) => !hearts.includes(input));
  const setUp = async (): Promise<void> => {
    await board.powerDown(unused);
    await board.makeBipolar(hearts);
  };
  await setUp();
  const name = hasDaisy ? stock('OpenBCI Cyton with Daisy') : 'OpenBCI Cyton';
  const eegOf = (block: SampleBlock): SampleBlock =>
    electrodes.length > 0 ? block.slice(0, electrodes.length) : ticks(block[0].length);
  const packetsPerSample = hasDaisy ? 2 : 1;
  const sampleRateHz = PACKET_RATE_HZ / packetsPerSample;
  let order: SampleOrder | undefined;
  let measuring: Promise<Record<string, number>> | undefined;
  let isClosed = false;

  const stream = async (into: SampleOrder): Promise<void> => {
    const parser = board.newParser();
    link.onBytes = (bytes) =>
      into.add(
        parser.push(bytes).map(({ counter, valuesUv }) => ({
          counter,
          valuesUv: [...electrodes, ...hearts].map((input) => valuesUv[input]),
        })),
        hostNowMs(),
      );
    await board.start();
  };
  const fail = (error: unknown): Promise<void> => link.close(error as Error, STOP);

  /** Only a reset that the board confirms shows that the current is off. Without one, nothing more is delivered. */
  const resume = async (): Promise<void> => {
    await board.reset();
    if (board.hasDaisy !== hasDaisy)
      throw new UserError(say`The Daisy module came loose or was added. Seat it firmly, then connect again.`);
    await setUp();
    if (order) await stream(order);
  };

  const measure = async (): Promise<Record<string, number>> => {
    link.onBytes = () => undefined;
    order?.restart(stock('Impedance was measured'));
    try {
      await board.stop();
      const found: [string, number][] = [];
      for (const input of electrodes)
        found.push([names[input], await measureInput(link, board, input, replyMs)]);
      return Object.fromEntries(found);
    } finally {
      await resume().catch(fail);
      measuring = undefined;
    }
  };

  return {
    headset: {
      name,
      channels: electrodes.map((input) => names[input]),
      sampleRateHz,
      dataKind: 'measured',
      speed: 1,
      rangeUv: [-FULL_SCALE_UV, FULL_SCALE_UV],
      warnings: hasDaisy ? [say`With the Daisy module, the Cyton records at 125 Hz instead of 250 Hz.`] : [],
    },
    start(sink) {
      const channels = hearts.map((input) => names[input]);
      const ecg =
        hearts.length > 0
          ? sink.stream?.({ kind: 'ecg', channels, unit: 'µV', sampleRateHz, source: name }, true)
          : undefined;
      order = new SampleOrder(
        { sampleRateHz, counterCycle: COUNTER_CYCLE / packetsPerSample },
        {
          samples(block) {
            ecg?.samples(block.slice(electrodes.length));
            sink.samples(eegOf(block));
          },
          lost: (sampleCount, reason) => sink.lost(sampleCount, reason),
        },
      );
      link.onEnd((reason) => {
        order?.restart();
        if (!isClosed) sink.failed(reason);
      });
      if (!measuring) stream(order).catch(fail);
    },
    held: () => (electrodes.length > 0 && order ? order.held.map(eegOf) : []),
    measureImpedance: () => (measuring ??= measure()),
    close() {
      isClosed = true;
      return link.close(undefined, STOP);
    },
  };
}

/** `replyMs` is how long the board may take to answer. A reset takes it about a second. */
export function cytonDriver(replyMs: number): Driver {
  return {
    id: CYTON_PORTS.driverId,
    name: CYTON_PORTS.name,
    description: say`8 channels, or 16 with the Daisy module, through the USB dongle.`,
    dataKind: 'measured',
    addressHint: PORT_HINT,
    scan: () => scanPorts(CYTON_PORTS),
    check: () => checkSerial(CYTON_PORTS),
    connect: (path, { settings, signal, capture }) =>
      connectSerial({ path, baudRate: 115_200, capture }, signal, (link) =>
        openCyton(link, settings.cytonChannels, replyMs),
      ),
  };
}

export const cyton = cytonDriver(4000);
