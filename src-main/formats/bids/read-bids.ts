// BIDS 1.10: https://bids-specification.readthedocs.io
import { UserError } from '../../../src-shared/errors.ts';
import { clause, countOf, say, type Words } from '../../../src-shared/messages/message.ts';
import { nameSchema } from '../../../src-shared/study/plan/plan.ts';
import { pathParts } from '../archive.ts';
import type { Entry } from '../format.ts';
import type { RecordingFile } from '../recording-file.ts';
import { withChannels, withEvents, withScanTime } from './sidecars.ts';
import { CODE_COLUMN, decodeCode, readTsv, VISIT_COLUMN } from './tsv.ts';

const SIGNAL_PATH = /^(|.*\/)sub-[^/]+\/(?:ses-[^/]+\/)?eeg\/sub-[^/]+_eeg\.([a-z\d.]+)$/;
const READABLE = ['edf', 'bdf', 'vhdr'];
const COMPANIONS = ['json', 'eeg', 'vmrk', 'fdt'];
const SET_ASIDE = /(^|\/)(derivatives|sourcedata|code)\//;

export interface BidsRecording {
  entry: Entry;
  participant: string;
  /** The task, where the data set has several. */
  label: string | null;
  /** The entity, such as `sub-01`, and that of its session, if it has one. */
  subject: string;
  session?: string;
  visitName?: string;
  /** Applies the tables that go with the recording. Closing the result closes `file`. */
  adjust(file: RecordingFile): Promise<RecordingFile>;
}

/** `path` and `folder` are in lower case, and a folder ends in `/` unless it is ''. */
interface Located {
  entry: Entry;
  path: string;
  folder: string;
}

function locate(entry: Entry): Located {
  const path = pathParts(entry.path).join('/');
  return { entry, path, folder: path.slice(0, path.lastIndexOf('/') + 1) };
}

/** The `key-value` pairs of a file's name. */
function entitiesOf({ name }: Entry): string[] {
  return name.toLowerCase().split('_').slice(0, -1);
}

function entityOf({ name }: Entry, key: 'sub' | 'ses' | 'task'): string | null {
  return new RegExp(`(?:^|_)${key}-([^_]+)`, 'i').exec(name)?.[1].normalize('NFC') ?? null;
}

/** The raw recordings. A folder above the data set may have any name, even `code`. */
function signalsIn(files: readonly Located[]): (Located & { root: string; extension: string })[] {
  const signals = files.flatMap((file) => {
    const match = SIGNAL_PATH.exec(file.path);
    return match && !COMPANIONS.includes(match[2]) ? { ...file, root: match[1], extension: match[2] } : [];
  });
  const roots = [
    ...new Set([
      ...signals.map(({ root }) => root),
      ...files.filter(({ path }) => path.endsWith('dataset_description.json')).map(({ folder }) => folder),
    ]),
  ];
  return signals.filter(
    ({ root }) => !roots.some((outer) => root.startsWith(outer) && SET_ASIDE.test(root.slice(outer.length))),
  );
}

export function isBids(entries: readonly Entry[]): boolean {
  return signalsIn(entries.map(locate)).length > 0;
}

/** The inheritance principle: the nearest table whose name says nothing that the recording's does not. */
function tableFor(signal: Located, tables: readonly Located[], suffix: string): Entry | undefined {
  const entities = entitiesOf(signal.entry);
  return tables
    .filter(
      ({ entry, folder }) =>
        signal.folder.startsWith(folder) &&
        entry.name.toLowerCase().split('_').at(-1) === `${suffix}.tsv` &&
        entitiesOf(entry).every((entity) => entities.includes(entity)),
    )
    .sort((a, b) => b.folder.length - a.folder.length || b.path.length - a.path.length)
    .at(0)?.entry;
}

/** The codes that Stillwave's own export kept, by BIDS label. */
async function originalCodes(table: Entry | undefined): Promise<Map<string, string>> {
  const rows = table ? await readTsv(table, 'participant_id', []) : [];
  return new Map(
    rows
      .filter((row) => row.cell(CODE_COLUMN) !== '')
      .map((row) => [row.cell('participant_id').toLowerCase(), decodeCode(row.cell(CODE_COLUMN))]),
  );
}

