import type { Database } from 'better-sqlite3';
import { DEFAULT_SETTINGS, type Settings } from '../../src-shared/study/settings.ts';

/** Only changed settings are stored, so a new setting needs no migration. */
export function readSettings(db: Database): Settings {
  const rows = db.prepare<[], [string, string]>('SELECT key, value_json FROM settings').raw().all();
  return {
    ...DEFAULT_SETTINGS,
    ...Object.fromEntries(rows.map(([key, json]) => [key, JSON.parse(json) as unknown])),
  };
}

export function updateSettings(db: Database, changes: Partial<Settings>): void {
  const save = db.prepare('INSERT OR REPLACE INTO settings (key, value_json) VALUES (?, ?)');
  db.transaction(() => {
    for (const [key, value] of Object.entries(changes))
      if (value !== undefined) save.run(key, JSON.stringify(value));
  })();
}
