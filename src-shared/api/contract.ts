// Every method that a window may call, with the schema of its argument, and every event pushed to it.
import { z } from 'zod';
import type { Progress } from '../analysis/context.ts';
import { evaluationSchema } from '../analysis/evaluation/evaluation.ts';
import { modelNameSchema, modelSchema, type Model } from '../analysis/models/model.ts';
import type { Failure } from '../errors.ts';
import type { Words } from '../messages/message.ts';
import { rule } from '../messages/schema.ts';
import type { SampleBlock } from '../signal/signal.ts';
import { STREAM_KINDS, type StreamSignal } from '../signal/stream.ts';
import { nameSchema } from '../study/plan/plan.ts';
import { breathingSchema, protocolSchema, type Protocol } from '../study/protocol/protocol-schema.ts';
import { editSchema, reasonSchema, type HistoryEntry } from '../study/review/review.ts';
import { commandSchema } from '../study/run/commands.ts';
import { participantCodeSchema, type Session } from '../study/session/session.ts';
import { settingsSchema, type Settings } from '../study/settings.ts';
import { COURSE_INPUTS, type CourseOutputs } from './course.ts';
import { exportRequestSchema, tableRequestSchema, type ExportResult } from './exporting.ts';
import { importRequestSchema, type FilePreview, type ImportPreview } from './import.ts';
import { MENDING_INPUTS, type MendingOutputs } from './mending.ts';
import { reportRequestSchema, type ReportResult } from './report.ts';
import { SAFETY_INPUTS, type SafetyOutputs } from './safety.ts';
import type { SessionChanges } from './session-changes.ts';
import { STATISTICS_INPUTS, type StatisticsOutputs } from './statistics.ts';
import { STUDY_INPUTS, type StudyOutputs } from './study.ts';
import type { TrialReport, TrialStage } from './trial.ts';
import type {
  AppInfo,
  DeviceListing,
  Finding,
  FolderListing,
  FoundDevice,
  Health,
  ImportResult,
  LiveSamples,
  ModelSummary,
  Participant,
  RecorderStatus,
  StoredResult,
} from './types.ts';

export const MAX_SPEED = 1000;
export const MAX_SAMPLES_PER_READ = 2 ** 19;
export const MAX_RECORDING_SEC = 24 * 3600;

const none = z.undefined();
const id = z.int().positive();
const cacheKey = z.string().max(2000);
const path = z.string().min(1).max(4096);
/** Windows drops the dots and spaces that end a name. */
const fileName = z
  .string()
  .max(255)
  .regex(/^(?![. ]*$)[^/\\\0]+$/, rule`This is not the name of a file.`);

const filePurposeSchema = z.enum([
  'replay',
  'certificate',
  'export-folder',
  'report-folder',
  'import-file',
  'import-folder',
  'import-table',
  'roster',
  'backup-folder',
  'backup-file',
  'merge-file',
]);
export type FilePurpose = z.infer<typeof filePurposeSchema>;

const deviceSchema = z.strictObject({ device: path, speed: z.number().min(0.1).max(MAX_SPEED).default(1) });

