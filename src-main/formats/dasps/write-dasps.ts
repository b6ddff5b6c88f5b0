import { UserError } from '../../../src-shared/errors.ts';
import { allOf, joined, say, term } from '../../../src-shared/messages/message.ts';
import { EPOC_CHANNELS } from '../../../src-shared/signal/electrodes.ts';
import { interviewTotal } from '../../../src-shared/study/session/forms.ts';
import { answersTo, dataKindsIn, type Session } from '../../../src-shared/study/session/session.ts';
import { trialsOf } from '../../../src-shared/study/session/trials.ts';
import type { Settings } from '../../../src-shared/study/settings.ts';
import { levelByBands, type Bands } from '../../../src-shared/study/variables/labels.ts';
import { identityTexts } from '../study/carried.ts';
import { xlsxOf } from '../table/write-table.ts';
import type { ExportedSession, OutputFolder, WriteContext } from '../writer.ts';
import { DASPS_RATE_HZ, KIND_VARIABLE, PHASE_COUNT, PHASE_SAMPLES, SHAPE } from './mat.ts';
import { daspsCode } from './ratings.ts';
import { matOf } from './write-mat.ts';
import { BAND_HZ, phaseData, situationsOf, type Situation } from './write-phases.ts';

/** Spelled as published, because scripts look for these names. Column A is empty there too. */
const HEADER = [
  null,
  'Id Participant',
  'Id situation ',
  'valence',
  'Arousal',
  'Hmilton1',
  'Hamilton2',
  'Situation provocante',
];
const HAMA_FORMS = ['hamaBefore', 'hamaAfter'] as const;

interface Subject {
  code: string;
  session: Session;
  situations: Situation[];
}

/** Codes such as S07 are kept if all are of that form. */
function codesFor(sessions: readonly ExportedSession[]): (session: Session, position: number) => string {
  const keepsCodes = sessions.every(({ session }) => daspsCode(session.participant) === session.participant);
  return ({ participant }, position) =>
    keepsCodes ? participant : `S${String(position + 1).padStart(2, '0')}`;
}

function mostDistressingOf(session: Session): string {
  const { note } = answersTo(session.responses, 'mostDistressing');
  if (typeof note === 'string') return note;
  return trialsOf(session)
    .flatMap(({ mostDistressing, title }) => (mostDistressing ? title : []))
    .join(', ');
}

async function writeSubject(
  folder: OutputFolder,
  { code, session, situations }: Subject,
  data: Float32Array,
): Promise<void> {
  const signal = {
    data: { data, shape: SHAPE },
    ...(session.dataKind === 'measured' ? {} : { [KIND_VARIABLE]: session.dataKind }),
  };
  const labels = (['valence', 'arousal'] as const).flatMap((scale) =>
    situations.flatMap(({ rating, spans }) => spans.map(() => rating[scale])),
  );
  const answers = {
    hamilton: {
      data: Float64Array.from(HAMA_FORMS, (form) => interviewTotal(session, form) ?? NaN),
      shape: [2, 1],
    },
    labels: { data: Float64Array.from(labels), shape: [2, PHASE_COUNT] },
    situation: mostDistressingOf(session),
  };
  await folder.file(`Preprocessed data .mat/${code}preprocessed.mat`, async (sink) =>
    sink.write(await matOf(signal, identityTexts(session, PHASE_COUNT * PHASE_SAMPLES).at(0))),
  );
  await folder.file(`Raw data.mat/${code}.mat`, async (sink) =>
    sink.write(await matOf({ ...signal, ...answers })),
  );
}

function ratingRows({ code, session, situations }: Subject, bands: Bands): (string | number | null)[][] {
  const totals = HAMA_FORMS.map((form) => interviewTotal(session, form)).map((total) =>
    total === null ? null : `${total}:${levelByBands(total, bands)}`,
  );
  return situations.map(({ rating: { valence, arousal } }, index) =>
    index === 0
      ? [null, code, 1, valence, arousal, ...totals, mostDistressingOf(session) || null]
      : [null, null, index + 1, valence, arousal],
  );
}

