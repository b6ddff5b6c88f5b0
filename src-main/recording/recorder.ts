import type { ApiEvent } from '../../src-shared/api/contract.ts';
import type { RecorderStatus } from '../../src-shared/api/types.ts';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import type { Command } from '../../src-shared/study/run.ts';
import { hasEnded } from '../../src-shared/study/run-state.ts';
import type { Connection, SampleSink } from '../devices/driver.ts';
import { tryBulkWriteLock, tryRecordingLock } from '../store/recording-lock.ts';
import type { Workspace } from '../store/workspace.ts';
import { LiveFeed } from './live-feed.ts';
import { recoverInterrupted } from './recovery.ts';
import { Visit, type VisitRequest } from './visit.ts';

/** Half of the 0.5 s that a crash may cost, which leaves room for a slow disk. */
const COMMIT_EVERY_MS = 250;

/** Joins one headset to one visit. It lives in the main process, so no window can stretch or lose a phase. */
export class Recorder {
  readonly #workspace: Workspace;
  readonly #emit: (event: ApiEvent) => void;
  readonly #feed: LiveFeed;
  #connection: Connection | null = null;
  #visit: Visit | null = null;
  /** Set from the start of a visit until the last of it is on disk. */
  #endVisit: (() => void) | null = null;
  #bulkWriteCount = 0;
  #deviceFault: string | null = null;
  /** Why the last commit failed. */
  #diskError: string | null = null;

  constructor(workspace: Workspace, emit: (event: ApiEvent) => void) {
    this.#workspace = workspace;
    this.#emit = emit;
    this.#feed = new LiveFeed((payload) => emit({ name: 'samples', payload }));
  }

  get status(): RecorderStatus {
    return {
      headset: this.#connection?.headset ?? null,
      visit: this.#visit?.status ?? null,
      fault:
        this.#diskError === null
          ? this.#deviceFault
          : `The session cannot be saved (${this.#diskError}). It is held in memory: free some disk space, and do not quit.`,
    };
  }

  get isRecording(): boolean {
    return this.#endVisit !== null;
  }

  /** Why the connected headset will deliver nothing more, if that is so. */
  get deviceFault(): string | null {
    return this.#deviceFault;
  }

  /** For work that holds the database longer than a recording may go unsaved. No process records while it runs. */
  async bulkWrite<T>(action: string, work: () => T | Promise<T>): Promise<T> {
    this.#refuseWhileRecording(action);
    const release = tryBulkWriteLock(this.#workspace.folder);
    if (!release)
      throw new UserError(
        `Another Stillwave is recording in this workspace. Let it finish before you ${action}.`,
      );
    this.#bulkWriteCount++;
    try {
      return await work();
    } finally {
      this.#bulkWriteCount--;
      release();
    }
  }

  async connect(open: () => Promise<Connection>): Promise<void> {
    this.#refuseWhileRecording('change the headset');
    const connection = await open();
    if (this.isRecording) await connection.close();
    this.#refuseWhileRecording('change the headset');
    const closing = this.#connection?.close();
    this.#connection = connection;
    this.#visit = this.#deviceFault = null;
    this.#feed.moveTo(0);
    connection.start(this.#sink());
    this.#announce();
    await closing;
  }

  async disconnect(): Promise<void> {
    this.#refuseWhileRecording('disconnect the headset');
    const closing = this.#connection?.close();
    this.#connection = this.#deviceFault = null;
    this.#announce();
    await closing;
  }

  /** Returns the new session's id. */
  start(request: VisitRequest): number {
    this.#refuseWhileRecording('start another');
    if (!this.#connection) throw new UserError('Connect a headset first.');
    if (this.#deviceFault) throw new UserError(`${this.#deviceFault} Connect the headset again.`);
    if (this.#bulkWriteCount > 0)
      throw new UserError('An import is running. Wait for it, or cancel it, before you record.');
    recoverInterrupted(this.#workspace);
    const release = tryRecordingLock(this.#workspace.folder);
    if (!release)
      throw new UserError(
        'Another Stillwave is recording or importing in this workspace. Wait for it to finish.',
      );
    try {
      this.#visit = Visit.begin(this.#workspace.db, this.#connection.headset, request);
    } catch (error) {
      release();
      throw error;
    }
    const timer = setInterval(() => this.#visit?.hasPending && this.#save(false), COMMIT_EVERY_MS);
    this.#endVisit = () => {
      clearInterval(timer);
      release();
    };
    if (this.#visit.isStoringSignal) this.#beginSignal();
    this.#announce();
    this.#emit({ name: 'changed', payload: null });
    return this.#visit.status.sessionId;
  }

  command(command: Command): void {
    const visit = this.#visit;
    if (!visit) throw new UserError('No session is running.');
    const wasStoring = visit.isStoringSignal;
    visit.command(command);
    if (!wasStoring && visit.isStoringSignal) this.#beginSignal();
    this.#save(true);
  }

  /** Clears an ended visit from the status. */
  dismiss(): void {
    this.#refuseWhileRecording('close it');
    this.#visit = null;
    this.#announce();
  }

  /** For quitting. A running visit is written and left as interrupted. */
  async close(): Promise<void> {
    const wasRecording = this.isRecording;
    if (wasRecording) this.#save(false);
    this.#endVisit?.();
    this.#endVisit = this.#visit = null;
    await this.disconnect();
    if (wasRecording && this.#diskError !== null)
      throw new UserError(
        `The end of the session could not be saved (${this.#diskError}). What was saved before is kept.`,
      );
    if (wasRecording) recoverInterrupted(this.#workspace);
  }

  #refuseWhileRecording(action: string): void {
    if (this.isRecording)
      throw new UserError(`A session is being recorded. Finish or stop it before you ${action}.`);
  }

  #sink(): SampleSink {
    const lost = (sampleCount: number, reason: string): void => {
      this.#feed.skip(sampleCount);
      if (!this.#visit?.isStoringSignal) return;
      this.#visit.addGap(sampleCount, reason);
      this.#save(true);
    };
    return {
      samples: (block) => {
        this.#feed.add(block);
        if (this.#visit?.addSamples(block)) this.#save(true);
      },
      lost,
      report: () => undefined,
      exhausted: () => {
        // A protocol must be able to finish. A free recording has simply played its file.
        const visit = this.#visit?.isStoringSignal ? this.#visit.status : null;
        if (visit?.plan.steps[visit.state.stepIndex].kind === 'free') this.command({ type: 'stop' });
        else lost(0, 'The replayed file started again');
      },
      failed: (error) => {
        this.#deviceFault = `The signal stopped: ${error.message.replace(/\.?$/, '.')}`;
        this.#announce();
      },
    };
  }

  #beginSignal(): void {
    this.#feed.moveTo(0);
    this.#connection?.rewind?.();
  }

  /** Commits, and ends the visit once its last record is on disk. A failure is shown and tried again. */
  #save(hasChanged: boolean): void {
    const visit = this.#visit;
    if (!visit) return;
    const earlierError = this.#diskError;
    try {
      visit.commit();
      this.#diskError = null;
    } catch (error) {
      this.#diskError = messageOf(error);
    }
    if (this.#diskError === null && hasEnded(visit.status.state)) {
      this.#endVisit?.();
      this.#endVisit = null;
      this.disconnect().catch((error: unknown) => console.error(error));
      this.#emit({ name: 'changed', payload: null });
    } else if (hasChanged || earlierError !== this.#diskError) this.#announce();
  }

  #announce(): void {
    this.#feed.flush();
    this.#emit({ name: 'recorder', payload: this.status });
  }
}