export const INPUTS = {
  'app.info': none,
  'settings.get': none,
  'settings.update': settingsSchema.partial(),
  'files.choose': z.strictObject({ purpose: filePurposeSchema }),
  'files.takeOpened': none,
  'files.list': z.strictObject({ purpose: filePurposeSchema, path: path.optional() }),
  'participants.list': none,
  'participants.add': z.strictObject({ code: participantCodeSchema }),
  'sessions.list': none,
  'sessions.changes': z.strictObject({ stamps: z.array(z.tuple([id, z.string()])) }),
  'sessions.samples': z.strictObject({
    id,
    startSample: z.int().min(0),
    sampleCount: z.int().min(0).max(MAX_SAMPLES_PER_READ),
  }),
  'sessions.streams': z.strictObject({
    id,
    fromSec: z.number().optional(),
    toSec: z.number().optional(),
    kinds: z.array(z.enum(STREAM_KINDS)).optional(),
  }),
  'review.edit': z.strictObject({
    id,
    edits: z.array(editSchema).min(1).max(10_000),
    reason: reasonSchema,
  }),
  'review.undo': z.strictObject({ id }),
  'review.redo': z.strictObject({ id }),
  'review.history': z.strictObject({ id }),
  'import.preview': importRequestSchema,
  'import.look': importRequestSchema,
  'import.run': importRequestSchema,
  'import.receive': z.strictObject({
    parts: z.array(fileName).min(1).max(10),
    offset: z.int().min(0),
    bytes: z.custom<Uint8Array>((value) => value instanceof Uint8Array),
  }),
  'import.discardDropped': none,
  'import.cancel': none,
  'simulated.addCohort': z.strictObject({ protocol: z.string().max(100) }).optional(),
  'simulated.remove': none,
  'export.run': exportRequestSchema,
  'export.table': tableRequestSchema,
  'export.cancel': none,
  'report.save': reportRequestSchema,
  'devices.list': none,
  'devices.scan': z.strictObject({ driver: z.string().max(100), asSensor: z.boolean().optional() }),
  /** Ends every scan and trial that is running. */
  'devices.cancel': none,
  'devices.try': z.strictObject({ device: z.string().min(1).max(4200) }),
  'devices.scanMarkers': none,
  'devices.check': none,
  'devices.setCortexSecret': z.strictObject({ secret: z.string().trim().max(1000) }),
  'protocols.list': none,
  'protocols.save': z.strictObject({ protocol: protocolSchema, replace: z.boolean().default(false) }),
  'protocols.remove': z.strictObject({ id: z.string().max(100) }),
  'recording.status': none,
  'recording.connect': deviceSchema,
  'recording.addSensor': deviceSchema,
  'recording.removeSensor': z.strictObject({ device: path }),
  'recording.heartRates': none,
  'recording.cancelConnecting': none,
  'recording.disconnect': none,
  'recording.concerns': none,
  'recording.impedance': none,
  'recording.start': z.strictObject({
    participant: participantCodeSchema,
    protocol: z.union([z.string().max(100), protocolSchema]),
    /** A visit of the plan. */
    visit: nameSchema.optional(),
    baseline: z.boolean().optional(),
    breathing: breathingSchema.partial().optional(),
    durationSec: z.number().positive().max(MAX_RECORDING_SEC).optional(),
  }),
  'recording.preview': z.strictObject({ protocol: protocolSchema, speed: z.number().min(1).max(MAX_SPEED) }),
  'recording.resume': z.strictObject({ id }),
  'recording.closeInterrupted': z.strictObject({ id }),
  'recording.command': commandSchema,
  'recording.dismiss': none,
  'screen.isOpen': none,
  'screen.open': none,
  'cache.read': z.strictObject({ keys: z.array(cacheKey).max(10_000) }),
  'cache.write': z.strictObject({
    entries: z
      .array(
        z.strictObject({
          key: cacheKey,
          values: z.custom<Float64Array>((value) => value instanceof Float64Array),
        }),
      )
      .max(10_000),
  }),
  'cache.clear': none,
  'results.list': none,
  'results.save': evaluationSchema,
  'results.remove': z.strictObject({ id }),
  'models.list': none,
  'models.get': z.strictObject({ id }),
  /** `isTrainedHere` refuses a model of somebody who has left this workspace since the training began. */
  'models.save': z.strictObject({
    name: modelNameSchema,
    model: modelSchema,
    isTrainedHere: z.boolean().optional(),
  }),
  /** Keeps how a model did on this workspace, as a run and with the model. */
  'models.check': z.strictObject({ id, evaluation: evaluationSchema }),
  'models.remove': z.strictObject({ id }),
  ...SAFETY_INPUTS,
  ...MENDING_INPUTS,
  ...STUDY_INPUTS,
  ...COURSE_INPUTS,
  ...STATISTICS_INPUTS,
};

