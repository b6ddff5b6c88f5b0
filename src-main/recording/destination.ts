import type { Database } from 'better-sqlite3';
import { PREVIEW_SESSION_ID } from '../../src-shared/api/preview.ts';
import { openInMemory } from '../store/connection.ts';
import type { Workspace } from '../store/files.ts';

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
    const stored = this.db;
    this.db = openInMemory(PREVIEW_SESSION_ID);
    try {
      start();
    } finally {
      this.db = stored;
    }
  }
}
