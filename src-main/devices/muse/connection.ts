// Takes a linked headband from its first command to its last sample.
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import type { Link } from '../ble/link.ts';
import type { Connection, DeviceContext, DeviceReport, SampleSink, SideSink } from '../driver.ts';
import { hostNowMs } from '../host-clock.ts';
import { pause, within } from '../wait.ts';
import { ATHENA } from './athena.ts';
import { CLASSIC } from './classic.ts';
import { encodeCommand, ReplyReader } from './control.ts';
import {
  CONTROL,
  MUSE_CHANNELS,
  MUSE_RATE_HZ,
  reportBattery,
  type Firmware,
  type StreamSink,
} from './protocol.ts';

export interface Timing {
  /** How long to listen for headbands. */
  scanMs: number;
  /** How long to wait for each answer, and for the first samples. */
  answerMs: number;
  /** Between commands. */
  pauseMs: number;
  keepAliveMs: number;
}

/** The four electrodes and motion. */
const PLAIN_PRESET = 'p21';
const NO_PULSE = say`This headband would not start with its pulse sensor, and records without it.`;
const HALT_MS = 300;
const RESET = say`Reset it by holding its button down for 30 seconds, then switch it on and try again.`;
const NO_TELEMETRY = say`This headband does not report its battery while it records. Using it once with the Muse app can cure that.`;

function firmwareOf(link: Link, name: string): Firmware {
  // A headband that has the first classic electrode is no Athena, whatever else it has.
  const firmware = link.has(CLASSIC.eegUuids[0]) ? CLASSIC : ATHENA;
  if (![CONTROL, ...firmware.eegUuids].every((uuid) => link.has(uuid)))
    throw new UserError(say`${name} does not offer its EEG channels. ${RESET}`);
  return firmware;
}

/** Resolves once samples are coming. If it throws, the caller closes the link. */
export async function startStreaming(
  link: Link,
  name: string,
  timing: Timing,
  { signal: cancelled, capture, settings }: Pick<DeviceContext, 'signal' | 'capture' | 'settings'>,
): Promise<Connection> {
  const signal = AbortSignal.any([cancelled, link.ended]);
  const firmware = firmwareOf(link, name);
  const warnings = [...firmware.warnings];
  const send = (command: string, until?: AbortSignal): Promise<void> =>
    link.write(CONTROL, encodeCommand(command), until);

  let sink: SampleSink | undefined;
  let lastReport: DeviceReport | undefined;
  const firstSamples = Promise.withResolvers<true>();
  const stream: StreamSink = {
    samples(block) {
      firstSamples.resolve(true);
      sink?.samples(block);
    },
    lost: (sampleCount, reason) => sink?.lost(sampleCount, reason),
    stream(header) {
      let side: SideSink | undefined;
      const opened = (): SideSink | undefined =>
        sink && (side ??= sink.stream?.({ ...header, source: name }));
      return {
        samples: (block) => opened()?.samples(block),
        lost: (count, reason) => opened()?.lost(count, reason),
      };
    },
    report(report) {
      lastReport = report;
      sink?.report(report);
    },
  };
  const decoder = firmware.decoder(stream);
  const decode = (uuid: string): Promise<void> =>
    link.subscribe(
      uuid,
      (bytes) => {
        capture?.(uuid, bytes);
        decoder.add(uuid, bytes, hostNowMs());
      },
      signal,
    );

  const replies = new ReplyReader();
  let replied = Promise.withResolvers<void>();
  let refusalCode: number | undefined;
  const readReplies = (bytes: Buffer): void => {
    for (const { rc, bp, hw, fw } of replies.add(bytes)) {
      // The whole reply has the headband's name, serial number and address.
      capture?.('reply', { rc, hw, fw });
      if (typeof rc === 'number' && rc !== 0) refusalCode = rc;
      reportBattery(stream, bp);
      replied.resolve();
    }
  };

  await link.subscribe(CONTROL, readReplies, signal);
  const { telemetryUuid, keepAliveCommand } = firmware;
  if (telemetryUuid) {
    if (link.has(telemetryUuid)) await decode(telemetryUuid).catch(() => warnings.push(NO_TELEMETRY));
    else warnings.push(NO_TELEMETRY);
  }
  for (const uuid of firmware.eegUuids) await decode(uuid);
  // The Muse 2016 has no pulse sensor.
  const wantsPulse = settings.musePulse && firmware.pulseUuids.every((uuid) => link.has(uuid));
  for (const uuid of [...firmware.motionUuids, ...(wantsPulse ? firmware.pulseUuids : [])])
    if (link.has(uuid)) await decode(uuid).catch(() => {});

  // Replies are not required: what counts is whether samples follow.
  const startsWith = async (preset: string): Promise<boolean> => {
    for (const step of firmware.startSteps(preset)) {
      replied = Promise.withResolvers();
      await send(step.command, signal);
      if (step.pause === undefined) await within(timing.pauseMs, replied.promise, signal);
      else await pause(step.pause * timing.pauseMs, signal);
    }
    return (await within(timing.answerMs, firstSamples.promise, signal)) === true;
  };
  const hasPulse = wantsPulse && (await startsWith(firmware.pulsePreset));
  if (wantsPulse && !hasPulse) warnings.push(NO_PULSE);
  if (!hasPulse && !(await startsWith(PLAIN_PRESET))) {
    const cause =
      refusalCode === undefined ? say`sends no signal` : say`refuses to start (code ${refusalCode})`;
    throw new UserError(
      say`${name} is connected but ${cause}. Take it off its charger if it is on one. ${RESET}`,
    );
  }

  // If it fails, the link reports that it broke, or the recorder notices the silence.
  const keepAlive =
    keepAliveCommand && setInterval(() => void send(keepAliveCommand).catch(() => {}), timing.keepAliveMs);
  let closing: Promise<void> | undefined;
  /** Delivers what is held, and nothing after it. Returns the sink that was in use. */
  const finish = (): SampleSink | undefined => {
    const last = sink;
    clearInterval(keepAlive);
    try {
      decoder.flush();
    } catch {
      // A sink that throws must not keep the link open, or the failure from being reported.
    }
    sink = undefined;
    return last;
  };
  const fail = (): void => finish()?.failed(link.ended.reason as Error);
  link.ended.addEventListener('abort', fail);

  const close = async (): Promise<void> => {
    link.ended.removeEventListener('abort', fail);
    // The caller may be the sink, in the middle of a delivery.
    await Promise.resolve().then(finish);
    await within(HALT_MS, send('h')).catch(() => {});
    await link.close();
  };

  return {
    headset: {
      name: name + firmware.nameSuffix,
      channels: [...MUSE_CHANNELS],
      sampleRateHz: MUSE_RATE_HZ,
      dataKind: 'measured',
      speed: 1,
      rangeUv: firmware.rangeUv,
      warnings,
    },
    start(target) {
      queueMicrotask(() => {
        if (closing) return;
        if (link.ended.aborted) return target.failed(link.ended.reason as Error);
        sink = target;
        if (lastReport) target.report(lastReport);
      });
    },
    held: () => decoder.held,
    close: () => (closing ??= close()),
  };
}
