import * as fc from 'fast-check';
import { expect } from 'vitest';
import { UserError } from '../../../src-shared/errors.ts';
import { compareWithKnown } from '../../emulators/known-signal.js';
import { collectingSink, contextFor } from '../../support/devices.js';

/** The lengths of the first pieces that a stream comes in. */
export const cuts = fc.array(fc.integer({ min: 1, max: 50 }), { maxLength: 60, size: 'max' });

export function parseInPieces(parser, bytes, lengths) {
  let at = 0;
  return [...lengths, bytes.length].flatMap((length) => parser.push(bytes.subarray(at, (at += length))));
}

export async function closedAfter({ onTestFinished }, opening) {
  const opened = await opening;
  onTestFinished(() => opened.close());
  return opened;
}

export async function startRecording(context, driver, emulator, settings) {
  const connection = await closedAfter(context, driver.connect(emulator.path, contextFor({ settings })));
  const sink = collectingSink(connection.headset.channels.length);
  connection.start(sink);
  return { connection, sink };
}

export function expectKnownSignal(channels, emulator, stretchCount = 1) {
  const { stretches, worstErrorUv } = compareWithKnown(channels, emulator);
  expect(stretches).toHaveLength(stretchCount);
  expect(worstErrorUv).toBeLessThanOrEqual(emulator.toleranceUv);
}

export async function expectRefusal(attempt, message) {
  await expect(attempt).rejects.toThrow(message);
  await expect(attempt).rejects.toBeInstanceOf(UserError);
}

export const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });
