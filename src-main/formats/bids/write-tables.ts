// The tables of a BIDS data set that are about people and their visits.
import type { Session } from '../../../src-shared/study/session/session.ts';
import type { Value } from '../../../src-shared/study/variables/variable.ts';
import { reviewCells } from '../ratings/rows.ts';
import type { OutputFolder } from '../writer.ts';
import { CODE_COLUMN, encodeCode, tsvOf, VISIT_COLUMN, type Cells, type DescribedTable } from './tsv.ts';
import { withColumns, type VariableColumn } from './write-variables.ts';

const DATA_KIND = {
  Description: 'What the signal is.',
  Levels: {
    measured: "The participant's own EEG",
    replayed: 'A file played as a headset; the ratings do not belong to it',
    simulated: 'Made by the simulator; not EEG of any person',
  },
};

export function writeJson(folder: OutputFolder, path: string, value: object): Promise<void> {
  return folder.file(path, (sink) => sink.write(`${JSON.stringify(value, null, 2)}\n`));
}

export function writeTsv(
  folder: OutputFolder,
  path: string,
  rows: Cells[],
  columns = Object.keys(rows[0]),
): Promise<void> {
  return folder.file(path, (sink) => sink.write(tsvOf(columns, rows)));
}

export async function writeDescribed(
  folder: OutputFolder,
  stem: string,
  { rows, descriptions }: DescribedTable,
  more = {},
): Promise<void> {
  await writeTsv(folder, `${stem}.tsv`, rows, Object.keys(descriptions));
  await writeJson(folder, `${stem}.json`, { ...more, ...descriptions });
}

interface Subject {
  code: string;
  subject: string;
  /** One without runs has values but no recording. */
  visits: { visit: string; name?: string; runs: { session: Session; scan: Cells }[] }[];
}

const PARTICIPANT_ID = {
  participant_id: { Description: 'The letters and digits of the code, made unique.' },
};
const SESSION_ID = {
  session_id: { Description: 'The name of the visit, or else its number in the order of storing.' },
};

/** Null where its recordings differ in it. */
function valueOfVisit(
  column: VariableColumn,
  participant: string,
  { name, runs }: Subject['visits'][number],
): Value | null {
  const values =
    runs.length > 0
      ? runs.map(({ session }) => column.valueFor({ participant, session }))
      : [column.valueFor({ participant, visitName: name })];
  return values.every((value) => value === values[0]) ? values[0] : null;
}

async function writeSubject(
  folder: OutputFolder,
  { code, subject, visits: all }: Subject,
  columns: readonly VariableColumn[],
): Promise<void> {
  const isPlain = ({ variable }: VariableColumn): boolean => variable.bids?.table === undefined;
  const visits = all.filter(
    (one) =>
      one.runs.length > 0 ||
      columns.some((column) => isPlain(column) && valueOfVisit(column, code, one) !== null),
  );
  if (visits.length === 0) return;
  const table = {
    descriptions: {
      ...SESSION_ID,
      data_kind: DATA_KIND,
      status: { Description: 'Whether the session was complete, stopped or interrupted.' },
      review_state: { Description: 'Whether the session is only recorded, or reviewed or excluded.' },
      overridden_labels: {
        Description: "The levels that a reviewer set, each after a situation's number or a form.",
      },
      review_note: { Description: "The reviewer's note." },
      ...(visits.some(({ name }) => name) && {
        [VISIT_COLUMN]: { Description: 'The name of the visit in Stillwave.' },
      }),
    },
    rows: visits.map(({ visit, name, runs: [first] }) => ({
      session_id: visit,
      [VISIT_COLUMN]: name && encodeCode(name),
      ...(first && {
        data_kind: first.session.dataKind,
        status: first.session.status,
        ...reviewCells(first.session),
      }),
    })),
  };
  await writeDescribed(
    folder,
    `${subject}/${subject}_sessions`,
    withColumns(table, columns.filter(isPlain), (column, at) => valueOfVisit(column, code, visits[at])),
  );
  for (const one of visits.filter(({ runs }) => runs.length > 0)) {
    const stem = `${subject}/${one.visit}/${subject}_${one.visit}_scans`;
    const rows = one.runs.map(({ scan }) => scan);
    const own = withColumns(
      { descriptions: {}, rows },
      columns.filter((column) => valueOfVisit(column, code, one) === null),
      (column, at) => column.valueFor({ participant: code, session: one.runs[at].session }),
    );
    await writeTsv(folder, `${stem}.tsv`, own.rows);
    if (Object.keys(own.descriptions).length > 0) await writeJson(folder, `${stem}.json`, own.descriptions);
  }
}

export async function writeTables(
  folder: OutputFolder,
  people: readonly Subject[],
  columns: readonly VariableColumn[],
): Promise<void> {
  const ofPerson = (column: VariableColumn, at: number): Value | null =>
    column.valueFor({ participant: people[at].code });
  const ofVisits = columns.filter(({ variable }) => variable.scope === 'session');
  await writeDescribed(
    folder,
    'participants',
    withColumns(
      {
        descriptions: {
          ...PARTICIPANT_ID,
          [CODE_COLUMN]: { Description: "The participant's code in Stillwave." },
        },
        rows: people.map(({ code, subject }) => ({
          participant_id: subject,
          [CODE_COLUMN]: encodeCode(code),
        })),
      },
      columns.filter(({ variable }) => variable.bids?.table === undefined),
      ofPerson,
    ),
  );
  for (const person of people) await writeSubject(folder, person, ofVisits);
  for (const [name, own] of Map.groupBy(columns, ({ variable }) => variable.bids?.table)) {
    if (name === undefined) continue;
    const isByVisit = own.some((column) => ofVisits.includes(column));
    const places = people.flatMap((person) =>
      (isByVisit ? person.visits : [undefined]).map((visit) => ({ person, visit })),
    );
    const table = withColumns(
      {
        descriptions: { ...PARTICIPANT_ID, ...(isByVisit && SESSION_ID) },
        rows: places.map(({ person, visit }) => ({
          participant_id: person.subject,
          session_id: visit?.visit,
        })),
      },
      own,
      (column, at) =>
        places[at].visit
          ? valueOfVisit(column, places[at].person.code, places[at].visit)
          : ofPerson(column, at),
    );
    const rows = table.rows.filter((row) => own.some((column) => (row[column.name] ?? null) !== null));
    const { tool } = own[0].variable.bids!;
    if (rows.length > 0)
      await writeDescribed(
        folder,
        `phenotype/${name}`,
        { ...table, rows },
        { MeasurementToolMetadata: tool },
      );
  }
}
