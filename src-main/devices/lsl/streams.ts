// What a stream says of itself, and which one an address means.
import type { FoundDevice } from '../../../src-shared/api/types.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { clause, say, type Words } from '../../../src-shared/messages/message.ts';

export interface Stream {
  /** New each time the outlet starts. */
  uid: string;
  name: string;
  type: string;
  host: string;
  sourceId: string;
  channelCount: number;
  /** 0 for an irregular stream. */
  rateHz: number;
  format: number;
}

/** Of liblsl's formats, 1 to 7. All but text are numbers. */
export const FORMAT = { float32: 1, text: 3, last: 7 };

export const MAX_CHANNELS = 256;
const MIN_RATE_HZ = 50;
export const MAX_RATE_HZ = 5000;

/** Text from the network, made fit for a screen or a file. */
export function printable(text: string, maxLength: number): string {
  return text
    .replace(/\p{Cc}+/gu, ' ')
    .trim()
    .slice(0, maxLength)
    .toWellFormed()
    .trim();
}

export function titleOf(stream: Stream): string {
  return printable(stream.name, 60);
}

export function isEeg({ type }: Stream): boolean {
  return /^(eeg|exg|signal)$/i.test(type.trim());
}

export function hasKnownFormat({ format }: Stream): boolean {
  return format >= 1 && format <= FORMAT.last;
}

/** Why a stream cannot be recorded as EEG, with the remedy; null if it can. */
function refusalOf(stream: Stream): Words | null {
  const { channelCount, rateHz } = stream;
  const subject = say`The LSL stream "${titleOf(stream)}"`;
  if (stream.format === FORMAT.text || !hasKnownFormat(stream))
    return say`${subject} carries text, not numbers. Choose the amplifier's EEG stream.`;
  if (rateHz === 0) return say`${subject} has no regular sampling rate. Choose the amplifier's EEG stream.`;
  if (!isEeg(stream))
    return say`${subject} has the type "${printable(stream.type, 30)}". Set its type to EEG in the program that sends it.`;
  if (!(rateHz >= MIN_RATE_HZ && rateHz <= MAX_RATE_HZ))
    return say`${subject} runs at ${rateHz} Hz. Set a rate from ${MIN_RATE_HZ} to ${MAX_RATE_HZ} Hz in the program that sends it.`;
  if (channelCount < 1 || channelCount > MAX_CHANNELS)
    return say`${subject} has ${channelCount} channels. Select 1 to ${MAX_CHANNELS} in the program that sends it.`;
  return null;
}

const placeOf = ({ name, host }: Stream): string => `${name}@${host}`;
const sourceOf = (stream: Stream): string => `${placeOf(stream)}#${stream.sourceId}`;

/** Some outlets make up a new source id at each start, so it is used only to tell twins apart. */
export function idOf(stream: Stream, all: Stream[]): string {
  const hasTwin = all.some((other) => other !== stream && placeOf(other) === placeOf(stream));
  return `lsl:${hasTwin ? sourceOf(stream) : placeOf(stream)}`;
}

export function listEeg(streams: Stream[]): FoundDevice[] {
  return streams
    .filter(isEeg)
    .map((stream, _, all) => ({
      id: idOf(stream, all),
      name: titleOf(stream),
      detail:
        refusalOf(stream) ??
        say`${stream.channelCount} channels at ${stream.rateHz} Hz, from ${printable(stream.host, 60)}`,
    }))
    .sort((a, b) => a.id.localeCompare(b.id));
}

/** Whether `address` is an id of this stream, as a scan gives it, and not just its name. */
export function isListedAs(address: string, stream: Stream): boolean {
  return address === placeOf(stream) || address === sourceOf(stream);
}

export function chooseStream(address: string, streams: Stream[]): Stream {
  const named = streams.filter((stream) =>
    address === '' ? isEeg(stream) : address === stream.name || isListedAs(address, stream),
  );
  if (named.length === 0)
    throw new UserError(
      say`${address === '' ? clause`No EEG stream was found on LSL` : clause`The LSL stream "${address}" was not found`}. Start LSL streaming in the amplifier's program. If that runs on another computer, check that both are on one network and that no firewall blocks them.`,
    );
  // One program often gives its EEG, motion and markers the same name.
  const usable = named.filter((stream) => refusalOf(stream) === null);
  if (usable.length === 0) throw new UserError(refusalOf(named.find(isEeg) ?? named[0])!);
  if (usable.length > 1) {
    const ids = listEeg(usable).map(({ id }) => printable(id, 200));
    throw new UserError(
      say`There are several EEG streams on LSL: ${ids.join(', ')}. Choose one, or stop the others.`,
    );
  }
  return usable[0];
}
