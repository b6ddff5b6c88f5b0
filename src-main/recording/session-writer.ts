import type { Database } from 'better-sqlite3';
import { joinBlocks, type SampleBlock } from '../../src-shared/signal/signal.ts';
import { addRecords, type Records } from '../store/records.ts';
import { addSamples } from '../store/samples.ts';
import { type RunProgress, saveProgress } from '../store/sessions.ts';

/** What is held in memory while the disk refuses: ten hours of an EPOC. */
export const MAX_HELD_BYTES = 256 * 2 ** 20;
/** Catching up goes in steps, so that packets are still read in between. */
const MAX_BYTES_PER_COMMIT = 4 * 2 ** 20;

/** What one commit would have written. Each leaves the store consistent. */
interface Batch {
  runs: { startSample: number; block: SampleBlock }[];
  records: Partial<Records>[];
  progress: RunProgress;
  byteCount: number;
}

/** Holds what a session has gathered until it is committed. After a failed commit it still holds all of it. */
export class SessionWriter {
  readonly #db: Database;
  readonly #sessionId: number;
  readonly #limitBytes: number;
  #runs: { startSample: number; endSample: number; blocks: SampleBlock[] }[] = [];
  #records: Partial<Records>[] = [];
  #batches: Batch[] = [];
  #heldBytes = 0;
  #hasFailed = false;

  constructor(db: Database, sessionId: number, limitBytes = MAX_HELD_BYTES) {
    this.#db = db;
    this.#sessionId = sessionId;
    this.#limitBytes = limitBytes;
  }

  get hasPending(): boolean {
    return this.#runs.length > 0 || this.#records.length > 0 || this.#batches.length > 0;
  }

  /** Whether the last commit was refused. */
  get hasFailed(): boolean {
    return this.#hasFailed;
  }

  /** Samples must then be left out. Answers and markers are small, and are always held. */
  get isFull(): boolean {
    return this.#heldBytes >= this.#limitBytes;
  }

  addSamples(startSample: number, block: SampleBlock): void {
    let run = this.#runs.at(-1);
    if (run?.endSample !== startSample)
      this.#runs.push((run = { startSample, endSample: startSample, blocks: [] }));
    run.blocks.push(block);
    run.endSample += block[0].length;
  }

  addRecords(records: Partial<Records>): void {
    this.#records.push(records);
  }

  /** One transaction, so the stored protocol position never runs ahead of the stored signal. */
  commit(progress: RunProgress): void {
    this.#seal(progress);
    // While the disk refuses, one batch is enough to ask it again.
    const budgetBytes = this.#hasFailed ? 0 : MAX_BYTES_PER_COMMIT;
    let [count, byteCount] = [0, 0];
    do byteCount += this.#batches[count++].byteCount;
    while (count < this.#batches.length && byteCount < budgetBytes);
    this.#hasFailed = true;
    this.#write(this.#batches.slice(0, count));
    this.#hasFailed = false;
    this.#batches.splice(0, count);
    this.#heldBytes -= byteCount;
  }

  #seal(progress: RunProgress): void {
    const runs = this.#runs.map(({ startSample, blocks }) => ({ startSample, block: joinBlocks(blocks) }));
    const byteCount = runs.reduce((total, { block }) => total + block.length * block[0].byteLength, 0);
    this.#batches.push({ runs, records: this.#records, progress, byteCount });
    this.#heldBytes += byteCount;
    this.#runs = [];
    this.#records = [];
  }

  #write(batches: Batch[]): void {
    const db = this.#db;
    db.transaction(() => {
      for (const { runs, records } of batches) {
        for (const { startSample, block } of runs) addSamples(db, this.#sessionId, startSample, block);
        for (const some of records) addRecords(db, this.#sessionId, some);
      }
      saveProgress(db, this.#sessionId, batches.at(-1)!.progress);
    }).immediate();
  }
}
