// A table of ratings laid out as in DASPS, as answers of sessions.
import { UserError } from '../../src-shared/errors.ts';
import { CONTROLS } from '../../src-shared/messages/controls.ts';
import { listed, say, type Words } from '../../src-shared/messages/message.ts';
import type { Response } from '../../src-shared/study/session/session.ts';
import { parseRatings, responsesOf, type CodeStyle, type DaspsRatings } from '../formats/dasps/ratings.ts';
import { fileError } from '../formats/files.ts';
import type { Entry } from '../formats/format.ts';
import { MAX_TABLE_BYTES, readTable } from '../formats/table/read-table.ts';
import { wordTest } from './file-names.ts';
import type { Described } from './recording.ts';

/** Null if no sheet has the columns of ratings. */
export async function readRatingsTable(
  entry: Entry,
  warnings: Words[],
  codes: CodeStyle,
): Promise<Map<string, DaspsRatings> | null> {
  const bytes = await entry.read(MAX_TABLE_BYTES);
  try {
    const table = await readTable(bytes);
    const ratings = parseRatings(table.sheets, codes);
    if (ratings) warnings.push(...table.warnings.map((warning) => say`${entry.name}: ${warning}.`));
    return ratings;
  } catch (error) {
    throw fileError(entry.name, error);
  }
}

/** A recording is of the participant whose code is a word of its name, unless the user says otherwise. */
export function describeRated(
  recordings: readonly Entry[],
  tableName: string,
  ratings: Map<string, DaspsRatings>,
): Described[] {
  const codes = [...ratings.keys()];
  const responsesOfCode = (participant: string | null): Response[] => {
    const code = codes.find((known) => known.toLowerCase() === participant?.toLowerCase());
    if (code !== undefined) return responsesOf(ratings.get(code)!);
    throw new UserError(
      participant === null
        ? say`its name does not hold exactly one code of ${tableName} (${listed(codes)}). Give its participant (${CONTROLS.participant})`
        : say`${tableName} has no rows for ${participant}`,
    );
  };
  const isWordOf = wordTest(codes);
  return recordings.map((entry) => {
    const named = isWordOf(entry.name);
    return { entry, participant: named.length === 1 ? named[0] : null, responsesOf: responsesOfCode };
  });
}
