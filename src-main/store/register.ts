// What must be known when the database cannot be read: where its backups are, and who has withdrawn. It holds no code.
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { listBackups } from './backups.ts';
import { listCopies } from './copies.ts';
import { makeScratch, type Workspace } from './files.ts';
import { listWithdrawn } from './withdrawn.ts';

const REGISTER_FILE = 'register.json';

const registerSchema = z.object({
  backups: z.array(z.object({ path: z.string(), madeAt: z.string(), encrypted: z.boolean() })),
  withdrawn: z.array(z.string()),
});
type Register = z.infer<typeof registerSchema>;

export function readRegister(folder: string): Register {
  try {
    return registerSchema.parse(JSON.parse(readFileSync(join(folder, REGISTER_FILE), 'utf8')));
  } catch {
    return { backups: [], withdrawn: [] };
  }
}

/** The database has the truth, so a failure here is no failure of the work. The next start tries again. */
export function updateRegister({ db, folder }: Workspace): void {
  const text = JSON.stringify({
    backups: listBackups(db).flatMap(({ path, madeAt, encrypted, kind }) =>
      kind === 'manual' ? { path, madeAt, encrypted } : [],
    ),
    withdrawn: listWithdrawn(db),
  });
  if (text === JSON.stringify(readRegister(folder))) return;
  try {
    const scratch = makeScratch(folder);
    try {
      writeFileSync(join(scratch.path, REGISTER_FILE), text, { mode: 0o600, flush: true });
      renameSync(join(scratch.path, REGISTER_FILE), join(folder, REGISTER_FILE));
    } finally {
      scratch.remove();
    }
  } catch {
    // The next start writes it again.
  }
}

/** Newest first. */
export function knownBackupPaths(folder: string): string[] {
  return [...readRegister(folder).backups, ...listCopies(folder)]
    .sort((a, b) => b.madeAt.localeCompare(a.madeAt))
    .map(({ path }) => path);
}
