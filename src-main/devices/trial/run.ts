import { arch, release, type } from 'node:os';
import manifest from '../../../package.json' with { type: 'json' };
import {
  CAPTURE_NOTICE,
  TRIAL_SEC,
  type Frame,
  type TrialReport,
  type TrialStage,
} from '../../../src-shared/api/trial.ts';
import type { Finding } from '../../../src-shared/api/types.ts';
import { messageOf, UserError } from '../../../src-shared/errors.ts';
import { say, type Words } from '../../../src-shared/messages/message.ts';
import { emptyBlock, joinBlocks, type SampleBlock } from '../../../src-shared/signal/signal.ts';
import type { Capture, Connection, DeviceContext } from '../driver.ts';
import { hostNowMs } from '../host-clock.ts';
import { connectDevice, driverOf } from '../registry.ts';
import { within } from '../wait.ts';
import { judgeTrial, type TrialSignal } from './judge.ts';
import { withoutNames } from './without-names.ts';

/** Small enough to attach to a message. */
const MAX_CAPTURE_BYTES = 16 * 2 ** 20;

function capturingInto(kept: TrialReport['capture'], originMs: number): Capture {
  let byteCount = 0;
  return (channel, data) => {
    if (kept.isCutShort) return;
    const frame: Frame = {
      atMs: Math.round(10 * (hostNowMs() - originMs)) / 10,
      channel,
      ...(Buffer.isBuffer(data) ? { bytes: data.toString('base64') } : { json: data }),
    };
    kept.isCutShort = (byteCount += JSON.stringify(frame).length) > MAX_CAPTURE_BYTES;
    if (!kept.isCutShort) kept.frames.push(frame);
  };
}

async function listen(
  connection: Connection,
  durationSec: number,
  signal: AbortSignal,
  onStage: (stage: TrialStage) => void,
): Promise<{ heard: TrialSignal | null; failure: Error | undefined }> {
  const blocks: SampleBlock[] = [];
  const heard = {
    closedFromSample: Infinity,
    arrivals: [] as TrialSignal['arrivals'],
    lostCount: 0,
    gapCount: 0,
  };
  let sampleCount = 0;
  const failed = Promise.withResolvers<Error>();
  connection.start({
    samples(block) {
      blocks.push(block);
      heard.arrivals.push({ sampleCount: (sampleCount += block[0].length), atMs: hostNowMs() });
    },
    lost(count) {
      blocks.push(emptyBlock(connection.headset.channels.length, count));
      sampleCount += count;
      heard.lostCount += count;
      heard.gapCount++;
    },
    report() {},
    exhausted() {},
    failed: failed.resolve,
  });
  const half = (stage: TrialStage): Promise<Error | undefined> => {
    onStage(stage);
    return within(500 * durationSec, failed.promise, signal);
  };
  let failure = await half('eyes-open');
  heard.closedFromSample = sampleCount;
  failure ??= await half('eyes-closed');
  const silentMs = hostNowMs() - (heard.arrivals.at(-1)?.atMs ?? -Infinity);
  if (silentMs > 2000) failure ??= new UserError(say`The headset sends nothing.`);
  return { heard: heard.arrivals.length > 0 ? { ...heard, samples: joinBlocks(blocks) } : null, failure };
}

/** A headset that cannot be connected gets a report too. Only a cancellation and an unknown driver are refused. */
export async function runTrial(
  deviceId: string,
  context: DeviceContext,
  onStage: (stage: TrialStage) => void,
  durationSec = TRIAL_SEC,
): Promise<TrialReport> {
  const { driver, address } = driverOf(deviceId);
  const originMs = hostNowMs();
  const capture: TrialReport['capture'] = { startMs: null, isCutShort: false, frames: [] };
  const checks: Finding[] = [];
  const subject = say`Connection`;
  let connection: Connection | undefined;
  try {
    onStage('connecting');
    connection = await connectDevice(deviceId, { ...context, capture: capturingInto(capture, originMs) });
    if (connection.headset.channels.length === 0)
      throw new UserError(say`It gives no EEG, and the trial is of a headset.`);
    capture.startMs = Math.floor(hostNowMs() - originMs);
    const { heard, failure } = await listen(connection, durationSec, context.signal, onStage);
    checks.push(
      failure
        ? { subject, status: 'fault', text: messageOf(failure) }
        : {
            subject,
            status: 'ok',
            text: say`It was made in ${(capture.startMs / 1000).toFixed(1)} s, and held.`,
          },
      ...(heard ? judgeTrial(heard, connection.headset, context.settings.mainsHz) : []),
    );
  } catch (error) {
    if (context.signal.aborted) throw new UserError(say`The trial was cancelled.`);
    checks.push({ subject, status: 'fault', text: messageOf(error) });
  } finally {
    await connection?.close();
  }
  const { headset } = connection ?? {};
  const unnamed = (text: Words): string =>
    withoutNames(text, [address, ...address.split(/[@#]/), headset?.name ?? '']);
  return {
    format: 'stillwave-headset-report',
    formatVersion: 1,
    notice: CAPTURE_NOTICE,
    computer: {
      stillwave: manifest.version,
      node: process.versions.node,
      electron: process.versions.electron,
      system: `${type()} ${release()} ${arch()}`,
    },
    driver: driver.id,
    headset: headset
      ? {
          channels: headset.channels,
          sampleRateHz: headset.sampleRateHz,
          dataKind: headset.dataKind,
          warnings: headset.warnings.map(unnamed),
        }
      : null,
    checks: checks.map((one) => (one.subject === subject ? { ...one, text: unnamed(one.text) } : one)),
    capture,
  };
}
