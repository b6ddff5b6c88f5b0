import type { Headset, SensorStatus } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { keyOfStream, type StreamHeader } from '../../src-shared/signal/stream.ts';
import type { DeviceChoice } from '../store/sessions.ts';
import { HeadsetLink, type Opener } from './headset-link.ts';
import type { Arrival } from './side-streams.ts';

interface Sensor {
  device: DeviceChoice;
  link: HeadsetLink;
  batteryPercent: number | null;
}

const MAX_SENSOR_COUNT = 8;

/** One sensor may be reached in two ways. Its stream is then taken from the first. */
export function firstWith(links: HeadsetLink[], header: StreamHeader): HeadsetLink | undefined {
  const key = keyOfStream(header);
  return links.find(({ streams }) =>
    streams.some((one) => one.source === header.source && keyOfStream(one) === key),
  );
}

/** The sources beside the headset. Each comes back by itself, and none can hold up a visit. */
export class Sensors {
  readonly #onStream: (arrival: Arrival, link: HeadsetLink) => void;
  readonly #onChange: () => void;
  #all: Sensor[] = [];

  constructor(onStream: (arrival: Arrival, link: HeadsetLink) => void, onChange: () => void) {
    this.#onStream = onStream;
    this.#onChange = onChange;
  }

  get status(): SensorStatus[] {
    return this.#all.map(({ device, link, batteryPercent }) => {
      const { name, dataKind, warnings } = link.headset;
      const kinds = [...new Set(link.streams.map(({ kind }) => kind))];
      return { device: device.id, name, dataKind, warnings, kinds, batteryPercent, outage: link.outage };
    });
  }

  /** What it takes to connect them again after a crash. */
  get choices(): NonNullable<DeviceChoice['also']> {
    return this.#all.map(({ device, link }) => ({ ...device, headset: link.headset }));
  }

  get links(): HeadsetLink[] {
    return this.#all.map(({ link }) => link);
  }

  refuseIfFull(): void {
    if (this.#all.length >= MAX_SENSOR_COUNT)
      throw new UserError(say`At most ${MAX_SENSOR_COUNT} sensors can be recorded.`);
  }

  /** It delivers nothing until the link is given a connection, or told to wait for one. */
  add(device: DeviceChoice, headset: Headset, open: Opener): HeadsetLink {
    const ignore = (): void => undefined;
    const sensor: Sensor = {
      device,
      batteryPercent: null,
      link: new HeadsetLink(headset, open, {
        samples: ignore,
        lost: ignore,
        exhausted: ignore,
        stream: (arrival) => this.#onStream(arrival, sensor.link),
        report: ({ batteryPercent = sensor.batteryPercent }) => {
          if (batteryPercent === sensor.batteryPercent) return;
          sensor.batteryPercent = batteryPercent;
          this.#onChange();
        },
        outageChanged: this.#onChange,
      }),
    };
    this.#all.push(sensor);
    return sensor.link;
  }

  /** One, or all. Returns their links, for the caller to close. */
  remove(deviceId?: string): HeadsetLink[] {
    const gone = this.#all.filter(({ device }) => (deviceId ?? device.id) === device.id);
    this.#all = this.#all.filter((one) => !gone.includes(one));
    return gone.map(({ link }) => link);
  }
}
