import type { Headset, Health } from '../../src-shared/api/types.ts';
import { contactOf } from '../../src-shared/signal/contact.ts';
import { emptyBlock, joinBlocks, type SampleBlock } from '../../src-shared/signal/signal.ts';
import type { DeviceReport } from '../devices/driver.ts';

const WINDOW_SEC = 3;

/** Contact and battery: the headset's own figures, or else what the last seconds of signal show. */
export class HealthMonitor {
  readonly #headset: Headset;
  readonly #mainsHz: number;
  readonly #windowSamples: number;
  #blocks: SampleBlock[] = [];
  #sampleCount = 0;
  #report: DeviceReport = {};

  constructor(headset: Headset, mainsHz: number) {
    this.#headset = headset;
    this.#mainsHz = mainsHz;
    this.#windowSamples = Math.ceil(WINDOW_SEC * headset.sampleRateHz);
  }

  addSamples(block: SampleBlock): void {
    this.#blocks.push(block);
    this.#sampleCount += block[0].length;
    while (this.#sampleCount - this.#blocks[0][0].length >= this.#windowSamples)
      this.#sampleCount -= this.#blocks.shift()![0].length;
  }

  addReport({ batteryPercent, contact }: DeviceReport): void {
    this.#report = {
      batteryPercent: batteryPercent ?? this.#report.batteryPercent,
      contact: { ...this.#report.contact, ...contact },
    };
  }

  /** For when the signal has stopped, so that old contact is not shown as current. */
  forget(): void {
    this.#blocks = [];
    this.#sampleCount = 0;
    this.#report = { batteryPercent: this.#report.batteryPercent };
  }

  get health(): Health {
    const { channels } = this.#headset;
    const recent = this.#blocks.length > 0 ? joinBlocks(this.#blocks) : emptyBlock(channels.length, 0);
    const reported = new Map(Object.entries(this.#report.contact ?? {}));
    return {
      batteryPercent: this.#report.batteryPercent ?? null,
      electrodes: channels.map((name, index) => ({
        name,
        contact: reported.get(name) ?? contactOf(recent[index], this.#headset, this.#mainsHz),
      })),
    };
  }
}
