import type { Database } from 'better-sqlite3';
import { joinBlocks, type SampleBlock } from '../../src-shared/signal/signal.ts';
import { refreshBody } from '../store/body.ts';
import { addRecords, type Records } from '../store/records.ts';
import { addSamples } from '../store/samples.ts';
import { saveProgress, type RunProgress } from '../store/sessions.ts';
import { addPiece, MAX_CHUNK_SEC, type StreamPiece } from '../store/streams.ts';

/** What is held in memory while the disk refuses: ten hours of an EPOC. */
export const MAX_HELD_BYTES = 256 * 2 ** 20;
/** Catching up goes in steps, so that packets are still read in between. */
const MAX_BYTES_PER_COMMIT = 4 * 2 ** 20;

/** What one commit would have written. Each leaves the store consistent. */
interface Batch {
  runs: { startSample: number; block: SampleBlock }[];
  pieces: StreamPiece[];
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
  #pieces: (Omit<StreamPiece, 'block'> & { endSample: number; blocks: SampleBlock[] })[] = [];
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
    return (
      this.#runs.length > 0 || this.#pieces.length > 0 || this.#records.length > 0 || this.#batches.length > 0
    );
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

  /** Blocks in a row become one chunk, under the anchor of the first. */
  addPiece({ block, ...place }: StreamPiece, sampleRateHz: number): void {
    const endSample = place.startSample + block[0].length;
    const last = this.#pieces.findLast(({ stream }) => stream === place.stream);
    if (
      last?.endSample === place.startSample &&
      endSample - last.startSample <= MAX_CHUNK_SEC * sampleRateHz
    ) {
      last.blocks.push(block);
      last.endSample = endSample;
    } else this.#pieces.push({ ...place, endSample, blocks: [block] });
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
    const pieces = this.#pieces
      .splice(0)
      .map(({ blocks, ...place }) => ({ ...place, block: joinBlocks(blocks) }));
    const byteCount = [...runs, ...pieces].reduce(
      (total, { block }) => total + block.length * block[0].byteLength,
      0,
    );
    this.#batches.push({ runs, pieces, records: this.#records, progress, byteCount });
    this.#heldBytes += byteCount;
    this.#runs = [];
    this.#records = [];
  }

  #write(batches: Batch[]): void {
    const db = this.#db;
    db.transaction(() => {
      for (const { runs, pieces, records } of batches) {
        for (const { startSample, block } of runs) addSamples(db, this.#sessionId, startSample, block);
        for (const some of records) addRecords(db, this.#sessionId, some);
        for (const piece of pieces) addPiece(db, this.#sessionId, piece);
      }
      const { progress } = batches.at(-1)!;
      saveProgress(db, this.#sessionId, progress);
      if (progress.status !== 'recording') refreshBody(db, this.#sessionId);
    }).immediate();
  }
}
