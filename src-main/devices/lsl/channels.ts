// Which of a stream's channels are EEG, what they are called, and how they become microvolts.
import { UserError } from '../../../src-shared/errors.ts';
import { clause, say, type Words } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import { electrodeName } from '../../../src-shared/signal/electrodes.ts';
import { printable } from './streams.ts';

/** One `desc/channels/channel` of the metadata. What it leaves out is empty. */
export interface ChannelEntry {
  label: string;
  type: string;
  unit: string;
  /** Units per count, which Brain Products' programs give with integer samples. */
  scale: string;
}

export interface EegChannel {
  /** Its place in the stream. */
  index: number;
  name: string;
  uvPerValue: number;
}

/** The length of a label in EDF. */
const MAX_NAME_LENGTH = 16;
const NO_ENTRY: ChannelEntry = { label: '', type: '', unit: '', scale: '' };

/** MNE-LSL writes a unit as its power of ten in volts. */
const UNITS: [RegExp, number][] = [
  [/^((micro|[uµμ])[ -]?v(olts?)?|-6)$/i, 1],
  [/^((milli|m)[ -]?v(olts?)?|-3)$/i, 1e3],
  [/^(v(olts?)?|0)$/i, 1e6],
  [/^((nano|n)[ -]?v(olts?)?|-9)$/i, 1e-3],
];

const NOT_EEG =
  /aux|accel|gyro|trig|marker|count|time|batter|interpol|valid|quality|imped|(?<![a-z])(acc[xyz]?|mag[xyz]?|trg|sti|stim|status|events?|index|packet|sample|misc|[hv]?eog|ecg|ekg|emg|ppg|gsr|eda|resp|temp)(?![a-z])/i;

function uvPerUnit({ unit }: ChannelEntry): number | undefined {
  return UNITS.find(([pattern]) => pattern.test(unit.trim()))?.[1];
}

function holdsEeg(entry: ChannelEntry, all: ChannelEntry[]): boolean {
  // Many programs give every channel the type EEG, so the label is asked too.
  if (NOT_EEG.test(entry.type) || NOT_EEG.test(entry.label)) return false;
  if (electrodeName(entry.label)) return true;
  const isTypedEeg = ({ type }: ChannelEntry): boolean => /^eeg$/i.test(type.trim());
  if (entry.type.trim() && !isTypedEeg(entry) && all.some(isTypedEeg)) return false;
  return !entry.unit.trim() || uvPerUnit(entry) !== undefined || !all.some(uvPerUnit);
}

function uniqueName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let copy = 2; taken.has(name.toLowerCase()); copy++)
    name = `${printable(wanted, MAX_NAME_LENGTH - `-${copy}`.length)}-${copy}`;
  taken.add(name.toLowerCase());
  return name;
}

export function eegChannelsOf(
  described: ChannelEntry[],
  channelCount: number,
): { channels: EegChannel[]; warnings: Words[] } {
  // A list of the wrong length cannot say which channel is which.
  const entries = described.length === channelCount ? described : range(channelCount).map(() => NO_ENTRY);
  const kept = range(channelCount).filter((index) => holdsEeg(entries[index], entries));
  if (kept.length === 0)
    throw new UserError(
      say`The LSL stream has no EEG channel. Select the electrodes in the program that sends it.`,
    );

  const labelOf = (index: number): string => printable(entries[index].label, MAX_NAME_LENGTH);
  const taken = new Set<string>();
  const channels = kept.map((index) => {
    const entry = entries[index];
    const scale = Number(entry.scale);
    return {
      index,
      name: uniqueName(electrodeName(entry.label) ?? (labelOf(index) || `Ch${index + 1}`), taken),
      uvPerValue: (uvPerUnit(entry) ?? 1) * (Number.isFinite(scale) && scale > 0 ? scale : 1),
    };
  });

  const warnings: Words[] = [];
  if (kept.some((index) => !labelOf(index)))
    warnings.push(
      say`The LSL stream does not name all its channels, so they are numbered and may not all be EEG. Enter the electrode names in the program that sends it.`,
    );
  const unitless = kept.map((index) => entries[index]).find((entry) => !uvPerUnit(entry));
  if (unitless) {
    const unit = printable(unitless.unit, 30);
    warnings.push(
      say`The LSL stream gives ${unit ? clause`the unknown unit "${unit}"` : clause`no unit`}, so its values are taken as microvolts. Check the size of the signal before you record.`,
    );
  }
  return { channels, warnings };
}
