import manifest from '../../../package.json' with { type: 'json' };
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { continuousParts, endOf, type Span } from '../../../src-shared/signal/signal.ts';
import { bandsIn, type WithBands } from '../../../src-shared/study/released-keys.ts';
import { dataKindsIn, type Session } from '../../../src-shared/study/session/session.ts';
import type { Settings } from '../../../src-shared/study/settings.ts';
import { writeEdf } from '../edf/write-edf.ts';
import { edfLabels, recordShapeFor } from '../edf/write-header.ts';
import { reviewCells } from '../ratings/rows.ts';
import {
  piecesOf,
  VALUES_PER_PIECE,
  type ExportedSession,
  type OutputFolder,
  type WriteContext,
} from '../writer.ts';
import { CODE_COLUMN, encodeCode, tsvOf, type Cells, type DescribedTable } from './tsv.ts';
import { eventDescriptions, eventRows } from './write-events.ts';
import { phenotypeTables } from './write-phenotype.ts';

/** Well below the noise of scalp EEG. Past it, 24 bits are used. */
const MAX_EDF_STEP_UV = 0.1;
const SURVEY_SHARE = 0.2;

type BidsSettings = WithBands & Pick<Settings, 'mainsHz'>;

/** `subject` and `visit` are entities, such as `sub-P01` and `ses-01`. */
type Visit = ExportedSession & { subject: string; visit: string };

const DATA_KIND = {
  Description: 'What the signal is.',
  Levels: {
    measured: "The participant's own EEG",
    replayed: 'A file played as a headset; the ratings do not belong to it',
    simulated: 'Made by the simulator; not EEG of any person',
  },
};

function alphanumeric(text: string): string {
  return text.normalize('NFKD').replace(/[^a-z\d]/gi, '');
}

/** Labels differ in more than letter case, which many disks ignore. A code that is a valid label has first claim. */
function labelsOf(codes: readonly string[]): Map<string, string> {
  const labels = new Map<string, string>();
  const taken = new Set<string>();
  const isChanged = (code: string): number => Number(alphanumeric(code) !== code);
  for (const code of codes.toSorted((a, b) => isChanged(a) - isChanged(b))) {
    const plain = alphanumeric(code) || 'P';
    let label = plain;
    for (let copy = 2; taken.has(label.toLowerCase()); copy++) label = `${plain}x${copy}`;
    taken.add(label.toLowerCase());
    labels.set(code, label);
  }
  return labels;
}

function visitsOf(sessions: readonly ExportedSession[]): Visit[] {
  const byCode = Map.groupBy(sessions, ({ session }) => session.participant);
  const labels = labelsOf([...byCode.keys()]);
  return [...byCode].flatMap(([code, own]) =>
    own
      .toSorted((a, b) => a.session.id - b.session.id)
      .map((exported, index) => ({
        session: exported.session,
        read: (span: Span) => exported.read(span),
        subject: `sub-${labels.get(code)}`,
        visit: `ses-${String(index + 1).padStart(2, '0')}`,
      })),
  );
}

function writeJson(folder: OutputFolder, path: string, value: object): Promise<void> {
  return folder.file(path, (sink) => sink.write(`${JSON.stringify(value, null, 2)}\n`));
}

function writeTsv(
  folder: OutputFolder,
  path: string,
  rows: Cells[],
  columns = Object.keys(rows[0]),
): Promise<void> {
  return folder.file(path, (sink) => sink.write(tsvOf(columns, rows)));
}

async function writeDescribed(
  folder: OutputFolder,
  stem: string,
  { rows, descriptions }: DescribedTable,
  more = {},
): Promise<void> {
  await writeTsv(folder, `${stem}.tsv`, rows, Object.keys(descriptions));
  await writeJson(folder, `${stem}.json`, { ...more, ...descriptions });
}