export type Method = keyof typeof INPUTS;

/** Methods that are not listed return nothing. */
interface Outputs extends SafetyOutputs, MendingOutputs, StudyOutputs, CourseOutputs, StatisticsOutputs {
  'app.info': AppInfo;
  'settings.get': Settings;
  'settings.update': Settings;
  'files.choose': string | null;
  /** The files that the system has asked Stillwave to open since the last call. */
  'files.takeOpened': string[];
  'files.list': FolderListing;
  'participants.list': Participant[];
  'participants.add': Participant;
  'sessions.list': Session[];
  'sessions.changes': SessionChanges;
  'sessions.samples': SampleBlock;
  'sessions.streams': StreamSignal[];
  'review.edit': Session;
  'review.undo': Session;
  'review.redo': Session;
  'review.history': HistoryEntry[];
  'import.preview': ImportPreview;
  /** The first of `files`, read as it would be imported. */
  'import.look': FilePreview;
  'import.run': ImportResult;
  'import.receive': string;
  'simulated.addCohort': ImportResult;
  'export.run': ExportResult;
  'export.table': { paths: string[] };
  'report.save': ReportResult;
  'devices.list': DeviceListing[];
  'devices.scan': FoundDevice[];
  'devices.try': TrialReport;
  'devices.scanMarkers': string[];
  'devices.check': Finding[];
  'protocols.list': Protocol[];
  'recording.status': RecorderStatus;
  'recording.concerns': Words[];
  /** Since the visit's signal began, or before that since connecting. */
  'recording.heartRates': [sec: number, bpm: number | null][];
  'recording.impedance': { name: string; kiloOhms: number }[];
  'recording.start': { sessionId: number };
  'screen.isOpen': boolean;
  /** The address of the participant screen, if the page must open it itself. */
  'screen.open': string | null;
  'cache.read': (Float64Array | null)[];
  'results.list': StoredResult[];
  'results.save': StoredResult;
  'models.list': ModelSummary[];
  'models.get': Model;
  'models.check': StoredResult;
  /** `wasHere` if an imported model only repeats one. */
  'models.save': ModelSummary & { wasHere?: true };
}

export type Input<M extends Method> = z.input<(typeof INPUTS)[M]>;
export type Output<M extends Method> = M extends keyof Outputs ? Outputs[M] : void;

export type Call = <M extends Method>(
  method: M,
  ...input: Input<M> extends undefined ? [] : [Input<M>]
) => Promise<Output<M>>;

export type MenuAction = 'new-visit' | 'import' | 'open' | 'settings' | 'help';

export interface Events {
  /** Something in the workspace other than samples has changed. */
  changed: null;
  /** Only this session has changed, by an edit in Review. */
  session: Session;
  recorder: RecorderStatus;
  samples: LiveSamples;
  health: Health;
  /** Whether the participant screen is open. */
  screen: boolean;
  /** All that a scan has found so far. */
  'devices.found': { driver: string; devices: FoundDevice[] };
  'devices.trial': TrialStage;
  'import.progress': Progress;
  'export.progress': Progress;
  menu: MenuAction;
}
export type ApiEvent = { [Name in keyof Events]: { name: Name; payload: Events[Name] } }[keyof Events];

export type Reply = { ok: true; value: unknown } | { ok: false; failure: Failure };

/** What a host gives the window. `request` rejects only if the link itself fails. */
export interface Transport<Event = ApiEvent> {
  request(method: string, input: unknown): Promise<Reply>;
  /** Returns the function that unsubscribes. */
  subscribe(listener: (event: Event) => void): () => void;
}

/** What Electron's preload script gives the window. */
export interface Bridge extends Transport {
  /** Where a dropped `File` is on disk; '' if it is nowhere. */
  pathOf(file: object): string;
}
