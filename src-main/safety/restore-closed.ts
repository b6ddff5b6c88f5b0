import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Restored, Source } from '../../src-shared/api/safety.ts';
import { FeatureCache } from '../store/feature-cache.ts';
import { keepPrivate } from '../store/files.ts';
import { Presence } from '../store/locks.ts';
import { runTask } from './thread.ts';

/** Restores without opening the workspace, which may be damaged, newer or missing. */
export function restoreClosed(folder: string, { path, passphrase }: Source): Promise<Restored> {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return new Presence(folder).alone(async () => {
    const restored = await runTask('restore', resolve(folder), {
      path: resolve(path),
      passphrase,
      isOpen: false,
    });
    new FeatureCache(folder).clear();
    keepPrivate(folder);
    return restored;
  });
}
