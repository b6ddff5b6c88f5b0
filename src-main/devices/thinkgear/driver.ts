import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { SampleBlock } from '../../../src-shared/signal/signal.ts';
import type { Connection, Driver } from '../driver.ts';
import { hostNowMs } from '../host-clock.ts';
import { checkSerial } from '../serial/check.ts';
import { connectSerial, type SerialLink } from '../serial/link.ts';
import { PORT_HINT, scanPorts, type PortKind } from '../serial/ports.ts';
import { SampleOrder } from '../serial/sample-order.ts';
import { findSignal, RAW_BAUD, type Waits } from './find-signal.ts';
import { PacketParser, SAMPLE_RATE_HZ, UV_PER_COUNT } from './packets.ts';
import { SampleCounter, STREAM } from './sample-counter.ts';

export const THINKGEAR_PORTS: PortKind = {
  driverId: 'thinkgear',
  name: 'NeuroSky ThinkGear',
  usbId: '1a86:7523',
  names: /ttyUSB|rfcomm|mindwave|mindset|^BTHENUM/i,
};

const CHANNEL = 'Fp1';
/** NeuroSky defines only 0 and 200. This limit between them is ours. */
const MAX_FAIR_POOR_SIGNAL = 50;
const HEADSET_LOST = say`The MindWave dongle has lost the headset. Check that it is on and near, and check its battery.`;

function contactOf(poorSignal: number): 'good' | 'fair' | 'poor' {
  if (poorSignal === 0) return 'good';
  return poorSignal <= MAX_FAIR_POOR_SIGNAL ? 'fair' : 'poor';
}

function connectionOn(link: SerialLink): Connection {
  let isClosed = false;
  let held = (): SampleBlock[] => [];
  return {
    headset: {
      name: THINKGEAR_PORTS.name,
      channels: [CHANNEL],
      sampleRateHz: SAMPLE_RATE_HZ,
      dataKind: 'measured',
      speed: 1,
      rangeUv: [-2048 * UV_PER_COUNT, 2047 * UV_PER_COUNT],
      warnings: [],
    },
    start(sink) {
      const parser = new PacketParser();
      const counter = new SampleCounter();
      const order = new SampleOrder(STREAM, sink);
      held = () => order.held;
      link.onEnd((reason) => {
        order.restart();
        if (!isClosed) sink.failed(reason);
      });
      link.onBytes = (bytes) => {
        const atMs = hostNowMs();
        const readings = parser.push(bytes);
        const end = readings.findIndex(
          (reading) => reading.kind === 'dongle' && reading.state === 'disconnected',
        );
        if (end >= 0) readings.length = end;
        counter.count(readings, atMs, order);
        for (const reading of readings)
          if (reading.kind === 'summary')
            sink.report({ contact: { [CHANNEL]: contactOf(reading.poorSignal) } });
        if (end >= 0) void link.close(new UserError(HEADSET_LOST));
      };
    },
    held: () => held(),
    close() {
      isClosed = true;
      return link.close();
    },
  };
}

export function thinkgearDriver(waits: Waits): Driver {
  return {
    id: THINKGEAR_PORTS.driverId,
    name: THINKGEAR_PORTS.name,
    description: say`One forehead channel from a MindWave, MindWave Mobile or ThinkGear module.`,
    dataKind: 'measured',
    addressHint: PORT_HINT,
    scan: () => scanPorts(THINKGEAR_PORTS),
    check: () => checkSerial(THINKGEAR_PORTS),
    connect: (path, { signal, capture }) =>
      connectSerial({ path, baudRate: RAW_BAUD, capture }, signal, async (link) => {
        await findSignal(link, waits);
        return connectionOn(link);
      }),
  };
}

export const thinkgear = thinkgearDriver({ listenMs: 1200, searchMs: 3000 });
