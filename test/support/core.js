// Drives the core in this process, through the API that the window uses.
import { onTestFinished } from 'vitest';
import { openCore } from '../../src-main/core.ts';
import { openWorkspace } from '../../src-main/store/workspace.ts';
import { temporaryFolder } from './folders.js';

/** A core that is closed when the test ends. */
export function testCore(folder = temporaryFolder(), host = {}) {
  const core = openCore(folder, host);
  onTestFinished(() => core.close());
  return { ...core, folder };
}

/** A connection of its own, which sees only what has been committed. */
export function testDatabase(folder = temporaryFolder()) {
  const { db } = openWorkspace(folder);
  onTestFinished(() => void db.close());
  return db;
}

/** The payload of the next event called `name` that `isWanted` accepts. */
export function nextEvent(core, name, isWanted = () => true) {
  return new Promise((resolve) => {
    const unsubscribe = core.subscribe((event) => {
      if (event.name !== name || !isWanted(event.payload)) return;
      unsubscribe();
      resolve(event.payload);
    });
  });
}

export async function startRecording(core, { device = 'simulator', speed = 1, ...request } = {}) {
  await core.call('recording.connect', { device, speed });
  const { sessionId } = await core.call('recording.start', {
    participant: 'P01',
    protocol: 'free',
    ...request,
  });
  return sessionId;
}

/** The newest session, once it is no longer being recorded. */
export async function finishedSession(core) {
  if (core.isRecording()) await nextEvent(core, 'recorder', () => !core.isRecording());
  return (await core.call('sessions.list')).at(-1);
}

export function allSamples(core, { id, sampleCount }) {
  return core.call('sessions.samples', { id, startSample: 0, sampleCount });
}
