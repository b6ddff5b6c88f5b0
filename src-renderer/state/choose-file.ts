import type { FilePurpose } from '../../src-shared/api/contract.ts';
import { call } from '../api/client.ts';
import { createStore } from '../store.ts';
import { workspace } from './workspace.ts';

/** What the window's own file chooser is asking for, while it is open. */
export const fileRequest = createStore<{ purpose: FilePurpose; resolve(path: string | null): void } | null>(
  null,
);

/** The chosen path; null if the user cancelled. */
export async function chooseFile(purpose: FilePurpose): Promise<string | null> {
  if (workspace.get()?.info.nativeDialogs) return call('files.choose', { purpose });
  const { promise, resolve } = Promise.withResolvers<string | null>();
  fileRequest.set({ purpose, resolve });
  return promise.finally(() => fileRequest.set(null));
}
