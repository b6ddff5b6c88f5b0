import { UserError } from '../../src-shared/errors.ts';
import { say } from '../../src-shared/messages/message.ts';
import { pathParts } from '../formats/archive.ts';
import type { Entry } from '../formats/format.ts';
import { keyOf, nameOf, stemOf } from './file-names.ts';
import type { LabelRow, LabelTable } from './label-table.ts';

export interface Match {
  row: LabelRow;
  entry: Entry;
}

/** Among files of one stem: a point for the extension, and two for each folder that agrees, counted from the file. */
function closeness({ row, entry }: Match): number {
  const [written, actual] = [row.file, entry.path].map((path) => pathParts(path).reverse());
  let depth = 1;
  while (depth < written.length && written[depth] === actual[depth]) depth++;
  return 2 * depth + Number(written[0] === actual[0]);
}

function closest(matches: readonly Match[]): Match[] {
  const best = matches.reduce((most, match) => Math.max(most, closeness(match)), 0);
  return matches.filter((match) => closeness(match) === best);
}

function agree(a: LabelRow, b: LabelRow): boolean {
  return (['participant', 'label'] as const).every((key) => a[key].toLowerCase() === b[key].toLowerCase());
}

/** Pairs rows with files, in the table's order. One of the `others` counts if a row names it in full. */
export function matchRows(
  { name, rows }: LabelTable,
  recordings: readonly Entry[],
  others: readonly Entry[],
): { matches: Match[]; spareRows: LabelRow[]; spareFiles: Entry[] } {
  const named = new Set(rows.map(({ file }) => nameOf(file)));
  const files = [...recordings, ...others.filter((entry) => named.has(nameOf(entry.path)))];
  const byStem = Map.groupBy(files, ({ path }) => stemOf(nameOf(path)));
  const byKey = Map.groupBy(files, ({ path }) => keyOf(path));
  const claims = rows.flatMap((row) =>
    closest(
      (byStem.get(stemOf(nameOf(row.file))) ?? byKey.get(keyOf(row.file)) ?? []).map((entry) => ({
        row,
        entry,
      })),
    ),
  );

  const used = new Set<LabelRow>();
  const matches = [...Map.groupBy(claims, ({ entry }) => entry).values()].map((rivals) => {
    const [match, ...repeats] = closest(rivals);
    // A row that adds a folder or an extension may mean another file, but one that only leaves them out does not.
    const path = `/${pathParts(match.entry.path).join('/')}`;
    const meant = rivals.filter(({ row }) =>
      [path, stemOf(path)].some((full) => full.endsWith(`/${pathParts(row.file).join('/')}`)),
    );
    for (const { row } of [match, ...repeats, ...meant]) {
      if (!agree(row, match.row))
        throw new UserError(
          say`${name}: rows ${match.row.number} and ${row.number} give ${match.entry.name} different participants or labels.`,
        );
      used.add(row);
    }
    return match;
  });
  for (const [row, same] of Map.groupBy(matches, (match) => match.row)) {
    if (same.length > 1)
      throw new UserError(
        say`${name}: row ${row.number}: "${row.file}" could be ${same[0].entry.path} or ${same[1].entry.path}. Write its folder and extension too.`,
      );
  }
  const matched = new Set(matches.map(({ entry }) => entry));
  return {
    matches,
    spareRows: rows.filter((row) => !used.has(row)),
    spareFiles: files.filter((entry) => !matched.has(entry)),
  };
}
