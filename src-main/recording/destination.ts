import Sqlite, { type Database } from 'better-sqlite3';
import { PREVIEW_SESSION_ID } from '../../src-shared/study/editing/preview.ts';
import { migrate } from '../store/migrations/index.ts';
import type { Workspace } from '../store/workspace.ts';

/** Where the recorder writes: the workspace, except for a preview. A visit keeps the database that it began in. */
export class Destination implements Workspace {
  readonly folder: string;
  db: Database;

  constructor({ folder, db }: Workspace) {
    this.folder = folder;
    this.db = db;
  }

  /** The visit that `start` begins lives in memory alone, so not even a crash can leave it among real data. */
  inMemory(start: () => void): void {
    const scratch = new Sqlite(':memory:');
    migrate(scratch);
    scratch.prepare("INSERT INTO sqlite_sequence VALUES ('sessions', ?)").run(BigInt(PREVIEW_SESSION_ID - 1));
    const stored = this.db;
    this.db = scratch;
    try {
      start();
    } finally {
      this.db = stored;
    }
  }
}