export interface BidsDataSet {
  recordings: BidsRecording[];
  /** Its tables and sidecars, by their paths within it, in lower case. */
  files: Map<string, Entry>;
  /** By subject, in lower case. Empty unless it is Stillwave's own export. */
  codes: Map<string, string>;
  /** The name of a visit. Stillwave's own export numbers the sessions that have none. */
  visitOf(subject: string, session: string): string | undefined;
  warnings: Words[];
}

export async function planBids(entries: readonly Entry[]): Promise<BidsDataSet> {
  const files = entries.map(locate);
  const signals = signalsIn(files).sort((a, b) => a.path.localeCompare(b.path, 'en', { numeric: true }));
  // Each data set has its own sub-01, and together they would be taken for one person.
  if (new Set(signals.map(({ root }) => root)).size > 1)
    throw new UserError(say`This holds several BIDS data sets. Import them one at a time.`);

  const readable = signals.filter(({ extension }) => READABLE.includes(extension));
  const others = signals.filter(({ extension }) => !READABLE.includes(extension));
  const named = others.slice(0, 3).map(({ entry }) => entry.name);
  const unread = say`${countOf(others.length, 'recording')} in a format other than EDF, BDF or BrainVision: ${named.join(', ')}${others.length > named.length ? clause` and more` : clause``}`;
  if (readable.length === 0)
    throw new UserError(say`This BIDS data set has only ${unread}. Convert them to one of those formats.`);

  const { root } = readable[0];
  const tables = files.filter(({ path }) => path.startsWith(root) && path.endsWith('.tsv'));
  const codes = await originalCodes(tables.find(({ path }) => path === `${root}participants.tsv`)?.entry);
  const ownVisits = new Map<string, string>();
  for (const { entry, path } of codes.size > 0
    ? tables.filter((one) => one.path.endsWith('_sessions.tsv'))
    : [])
    for (const row of await readTsv(entry, 'session_id', []))
      ownVisits.set(
        `${path.slice(root.length).split('/')[0]} ${row.cell('session_id')}`.toLowerCase(),
        decodeCode(row.cell(VISIT_COLUMN)),
      );
  const visitOf = (subject: string, session: string): string | undefined =>
    nameSchema.safeParse(
      ownVisits.get(`${subject} ${session}`.toLowerCase()) ?? session.replace(/^ses-/i, ''),
    ).data;
  const taskCount = new Set(readable.map(({ entry }) => entityOf(entry, 'task')?.toLowerCase())).size;
  return {
    codes,
    visitOf,
    files: new Map(
      files.flatMap(({ path, entry }) =>
        path.startsWith(root) && /\.(tsv|json)$/.test(path) ? [[path.slice(root.length), entry]] : [],
      ),
    ),
    warnings: others.length > 0 ? [say`Left out ${unread}.`] : [],
    recordings: readable.map((signal) => {
      const { entry } = signal;
      const subject = entityOf(entry, 'sub') ?? entry.name;
      const code = codes.get(`sub-${subject.toLowerCase()}`);
      const session = entityOf(entry, 'ses');
      return {
        entry,
        subject: `sub-${subject}`,
        ...(session !== null && {
          session: `ses-${session}`,
          visitName: visitOf(`sub-${subject}`, `ses-${session}`),
        }),
        participant: code ?? subject,
        // In Stillwave's own export the task is the protocol, and any label is in the recording.
        label: taskCount > 1 && code === undefined ? entityOf(entry, 'task') : null,
        async adjust(opened) {
          const [channels, events, scans] = ['channels', 'events', 'scans'].map((suffix) =>
            tableFor(signal, tables, suffix),
          );
          let file = channels ? await withChannels(opened, channels) : opened;
          if (events) file = await withEvents(file, events);
          return scans ? withScanTime(file, scans, entry) : file;
        },
      };
    }),
  };
}
