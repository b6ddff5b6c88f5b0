import type { Database } from 'better-sqlite3';
import { joinBlocks, type SampleBlock } from '../../src-shared/signal/signal.ts';
import { addRecords, type Records } from '../store/records.ts';
import { addSamples } from '../store/samples.ts';
import { type RunProgress, saveProgress } from '../store/sessions.ts';

/** Holds what a session has gathered until it is committed. After a failed commit it still holds all of it. */
export class SessionWriter {
  readonly #db: Database;
  readonly #sessionId: number;
  #runs: { startSample: number; endSample: number; blocks: SampleBlock[] }[] = [];
  #records: Partial<Records>[] = [];

  constructor(db: Database, sessionId: number) {
    this.#db = db;
    this.#sessionId = sessionId;
  }

  get hasPending(): boolean {
    return this.#runs.length > 0 || this.#records.length > 0;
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
    const db = this.#db;
    db.transaction(() => {
      for (const { startSample, blocks } of this.#runs)
        addSamples(db, this.#sessionId, startSample, joinBlocks(blocks));
      for (const records of this.#records) addRecords(db, this.#sessionId, records);
      saveProgress(db, this.#sessionId, progress);
    }).immediate();
    this.#runs = [];
    this.#records = [];
  }
}