/** The widest range of any channel, and where some channel lacks samples outside the gaps. */
async function survey(
  { session, read }: Visit,
  context: WriteContext,
): Promise<{ rangeUv: number; missing: Span[] }> {
  const lowest = session.channels.map(() => Infinity);
  const highest = session.channels.map(() => -Infinity);
  const missing: Span[] = [];
  for (const part of continuousParts({ startSample: 0, sampleCount: session.sampleCount }, session.gaps)) {
    for (const piece of piecesOf(part, Math.ceil(VALUES_PER_PIECE / session.channels.length))) {
      const isMissing = new Uint8Array(piece.sampleCount);
      read(piece).forEach((values, channel) => {
        for (let i = 0; i < values.length; i++) {
          if (!Number.isFinite(values[i])) isMissing[i] = 1;
          if (values[i] < lowest[channel]) lowest[channel] = values[i];
          if (values[i] > highest[channel]) highest[channel] = values[i];
        }
      });
      for (let i = isMissing.indexOf(1); i >= 0; i = isMissing.indexOf(1, i + 1)) {
        const last = missing.at(-1);
        if (last && endOf(last) === piece.startSample + i) last.sampleCount++;
        else missing.push({ startSample: piece.startSample + i, sampleCount: 1 });
      }
      await context.tick(endOf(piece) / session.sampleCount);
    }
  }
  return { rangeUv: Math.max(...highest.map((value, channel) => value - lowest[channel])), missing };
}

function sidecarOf(session: Session, task: string, fileSampleCount: number, mainsHz: number): object {
  const { dataKind, protocol } = session;
  return {
    TaskName: task,
    TaskDescription: `${dataKind === 'measured' ? '' : `${dataKind.toUpperCase()} SIGNAL. `}${protocol.description}`,
    SamplingFrequency: session.sampleRateHz,
    PowerLineFrequency: mainsHz,
    EEGReference: 'n/a',
    SoftwareFilters: session.preprocessed
      ? { Preprocessing: { Description: 'Filtered and cleaned before it reached Stillwave' } }
      : 'n/a',
    EEGChannelCount: session.channels.length,
    RecordingDuration: (fileSampleCount - 1) / session.sampleRateHz,
    RecordingType: session.gaps.some(({ sampleCount }) => sampleCount === 0) ? 'discontinuous' : 'continuous',
    StillwaveDataKind: dataKind,
  };
}

function partOf(context: WriteContext, from: number, share: number): WriteContext {
  return { warn: (text) => context.warn(text), tick: (fraction) => context.tick(from + share * fraction) };
}

async function writeVisit(
  folder: OutputFolder,
  exported: Visit,
  context: WriteContext,
  settings: BidsSettings,
): Promise<void> {
  const { session, subject, visit } = exported;
  const task = alphanumeric(session.protocol.id);
  const home = `${subject}/${visit}`;
  const stem = `eeg/${subject}_${visit}_task-${task}`;
  const { rangeUv, missing } = await survey(exported, partOf(context, 0, SURVEY_SHARE));
  const format = rangeUv / 2 ** 16 > MAX_EDF_STEP_UV ? 'bdf' : 'edf';
  await folder.file(`${home}/${stem}_eeg.${format}`, (sink) =>
    writeEdf(sink, exported, { format }, partOf(context, SURVEY_SHARE, 1 - SURVEY_SHARE)),
  );

  const { samplesPerRecord } = recordShapeFor(session.sampleRateHz);
  const fileSampleCount = Math.ceil(session.sampleCount / samplesPerRecord) * samplesPerRecord;
  await writeJson(
    folder,
    `${home}/${stem}_eeg.json`,
    sidecarOf(session, task, fileSampleCount, settings.mainsHz),
  );
  const channels = edfLabels(session.channels).map((name, index) => ({
    name,
    type: 'EEG',
    units: 'µV',
    status: session.review.badChannels.includes(session.channels[index]) ? 'bad' : 'good',
  }));
  await writeTsv(folder, `${home}/${stem}_channels.tsv`, channels);
  const rows = eventRows(session, missing, bandsIn(settings));
  if (rows.length > 0)
    await writeDescribed(folder, `${home}/${stem}_events`, {
      rows,
      descriptions: eventDescriptions(bandsIn(settings)),
    });
  const { startedAt } = session;
  // A time without a zone is local, in BIDS as here.
  const time =
    startedAt && /(Z|[+-]\d\d:\d\d)$/.test(startedAt) ? new Date(startedAt).toISOString() : startedAt;
  await writeTsv(folder, `${home}/${subject}_${visit}_scans.tsv`, [
    { filename: `${stem}_eeg.${format}`, acq_time: time },
  ]);
}

