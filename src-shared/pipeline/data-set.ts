import { z } from 'zod';
import { UserError } from '../errors.ts';
import type { RowOrigin } from '../learning/splits.ts';
import { continuousParts, type Montage, type Span } from '../signal/signal.ts';
import { classIndex, hamaBandsSchema, labelledPhases, levelCountSchema, SCHEMES } from '../study/labels.ts';
import { DATA_KINDS, type DataKind, dataKindsIn, type Session } from '../study/session.ts';
import { countOf } from '../text.ts';

/** Which signal is learned from, and how it is labelled. */
export const selectionSchema = z.strictObject({
  scheme: z.enum(SCHEMES),
  levels: levelCountSchema,
  hamaBands: hamaBandsSchema,
  dataKind: z.enum(DATA_KINDS),
  includeCutShort: z.boolean(),
});
export type Selection = z.infer<typeof selectionSchema>;

/** Unbroken signal with one label. */
export type Segment = Span & RowOrigin;

export interface DataSet {
  selection: Selection;
  montage: Montage;
  sessions: { session: Session; segments: Segment[] }[];
  warnings: string[];
}

export function fitsMontage(have: Montage, need: Montage): boolean {
  return (
    have.sampleRateHz === need.sampleRateHz && need.channels.every((name) => have.channels.includes(name))
  );
}

function segmentsOf(
  session: Session,
  { scheme, levels, hamaBands, includeCutShort }: Omit<Selection, 'dataKind'>,
): Segment[] {
  return labelledPhases(session, scheme, hamaBands)
    .filter((phase) => phase.complete || includeCutShort)
    .flatMap((phase) =>
      continuousParts(phase, session.gaps).map((span) => ({
        ...span,
        participant: session.participant,
        trialKey: `${session.id}.${phase.trial}`,
        label: classIndex(phase.level, levels),
      })),
    );
}

/** The montage that the most sessions were recorded with, and the sessions that have it. */
export function sharedMontage(all: readonly Session[]): {
  montage: Montage;
  sessions: Session[];
  warnings: string[];
} {
  const groups = Map.groupBy(all, ({ sampleRateHz, channels }) =>
    JSON.stringify([sampleRateHz, channels.toSorted()]),
  );
  const [{ channels, sampleRateHz }] = [...groups.values()].sort((a, b) => b.length - a.length)[0];
  const montage = { channels, sampleRateHz };
  const sessions = all.filter((session) => fitsMontage(session, montage));
  const leftOut = `Left out ${countOf(all.length - sessions.length, 'session')} without these channels at ${sampleRateHz} Hz: ${channels.join(', ')}.`;
  return { montage, sessions, warnings: sessions.length < all.length ? [leftOut] : [] };
}

/** The most trustworthy kind with enough people to hold one out; failing that, the most trustworthy. */
function defaultKind(sessions: readonly Session[]): DataKind | undefined {
  const kinds = dataKindsIn(sessions);
  const peopleOf = (kind: DataKind): Set<string> =>
    new Set(sessions.filter(({ dataKind }) => dataKind === kind).map(({ participant }) => participant));
  return kinds.find((kind) => peopleOf(kind).size >= 2) ?? kinds.at(0);
}

/** Picks the labelled signal of one kind, and says what it left out. */
export function selectDataSet(
  all: readonly Session[],
  wanted: Omit<Selection, 'dataKind'> & Partial<Selection>,
): DataSet {
  const labelled = all.filter(
    (session) => session.status !== 'recording' && segmentsOf(session, wanted).length > 0,
  );
  const dataKind = wanted.dataKind ?? defaultKind(labelled);
  const ofKind = labelled.filter((session) => session.dataKind === dataKind);
  if (!dataKind || ofKind.length === 0) {
    throw new UserError(
      `No ${dataKind ? `${dataKind} ` : ''}session has "${wanted.scheme}" labels. Record a visit with its ratings, or import DASPS.`,
    );
  }
  const { montage, sessions, warnings: montageWarnings } = sharedMontage(ofKind);

  const warnings: string[] = [];
  if (dataKind === 'simulated') warnings.push('This uses simulated data, and says nothing about real EEG.');
  if (dataKind === 'replayed')
    warnings.push('This uses replayed files, whose ratings do not belong to the signal.');
  for (const other of dataKindsIn(labelled).filter((kind) => kind !== dataKind)) {
    const count = labelled.filter((session) => session.dataKind === other).length;
    warnings.push(`Left out ${countOf(count, `${other} session`)}: kinds of data are never mixed.`);
  }
  warnings.push(...montageWarnings);
  if (new Set(sessions.map((session) => session.preprocessed)).size > 1) {
    warnings.push(
      'Raw and preprocessed sessions are mixed, so a model may learn the cleaning instead of the label.',
    );
  }
  return {
    selection: { ...wanted, dataKind },
    montage,
    sessions: sessions.map((session) => ({ session, segments: segmentsOf(session, wanted) })),
    warnings,
  };
}
