import { UserError } from '../../../src-shared/errors.ts';
import type { Progress } from '../../../src-shared/pipeline/context.ts';
import { countOf } from '../../../src-shared/text.ts';
import type { WholeSession } from '../../store/whole-session.ts';
import type { Entry } from '../archive.ts';
import { openRecording } from '../open.ts';
import { readLabelTable } from './label-table.ts';
import { agree, type Match, matchRows } from './match.ts';
import { MAX_VALUE_COUNT, sessionOf } from './session.ts';

const MAX_RECORDING_COUNT = 2000;
const LISTED_COUNT = 8;

function listed(names: readonly string[]): string {
  const more = names.length - LISTED_COUNT;
  return names.slice(0, LISTED_COUNT).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Reads and checks everything before anything is stored. `onProgress` is awaited, and may throw to cancel. */
export async function readLabelled(
  entries: readonly Entry[],
  tableEntry: Entry | undefined,
  source: string,
  onProgress: (progress: Progress) => Promise<void>,
): Promise<{ sessions: WholeSession[]; warnings: string[] }> {
  const table = await readLabelTable(entries, tableEntry);
  const { matches, spareRows, spareFiles } = matchRows(table, entries);
  const unlabelled = listed(spareFiles.map(({ name }) => name));
  if (matches.length === 0)
    throw new UserError(
      `${table.name}: no row names one of the recordings${unlabelled && ` (${unlabelled})`}.`,
    );
  if (matches.length > MAX_RECORDING_COUNT)
    throw new UserError(
      `One import can hold at most ${countOf(MAX_RECORDING_COUNT, 'recording')}, and this has ${matches.length.toLocaleString('en')}.`,
    );
  const warnings = [...table.warnings];
  if (spareFiles.length > 0)
    warnings.push(
      `Left out ${countOf(spareFiles.length, 'recording')} without a label in ${table.name}: ${unlabelled}.`,
    );
  if (spareRows.length > 0)
    warnings.push(
      `${table.name} has ${countOf(spareRows.length, 'row')} without a recording: ${listed(spareRows.map(({ file }) => file))}.`,
    );

  const sessions: WholeSession[] = [];
  const byUid = new Map<string, Match>();
  const remarks: { name: string; text: string }[] = [];
  let room = MAX_VALUE_COUNT;
  for (const [done, match] of matches.entries()) {
    await onProgress({ stage: 'Reading recordings', done, total: matches.length });
    const { entry, row } = match;
    const file = await openRecording(entry);
    const session = sessionOf(file, row, source, room);
    const twin = byUid.get(session.uid);
    if (twin && !agree(twin.row, row))
      throw new UserError(
        `${entry.name}: it holds the same signal as ${twin.entry.name}, but has another participant or label.`,
      );
    const texts = twin ? [`It is a copy of ${twin.entry.name}, and was left out.`] : file.warnings;
    remarks.push(...texts.map((text) => ({ name: entry.name, text })));
    if (twin) continue;
    byUid.set(session.uid, match);
    sessions.push(session);
    room -= session.samples.length * session.samples[0].length;
  }
  for (const [text, same] of Map.groupBy(remarks, (remark) => remark.text))
    warnings.push(`${listed(same.map(({ name }) => name))}: ${text}`);
  return { sessions, warnings };
}