function readmeOf(caution: string): string {
  return `EEG sessions exported by Stillwave ${manifest.version}.
${caution && `\n${caution}: see data_kind in each participant's sessions.tsv.\n`}
The samples are as stored, in EDF+, or in BDF+ where 16 bits would give steps above ${MAX_EDF_STEP_UV} µV. Where signal
was lost, the file repeats the last value, and events.tsv has a row that starts with BAD. The last record is
completed in the same way, under the file's own annotation BAD_ACQ_SKIP.

events.tsv holds phases with their ratings and anxiety levels, answers, markers and gaps. phenotype/ holds the
questionnaires. participants.tsv gives each participant's code, percent-encoded where a table would change it.

Before you share this data set, add Authors and License to dataset_description.json, and set EEGReference and check
PowerLineFrequency in each eeg.json. The latter is Stillwave's mains setting, even for a file recorded elsewhere.
`;
}

export async function writeBids(
  folder: OutputFolder,
  sessions: readonly ExportedSession[],
  context: WriteContext,
  settings: BidsSettings,
): Promise<void> {
  const visits = visitsOf(sessions.filter(({ session }) => session.sampleCount > 0));
  if (visits.length === 0) throw new UserError(say`There is no session with samples to export.`);
  for (const { session } of sessions)
    if (session.sampleCount === 0)
      context.warn(say`Session ${session.id} holds no samples, and was left out.`);
  for (const [done, visit] of visits.entries())
    await writeVisit(folder, visit, partOf(context, done / visits.length, 1 / visits.length), settings);

  const bySubject = [...Map.groupBy(visits, ({ subject }) => subject)];
  await writeDescribed(folder, 'participants', {
    descriptions: {
      participant_id: { Description: 'The letters and digits of the code, made unique.' },
      [CODE_COLUMN]: { Description: "The participant's code in Stillwave." },
    },
    rows: bySubject.map(([subject, [{ session }]]) => ({
      participant_id: subject,
      [CODE_COLUMN]: encodeCode(session.participant),
    })),
  });
  for (const [subject, own] of bySubject) {
    await writeDescribed(folder, `${subject}/${subject}_sessions`, {
      descriptions: {
        session_id: { Description: "The participant's sessions, in the order they were stored." },
        data_kind: DATA_KIND,
        status: { Description: 'Whether the session was complete, stopped or interrupted.' },
        review_state: { Description: 'Whether the session is only recorded, or reviewed or excluded.' },
        overridden_labels: {
          Description: "The levels that a reviewer set, each after a situation's number or a form.",
        },
        review_note: { Description: "The reviewer's note." },
      },
      rows: own.map(({ visit, session }) => ({
        session_id: visit,
        data_kind: session.dataKind,
        status: session.status,
        ...reviewCells(session),
      })),
    });
  }
  for (const [visit, same] of Map.groupBy(visits, (one) => one.visit)) {
    for (const table of phenotypeTables(same)) {
      await writeDescribed(folder, `phenotype/${table.id}_${visit}`, table, {
        MeasurementToolMetadata: { Description: `${table.title}, in ${visit}` },
      });
    }
  }

  const unreal = dataKindsIn(visits.map(({ session }) => session)).filter((kind) => kind !== 'measured');
  const caution = unreal.length > 0 ? `Holds ${unreal.join(' and ').toUpperCase()} signal` : '';
  await writeJson(folder, 'dataset_description.json', {
    Name: `Stillwave export${caution && `. ${caution}`}`,
    BIDSVersion: '1.10.0',
    DatasetType: 'raw',
    GeneratedBy: [{ Name: 'Stillwave', Version: manifest.version }],
  });
  await folder.file('README', (sink) => sink.write(readmeOf(caution)));
}
