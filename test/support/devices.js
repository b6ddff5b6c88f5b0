import { expect } from 'vitest';
import { DEFAULT_SETTINGS } from '../../src-shared/study/settings.ts';

/** What a driver needs to reach an emulator. */
export function contextFor({ settings, cortexSecret = null, bluetoothBindings } = {}, changes = {}) {
  return {
    settings: { ...DEFAULT_SETTINGS, ...settings },
    speed: 1,
    readCortexSecret: async () => cortexSecret,
    bluetoothBindings,
    signal: new AbortController().signal,
    ...changes,
  };
}

/** A sink that lays what it is given on one sample clock, with NaN for what was lost. */
export function collectingSink(channelCount) {
  const channels = Array.from({ length: channelCount }, () => []);
  const sink = {
    channels,
    gaps: [],
    reports: [],
    failures: [],
    samples: (block) =>
      block.forEach((values, channel) => values.forEach((value) => channels[channel].push(value))),
    lost(sampleCount, reason) {
      sink.gaps.push({ startSample: channels[0].length, sampleCount, reason });
      for (const values of channels) for (let i = 0; i < sampleCount; i++) values.push(NaN);
    },
    report: (report) => sink.reports.push(report),
    /** Each further stream, with its `header`, as a sink of this kind. */
    streams: [],
    stream(header) {
      sink.streams.push(Object.assign(collectingSink(header.channels.length), { header }));
      return sink.streams.at(-1);
    },
    exhausted() {},
    failed: (error) => sink.failures.push(error),
    /** Resolves once the clock has come this far. */
    reaches: (sampleCount) =>
      expect
        .poll(() => channels[0].length, { timeout: 60_000, interval: 20 })
        .toBeGreaterThanOrEqual(sampleCount),
  };
  return sink;
}
