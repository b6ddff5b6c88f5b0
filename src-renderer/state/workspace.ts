// What the window knows of the workspace, in a query cache that the host's events keep fresh.
import { QueriesObserver, QueryClient } from '@tanstack/react-query';
import type { KeptAnalysis } from '../../src-shared/analysis/inference/question.ts';
import { withChanges, type SessionChanges } from '../../src-shared/api/session-changes.ts';
import type { AppInfo, ModelSummary, Participant, StoredResult } from '../../src-shared/api/types.ts';
import type { Protocol } from '../../src-shared/study/protocol/protocol-schema.ts';
import { protocolFrom } from '../../src-shared/study/protocol/protocol.ts';
import { bandsIn } from '../../src-shared/study/released-keys.ts';
import type { Session } from '../../src-shared/study/session/session.ts';
import type { Settings } from '../../src-shared/study/settings.ts';
import type { Roster } from '../../src-shared/study/variables/roster.ts';
import { Study } from '../../src-shared/study/variables/study.ts';
import { call, onEvent } from '../api/client.ts';
import { onLinkUp } from '../api/link.ts';
import { createStore, useStore } from '../store.ts';
import { attempt } from './notices.ts';

/** Everything in the workspace but samples and fitted models. */
export interface Workspace {
  info: AppInfo;
  settings: Settings;
  roster: Roster;
  participants: Participant[];
  sessions: Session[];
  /** The lab's own. */
  protocols: Protocol[];
  results: StoredResult[];
  models: ModelSummary[];
  analyses: KeptAnalysis[];
  study: Study;
}

/** The host is on this computer, and says when something changes. */
const queries = new QueryClient({
  defaultOptions: { queries: { networkMode: 'always', retry: false, staleTime: Infinity, gcTime: Infinity } },
});

const METHODS = {
  info: 'app.info',
  settings: 'settings.get',
  roster: 'study.roster',
  protocols: 'protocols.list',
  results: 'results.list',
  models: 'models.list',
  analyses: 'analyses.list',
} as const;

interface KnownSessions {
  sessions: Session[];
  stamps: SessionChanges['stamps'];
}
const SESSIONS = ['workspace', 'sessions'];

async function fetchSessions(): Promise<KnownSessions> {
  const { sessions = [], stamps = [] } = queries.getQueryData<KnownSessions>(SESSIONS) ?? {};
  const changes = await call('sessions.changes', { stamps });
  return { sessions: withChanges(sessions, changes), stamps: changes.stamps };
}

export const workspace = createStore<Workspace | null>(null);

function publish([known, ...others]: unknown[]): void {
  if (!known || others.includes(undefined)) return;
  const { sessions } = known as KnownSessions;
  const parts = Object.fromEntries(Object.keys(METHODS).map((name, at) => [name, others[at]])) as Omit<
    Workspace,
    'sessions' | 'study' | 'participants'
  >;
  const before = workspace.get();
  const bands = bandsIn(parts.settings);
  const study =
    before?.sessions === sessions && before.study.bands === bands && before.roster === parts.roster
      ? before.study
      : new Study(sessions, bands, parts.roster);
  const after = { ...parts, participants: parts.roster.people, sessions, study };
  if (Object.entries(after).some(([name, part]) => before?.[name as keyof Workspace] !== part))
    workspace.set(after);
}

let running: Promise<unknown> = Promise.resolve();
let waiting: Promise<void> | null = null;

/** Resolves once the window knows of every change that was made before it. A reading that is under way may miss one. */
export function refreshWorkspace(): Promise<void> {
  if (waiting) return waiting;
  const own = running.then(async () => {
    waiting = null;
    await queries.invalidateQueries(undefined, { throwOnError: true });
    publishNow();
  });
  running = own.catch(() => undefined);
  return (waiting = own);
}

const QUERIES = [
  { queryKey: SESSIONS, queryFn: fetchSessions, structuralSharing: false },
  ...Object.entries(METHODS).map(([name, method]) => ({
    queryKey: ['workspace', name],
    queryFn: () => call(method),
  })),
];

function publishNow(): void {
  publish(QUERIES.map(({ queryKey }) => queries.getQueryData(queryKey)));
}

/** For a reply that is the new value itself. */
export function knowSettings(settings: Settings): void {
  queries.setQueryData(['workspace', 'settings'], settings);
  publishNow();
}

export function followWorkspace(): void {
  // The parts are published together, or a new result could appear before its sessions.
  new QueriesObserver(queries, QUERIES).subscribe(() => undefined);
  const refresh = (): void => attempt(refreshWorkspace());
  onLinkUp(refresh);
  onEvent('changed', refresh);
  onEvent('session', (session) => {
    const changed = { ...session, protocol: protocolFrom(JSON.stringify(session.protocol)) };
    queries.setQueryData<KnownSessions>(
      SESSIONS,
      (known) =>
        known && { ...known, sessions: known.sessions.map((one) => (one.id === changed.id ? changed : one)) },
    );
    publishNow();
  });
  // The command line may have changed the workspace meanwhile.
  window.addEventListener('focus', () => void refreshWorkspace().catch(() => undefined));
}

/** Screens are drawn only once the workspace has loaded. */
export function useWorkspace(): Workspace {
  return useStore(workspace)!;
}
