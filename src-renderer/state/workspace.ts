import type { AppInfo, ModelSummary, Participant, StoredResult } from '../../src-shared/api/types.ts';
import type { Settings } from '../../src-shared/study/settings.ts';
import type { Protocol } from '../../src-shared/study/protocol/protocol.ts';
import type { Session } from '../../src-shared/study/session/session.ts';
import { call, onEvent, onLinkUp } from '../api/client.ts';
import { attempt } from './notices.ts';
import { createStore, useStore } from '../store.ts';

/** Everything in the workspace but samples and fitted models. */
export interface Workspace {
  info: AppInfo;
  settings: Settings;
  participants: Participant[];
  sessions: Session[];
  /** The lab's own. */
  protocols: Protocol[];
  results: StoredResult[];
  models: ModelSummary[];
}

export const workspace = createStore<Workspace | null>(null);

export async function refreshWorkspace(): Promise<void> {
  const [info, settings, participants, sessions, protocols, results, models] = await Promise.all([
    call('app.info'),
    call('settings.get'),
    call('participants.list'),
    call('sessions.list'),
    call('protocols.list'),
    call('results.list'),
    call('models.list'),
  ]);
  workspace.set({ info, settings, participants, sessions, protocols, results, models });
}

export function followWorkspace(): void {
  const refresh = (): void => attempt(refreshWorkspace());
  onLinkUp(refresh);
  onEvent('changed', refresh);
  onEvent('session', (session) => {
    const known = workspace.get();
    if (known)
      workspace.set({
        ...known,
        sessions: known.sessions.map((one) => (one.id === session.id ? session : one)),
      });
  });
  // The command line may have changed the workspace meanwhile.
  window.addEventListener('focus', () => void refreshWorkspace().catch(() => undefined));
}

/** Screens are drawn only once the workspace has loaded. */
export function useWorkspace(): Workspace {
  return useStore(workspace)!;
}
