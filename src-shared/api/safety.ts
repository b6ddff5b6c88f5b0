// Backups, merging and withdrawal of consent.
import { z } from 'zod';
import { say, type Words } from '../messages/message.ts';
import { rule } from '../messages/schema.ts';
import { participantCodeSchema } from '../study/session/session.ts';

export const BACKUP_EXTENSION = 'stillwave';

const path = z.string().min(1).max(4096);
const passphrase = z
  .string()
  .normalize('NFC')
  .max(1000, rule`A passphrase can have at most 1,000 characters.`);
const source = z.strictObject({ path, passphrase: passphrase.optional() });
const person = z.strictObject({ code: participantCodeSchema });

export const SAFETY_INPUTS = {
  'safety.backups': z.undefined(),
  'safety.backUp': z.strictObject({
    path,
    passphrase: passphrase.min(8, rule`A passphrase needs at least 8 characters.`).optional(),
    overwrite: z.boolean().default(false),
    /** Saves the rest of a workspace in which some samples are damaged. */
    allowDamaged: z.boolean().optional(),
  }),
  'safety.checkSamples': z.undefined(),
  'safety.needsPassphrase': z.strictObject({ path }),
  'safety.restore': source,
  'safety.previewMerge': source,
  'safety.merge': source.extend({
    /** One for each conflict. Without a new code, it is the person who has or had that code here. */
    choices: z
      .array(
        person.extend({ newCode: participantCodeSchema.optional(), isWithdrawn: z.boolean().optional() }),
      )
      .default([]),
    /** For the values that differ, by their keys. `*` stands for all the rest. */
    values: z
      .array(z.strictObject({ key: z.string().max(1000), side: z.enum(['ours', 'theirs']) }))
      .default([]),
  }),
  /** Stops a backup or a merge. A restore or an erasure runs to its end. */
  'safety.cancel': z.undefined(),
  'safety.previewWithdrawal': person,
  'safety.withdraw': person.extend({
    deleteModels: z.boolean().default(false),
    deleteCopies: z.boolean().default(false),
  }),
};

type Request<Method extends keyof typeof SAFETY_INPUTS> = z.output<(typeof SAFETY_INPUTS)[Method]>;
export type Source = z.output<typeof source>;
export type BackupRequest = Request<'safety.backUp'>;
export type MergeRequest = Request<'safety.merge'>;
export type WithdrawalRequest = Request<'safety.withdraw'>;

export interface Backup {
  path: string;
  madeAt: string;
  /** Stillwave makes the last two by itself, inside the workspace's folder. */
  kind: 'manual' | 'before-upgrade' | 'before-restore';
  encrypted: boolean;
  /** Null for a damaged workspace that was put aside, which may hold anyone. */
  participants: string[] | null;
  /** Somebody in it has withdrawn since. */
  holdsWithdrawn: boolean;
}

export type MadeBackup = Backup & { warnings: Words[] };

export const DAMAGE_REMEDY = say`To get it back, remove the session, delete it from the bin, and merge an earlier backup or import its file again.`;

export interface SampleCheck {
  sessionCount: number;
  /** A sentence for each session whose samples are not what was stored. */
  damage: Words[];
  /** One for each picture, sound or video of a protocol or ladder that is missing or damaged, with its remedy. */
  mediaDamage: Words[];
}

export interface Restored {
  sessionCount: number;
  /** The folder with what was there before; null if there was nothing. */
  keptIn: string | null;
  warnings: Words[];
}

/** Something that was entered differently for one person on the two sides. */
export interface ValueConflict {
  key: string;
  code: string;
  title: Words;
  visit: string | null;
  /** Null where it was taken back. */
  ours: Words | null;
  theirs: Words | null;
  /** It arises only if the two who have this code are said to be one person. */
  isIfSame: boolean;
}

/** What a merge would do, or has done. Codes are those of the other workspace. */
export interface MergeOutline {
  added: { participant: string; sessionCount: number }[];
  existingCount: number;
  /** Of the sessions that are here already, those whose review went on only in the other workspace. */
  updatedCount: number;
  /** Sessions here, by id, that were reviewed on both sides. */
  reviewedOnBoth: number[];
  /** The same code on both sides, with no session in common. */
  conflicts: string[];
  /** Those among the conflicts that somebody who withdrew here once had. */
  withdrawnCodes: string[];
  protocols: string[];
  /** People who come with entered values but no session. */
  addedPeople: string[];
  /** Values of the roster that are new here, or newer. */
  valueCount: number;
  valueConflicts: ValueConflict[];
  warnings: Words[];
}

/** What a person's withdrawal erases, and what still derives from them afterwards. */
export interface Withdrawal {
  sessionCount: number;
  results: number[];
  models: { id: number; name: string }[];
  backups: Backup[];
  /** Unfinished backups and exports that could not be removed, and may hold them. */
  leftovers: string[];
  warnings: Words[];
}

export interface SafetyOutputs {
  'safety.backups': Backup[];
  'safety.backUp': MadeBackup;
  'safety.checkSamples': SampleCheck;
  'safety.needsPassphrase': boolean;
  'safety.restore': Restored;
  'safety.previewMerge': MergeOutline;
  'safety.merge': MergeOutline;
  'safety.previewWithdrawal': Withdrawal;
  'safety.withdraw': Withdrawal;
}
