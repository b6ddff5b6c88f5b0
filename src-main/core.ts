import { callThrough } from '../src-shared/api/client.ts';
import {
  INPUTS,
  type ApiEvent,
  type Call,
  type Method,
  type Reply,
  type Transport,
} from '../src-shared/api/contract.ts';
import { toFailure, UserError } from '../src-shared/errors.ts';
import { say } from '../src-shared/messages/message.ts';
import { wordAll } from '../src-shared/messages/wording.ts';
import { validate } from '../src-shared/validate.ts';
import { analysisHandlers } from './api/analyses.ts';
import { appHandlers } from './api/app.ts';
import { cacheHandlers } from './api/cache.ts';
import type { Context, Handlers, HostServices } from './api/context.ts';
import { courseHandlers } from './api/course.ts';
import { deviceHandlers } from './api/devices.ts';
import { exportHandlers } from './api/export.ts';
import { fileHandlers } from './api/files.ts';
import { importHandlers } from './api/import.ts';
import { mendingHandlers } from './api/mending.ts';
import { modelHandlers } from './api/models.ts';
import { protocolHandlers } from './api/protocols.ts';
import { recordingHandlers } from './api/recording.ts';
import { reportHandlers } from './api/report.ts';
import { reviewHandlers } from './api/review.ts';
import { safetyHandlers } from './api/safety.ts';
import { screenHandlers } from './api/screen.ts';
import { sessionHandlers } from './api/sessions.ts';
import { studyHandlers } from './api/study.ts';
import { TaskSlot } from './api/task-slot.ts';
import { finishErasure } from './custody/finish-erasure.ts';
import type { DeviceContext } from './devices/driver.ts';
import { connectDevice } from './devices/registry.ts';
import { DroppedFiles } from './import/dropped.ts';
import { logError } from './log.ts';
import { Destination } from './recording/destination.ts';
import { ParticipantScreen } from './recording/participant-screen.ts';
import { Recorder } from './recording/recorder.ts';
import { recoverInterrupted } from './recording/recovery.ts';
import { Blinding } from './roster/blinding.ts';
import { FeatureCache } from './store/feature-cache.ts';
import { removeLeftovers } from './store/files.ts';
import { readMedia } from './store/media.ts';
import { updateRegister } from './store/register.ts';
import { configFolder, cortexSecretStore } from './store/secrets.ts';
import { readSettings } from './store/settings.ts';
import { withAdvice } from './store/soundness.ts';
import { enterWorkspace } from './store/workspace.ts';

/** Stillwave without a window. Both hosts and the command line serve or call this. */
export interface Core extends Transport {
  call: Call;
  /** The same API with messages as data, for a caller that words them itself. The plain one gives English. */
  coded: Transport & { call: Call };
  /** All that a host may give to the participant's window. */
  participant: ParticipantScreen;
  isRecording(): boolean;
  /** For hosts that are told when the computer wakes. */
  noteSleep(): void;
  close(): Promise<void>;
}

export function openCore(folder: string, host: HostServices = {}): Core {
  const { presence, ...workspace } = enterWorkspace(folder);
  removeLeftovers(workspace.folder);
  recoverInterrupted(workspace);
  finishErasure(workspace);
  updateRegister(workspace);

  const listeners = new Set<(event: ApiEvent) => void>();
  const emit = (event: ApiEvent): void => {
    for (const listener of listeners) {
      // A window that has gone away must not stop a recording.
      try {
        listener(event);
      } catch (error) {
        logError(error);
      }
    }
  };
  const secret = cortexSecretStore(configFolder(), host.systemCipher);
  const closing = new AbortController();
  const deviceContext = (): DeviceContext => ({
    settings: readSettings(workspace.db),
    speed: 1,
    readCortexSecret: secret.read,
    bluetoothBindings: host.bluetoothBindings,
    signal: closing.signal,
  });
  const destination = new Destination(workspace);
  const recorder = new Recorder(
    destination,
    ({ id, speed }, asSensor) => {
      // Settings are read once, so that a headset comes back as it was when the session began.
      const fixed = deviceContext();
      return (signal) => connectDevice(id, { ...fixed, speed, asSensor, signal });
    },
    emit,
  );
  const participant = new ParticipantScreen(
    recorder,
    () => readSettings(workspace.db),
    (payload) => emit({ name: 'screen', payload }),
    (code, digest) => readMedia(workspace.db, code, digest),
  );
  listeners.add((event) => participant.follow(event));
  const tasks = {
    import: new TaskSlot(say`An import is already running.`),
    export: new TaskSlot(say`An export is already running.`),
    trial: new TaskSlot(say`A headset is being tried. Wait for that to finish.`),
    safety: new TaskSlot(say`A backup, restore, merge or erasure is running. Wait for it to finish.`),
  };
  const context: Context = {
    ...workspace,
    presence,
    recorder,
    blinding: new Blinding(workspace.db),
    tasks,
    host,
    secret,
    cache: new FeatureCache(workspace.folder),
    dropped: new DroppedFiles(workspace.folder),
    deviceContext,
    emit,
    changed(result) {
      emit({ name: 'changed', payload: null });
      return result;
    },
  };
  const handlers: Handlers = {
    ...safetyHandlers(context),
    ...appHandlers(context),
    ...fileHandlers(context),
    ...sessionHandlers(context),
    ...studyHandlers(context),
    ...courseHandlers(context),
    ...reviewHandlers(context),
    ...mendingHandlers(context),
    ...importHandlers(context),
    ...exportHandlers(context),
    ...reportHandlers(context),
    ...deviceHandlers(context),
    ...protocolHandlers(context),
    ...recordingHandlers(context, destination),
    ...screenHandlers(participant),
    ...cacheHandlers(context),
    ...modelHandlers(context),
    ...analysisHandlers(context),
  };

  const request = async (name: string, input: unknown): Promise<Reply> => {
    try {
      if (!Object.hasOwn(INPUTS, name)) throw new UserError(say`There is no method "${name}".`);
      const method = name as Method;
      const handle = handlers[method] as (input: unknown) => unknown;
      return { ok: true, value: await handle(validate(INPUTS[method], input)) };
    } catch (caught) {
      const error = withAdvice(caught);
      if (!(error instanceof UserError)) logError(error);
      return { ok: false, failure: toFailure(error) };
    }
  };

  const subscribe: Transport['subscribe'] = (listener) => {
    listeners.add(listener);
    return () => listeners.delete(listener);
  };
  const requestInEnglish: Transport['request'] = async (name, input) =>
    wordAll(await request(name, input)) as Reply;

  return {
    request: requestInEnglish,
    call: callThrough(requestInEnglish),
    subscribe: (listener) => subscribe((event) => listener(wordAll(event) as ApiEvent)),
    coded: { request, subscribe, call: callThrough(request) },
    participant,
    isRecording: () => recorder.isRecording,
    noteSleep: () => recorder.noteSleep(),
    async close() {
      closing.abort();
      // They then remove what they had written. A backup or a merge is let finish.
      tasks.import.cancel();
      tasks.export.cancel();
      try {
        await recorder.close();
      } finally {
        await Promise.all(Object.values(tasks).map((slot) => slot.settled()));
        context.dropped.discard();
        context.cache.close();
        workspace.db.close();
        presence.leave();
      }
    },
  };
}
