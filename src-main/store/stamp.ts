import { userInfo } from 'node:os';
import type { Database } from 'better-sqlite3';
import type { Stamp } from '../../src-shared/study/review/review.ts';
import { readSettings } from './settings.ts';

function accountName(): string {
  try {
    return userInfo().username;
  } catch {
    // Containers may run under a number that has no account.
    return 'Unknown';
  }
}

export function stampNow(db: Database, reason = ''): Stamp {
  return { at: new Date().toISOString(), operator: readSettings(db).operator || accountName(), reason };
}
