// The flags that say what a file does not say itself.
import { InvalidArgumentError, type Command } from 'commander';
import type { Overlay } from '../../src-shared/api/import.ts';
import { VOLTAGE_UNITS, type ReadOptions, type VoltageUnit } from '../../src-shared/api/reading.ts';
import { CHANNEL_KINDS, type StreamKind } from '../../src-shared/signal/stream.ts';
import { uvPerUnit } from '../formats/channels.ts';
import { numberIn } from './command.ts';

export interface ReadingFlags {
  rate?: number;
  unit?: VoltageUnit;
  channels?: string[];
  names?: string[];
  stream?: [string, StreamKind][];
}

function parseUnit(text: string): VoltageUnit {
  const unit = VOLTAGE_UNITS.find((known) => uvPerUnit(known) === uvPerUnit(text));
  if (!unit) throw new InvalidArgumentError(`It must be one of ${VOLTAGE_UNITS.join(', ')}.`);
  return unit;
}

export function parseNames(text: string): string[] {
  const names = text.split(',').map((name) => name.trim());
  if (names.includes('')) throw new InvalidArgumentError('It must be names with commas between them.');
  return names;
}

function parseStream(text: string, earlier: [string, StreamKind][] = []): [string, StreamKind][] {
  const kind = CHANNEL_KINDS.find((one) => text.toLowerCase().endsWith(`=${one}`));
  if (!kind || text.length <= kind.length + 1)
    throw new InvalidArgumentError(`It must be a channel, = and one of ${CHANNEL_KINDS.join(', ')}.`);
  return [...earlier, [text.slice(0, -kind.length - 1), kind]];
}

export function withReadingFlags(command: Command): Command {
  return command
    .option('--rate <hz>', 'the sample rate of a file that states none', numberIn(1, 100_000))
    .option(
      '--unit <unit>',
      `the unit of a file that states none, or a wrong one: ${VOLTAGE_UNITS.join(', ')}`,
      parseUnit,
    )
    .option('--channels <list>', 'the channels that are EEG, by name or by number from 1', parseNames)
    .option('--names <list>', 'electrode names for the EEG channels, in order', parseNames)
    .option(
      '--stream <channel=kind>',
      `what a channel holds that is no EEG; may be repeated: ${CHANNEL_KINDS.join(', ')}`,
      parseStream,
    );
}

export function readingOf({ rate, unit, channels, names, stream }: ReadingFlags): ReadOptions | undefined {
  return (rate ?? unit ?? channels ?? names ?? stream)
    ? { sampleRateHz: rate, unit, channels, names, streams: stream }
    : undefined;
}

export interface OverlayFlags {
  protocol?: string;
  start?: number;
  stride?: number;
  baseline: boolean;
}

export function withOverlayFlags(command: Command): Command {
  const seconds = numberIn(0, 1e7);
  return command
    .option('--protocol <id>', "lay this protocol's phases over the recording")
    .option('--start <sec>', 'where its first phase begins (default: 0)', seconds)
    .option('--stride <sec>', 'from the start of one situation to the next (default: no pause)', seconds)
    .option('--no-baseline', 'leave its baseline out');
}

export function overlayOf(
  { protocol, start, stride, baseline }: OverlayFlags,
  command: Command,
): Overlay | undefined {
  if (protocol !== undefined) return { protocol, startSec: start ?? 0, strideSec: stride, baseline };
  if (start !== undefined || stride !== undefined || !baseline)
    command.error('error: --start, --stride and --no-baseline need --protocol');
  return undefined;
}
