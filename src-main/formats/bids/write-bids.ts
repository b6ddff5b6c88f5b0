import manifest from '../../../package.json' with { type: 'json' };
import { UserError } from '../../../src-shared/errors.ts';
import { say } from '../../../src-shared/messages/message.ts';
import { continuousParts, endOf, type Span } from '../../../src-shared/signal/signal.ts';
import type { StreamKind } from '../../../src-shared/signal/stream.ts';
import { sameName } from '../../../src-shared/study/plan/plan.ts';
import { bandsIn, type WithBands } from '../../../src-shared/study/released-keys.ts';
import { dataKindsIn, type Session } from '../../../src-shared/study/session/session.ts';
import type { Settings } from '../../../src-shared/study/settings.ts';
import { visitNamesIn } from '../../../src-shared/study/variables/entered.ts';
import { NO_ROSTER, peopleByCode, visitsWithValues } from '../../../src-shared/study/variables/roster.ts';
import { Study } from '../../../src-shared/study/variables/study.ts';
import { streamLabels } from '../edf/stream-signals.ts';
import { writeEdf } from '../edf/write-edf.ts';
import { edfLabels, recordShapeFor } from '../edf/write-header.ts';
import {
  piecesOf,
  VALUES_PER_PIECE,
  type ExportedSession,
  type OutputFolder,
  type WriteContext,
} from '../writer.ts';
import type { Cells } from './tsv.ts';
import { eventDescriptions, eventRows } from './write-events.ts';
import { phenotypeTables } from './write-phenotype.ts';
import { writeDescribed, writeJson, writeTables, writeTsv } from './write-tables.ts';
import { variableColumns } from './write-variables.ts';

/** Well below the noise of scalp EEG. Past it, 24 bits are used. */
const MAX_EDF_STEP_UV = 0.1;
const SURVEY_SHARE = 0.2;

const STREAM_TYPES: Record<StreamKind, string> = {
  ecg: 'ECG',
  intervals: 'MISC',
  ppg: 'PPG',
  rate: 'MISC',
  eda: 'GSR',
  breathing: 'RESP',
  eog: 'EOG',
  motion: 'MISC',
};

type BidsSettings = WithBands & Pick<Settings, 'mainsHz'>;

/** `subject` and `visit` are entities, such as `sub-P01` and `ses-01`. `run` is `_run-2`, or '' for a visit's only recording. */
type Visit = ExportedSession & { subject: string; visit: string; run: string };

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

/** A visit that has a name is labelled by it, and the others are numbered. */
function visitsOf(
  sessions: readonly ExportedSession[],
  labels: ReadonlyMap<string, string>,
  sesOf: (name: string) => string,
  named: readonly string[],
): Visit[] {
  return [...Map.groupBy(sessions, ({ session }) => session.participant)].flatMap(([code, own]) => {
    let number = 0;
    const nextNumber = (): string => {
      const label = `ses-${String(++number).padStart(2, '0')}`;
      return named.includes(label) ? nextNumber() : label;
    };
    const visits = own
      .toSorted((a, b) => a.session.id - b.session.id)
      .map((exported) => ({
        ...exported,
        subject: `sub-${labels.get(code)}`,
        visit: exported.session.visitName === undefined ? nextNumber() : sesOf(exported.session.visitName),
      }));
    return visits.map((one) => {
      const runs = visits.filter(({ visit }) => visit === one.visit);
      return { ...one, run: runs.length > 1 ? `_run-${runs.indexOf(one) + 1}` : '' };
    });
  });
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
    for (const piece of piecesOf(part, Math.ceil(VALUES_PER_PIECE / Math.max(1, session.channels.length)))) {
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
  const countsOf = (type: string): object => {
    const count = streamLabels(session).filter(({ kind }) => STREAM_TYPES[kind] === type).length;
    return count > 0 ? { [`${type}ChannelCount`]: count } : {};
  };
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
    ...countsOf('ECG'),
    ...countsOf('EOG'),
    RecordingDuration: (fileSampleCount - 1) / session.sampleRateHz,
    RecordingType: session.gaps.some(({ sampleCount }) => sampleCount === 0) ? 'discontinuous' : 'continuous',
    StillwaveDataKind: dataKind,
  };
}

function partOf(context: WriteContext, from: number, share: number): WriteContext {
  return { warn: (text) => context.warn(text), tick: (fraction) => context.tick(from + share * fraction) };
}

/** Returns its row of scans.tsv. */
async function writeVisit(
  folder: OutputFolder,
  exported: Visit,
  context: WriteContext,
  settings: BidsSettings,
): Promise<Cells> {
  const { session, subject, visit, run } = exported;
  const task = alphanumeric(session.protocol.id);
  const home = `${subject}/${visit}`;
  const stem = `eeg/${subject}_${visit}_task-${task}${run}`;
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
  await writeTsv(folder, `${home}/${stem}_channels.tsv`, [
    ...channels,
    ...streamLabels(session).map(({ label, kind, unit }) => ({
      name: label,
      type: STREAM_TYPES[kind],
      units: unit || null,
      status: 'good',
    })),
  ]);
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
  return { filename: `${stem}_eeg.${format}`, acq_time: time };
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
  roster = NO_ROSTER,
): Promise<void> {
  const recorded = sessions.filter(({ session }) => session.sampleCount > 0);
  const study = new Study(
    recorded.map(({ session }) => session),
    bandsIn(settings),
    roster,
  );
  const codes = [
    ...new Set([
      ...study.sessions.map(({ participant }) => participant),
      ...roster.people.map(({ code }) => code),
    ]),
  ];
  const labels = labelsOf(codes);
  const visitLabels = labelsOf(visitNamesIn(roster, study.sessions));
  const sesOf = (name: string): string => `ses-${[...visitLabels].find(([one]) => sameName(one, name))![1]}`;
  const visits = visitsOf(recorded, labels, sesOf, [...visitLabels.keys()].map(sesOf));
  if (visits.length === 0) throw new UserError(say`There is no session with samples to export.`);
  for (const { session } of sessions)
    if (session.sampleCount === 0)
      context.warn(say`Session ${session.id} holds no samples, and was left out.`);
  const scans = new Map<Visit, Cells>();
  for (const [done, visit] of visits.entries())
    scans.set(
      visit,
      await writeVisit(folder, visit, partOf(context, done / visits.length, 1 / visits.length), settings),
    );

  const people = codes.map((code) => {
    const own = Map.groupBy(
      visits.filter(({ session }) => session.participant === code),
      ({ visit }) => visit,
    );
    const person = peopleByCode(roster).get(code);
    const unrecorded = (person ? visitsWithValues(person) : []).filter((name) => !own.has(sesOf(name)));
    return {
      code,
      subject: `sub-${labels.get(code)}`,
      visits: [
        ...[...own].map(([visit, runs]) => ({
          visit,
          name: runs[0].session.visitName,
          runs: runs.map((run) => ({ session: run.session, scan: scans.get(run)! })),
        })),
        ...unrecorded.map((name) => ({ visit: sesOf(name), name, runs: [] })),
      ],
    };
  });
  await writeTables(folder, people, variableColumns(study));
  for (const [visit, same] of Map.groupBy(visits, (one) => one.visit + one.run)) {
    for (const table of phenotypeTables(same)) {
      await writeDescribed(folder, `phenotype/${table.id}${same[0].run}_${same[0].visit}`, table, {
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