function readmeOf(subjects: readonly Subject[], leftOut: readonly string[], bands: Bands): string {
  const lineOf = ({
    code,
    session: { participant, dataKind, preprocessed, sampleRateHz },
  }: Subject): string =>
    `${code}: participant ${participant}; ${dataKind}; ${preprocessed ? 'already preprocessed' : 'band-passed'}` +
    (sampleRateHz === DASPS_RATE_HZ ? '' : `; resampled from ${sampleRateHz} Hz`);
  return [
    'EEG in the layout of DASPS (Baghdadi et al. 2019, arXiv:1901.02942), exported by Stillwave.',
    '',
    `data: 14 channels x 1920 samples x 12 phases, in microvolts at ${DASPS_RATE_HZ} Hz, the same in both folders.`,
    `Channels: ${EPOC_CHANNELS.join(' ')}. Phases: recitation, then recall, of each of six situations.`,
    'labels: valence and arousal of each phase. hamilton: HAM-A before and after, NaN if missing.',
    'situation: what was most distressing.',
    `${KIND_VARIABLE}: only in files whose signal is simulated or replayed, and so not the participant's.`,
    `HAM-A words in the sheet: light from ${bands.light}, moderate from ${bands.moderate}, severe from ${bands.severe}.`,
    '',
    `"Band-passed" is a zero-phase FIR filter of ${BAND_HZ.join('-')} Hz, the band of the DASPS paper. The paper also`,
    'removed eye and muscle artefacts; this export does not. Resampling is polyphase.',
    '',
    ...subjects.map(lineOf),
    ...(leftOut.length > 0 ? ['', 'Left out:', ...leftOut] : []),
    '',
  ].join('\n');
}

/** The layout has one recording per person, so only a participant's first session that fits is written. */
export async function writeDasps(
  folder: OutputFolder,
  sessions: readonly ExportedSession[],
  context: WriteContext,
  { hamaBands }: Pick<Settings, 'hamaBands'>,
): Promise<void> {
  const codeOf = codesFor(sessions);
  const subjects: Subject[] = [];
  const leftOut: string[] = [];
  for (const [done, exported] of sessions.entries()) {
    await context.tick(done / sessions.length);
    const { session } = exported;
    const name = `${session.id} (${session.participant})`;
    const earlier = subjects.find((subject) => subject.session.participant === session.participant);
    const situations = earlier
      ? `the layout has one recording per person, and session ${earlier.session.id} is that one`
      : situationsOf(session);
    if (typeof situations === 'string') {
      leftOut.push(`Session ${name}: ${situations}.`);
      continue;
    }
    const data = phaseData(exported, situations);
    if (!data.every(Number.isFinite)) {
      leftOut.push(`Session ${name}: samples are missing in or beside its phases.`);
      continue;
    }
    if (HAMA_FORMS.some((form) => interviewTotal(session, form) === null))
      context.warn(say`Session ${name} lacks a HAM-A total, which is NaN in its .mat file.`);
    const subject = { code: codeOf(session, subjects.length), session, situations };
    subjects.push(subject);
    await writeSubject(folder, subject, data);
  }
  if (subjects.length === 0)
    throw new UserError(
      joined([
        say`No session fits the DASPS layout.`,
        ...leftOut.slice(0, 3),
        say`BIDS and EDF take any session.`,
      ]),
    );
  for (const reason of leftOut) context.warn(say`Left out: ${reason}`);
  const kinds = dataKindsIn(subjects.map(({ session }) => session));
  if (kinds.length > 1)
    context.warn(
      say`This export mixes ${allOf(kinds.map(term))} signal, which a DASPS script will pool. README.txt tells them apart.`,
    );

  const rows = [HEADER, ...subjects.flatMap((subject) => ratingRows(subject, hamaBands))];
  await folder.file('participant_rating_public.xlsx', async (sink) =>
    sink.write(await xlsxOf([{ name: 'Feuil1', rows }])),
  );
  await folder.file('README.txt', (sink) => sink.write(readmeOf(subjects, leftOut, hamaBands)));
}
