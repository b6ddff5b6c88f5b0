// The window's copy of the recorder. The main process owns the truth, so a reload only has to ask again.
import { useSyncExternalStore } from 'react';
import { isPreview } from '../../src-shared/api/preview.ts';
import type { Health, RecorderStatus, VisitStatus } from '../../src-shared/api/types.ts';
import type { Command } from '../../src-shared/study/run/commands.ts';
import { hasEnded } from '../../src-shared/study/run/run-state.ts';
import { call, onEvent, onLinkUp } from '../api/client.ts';
import { t } from '../i18n.ts';
import { createStore, useStore } from '../store.ts';
import { LiveBuffer } from './live-buffer.ts';
import { attempt, notice, notify, notifyError } from './notices.ts';
import { hrefOf } from './route.ts';

/** Room for the longest epoch of a live estimate. */
export const LIVE_BUFFER_SEC = 130;
const MAX_LIVE_VALUES = 2 ** 25;
/** The least time from one frame to the next. Samples that come later than that are drawn at once. */
const FRAME_MS = matchMedia('(prefers-reduced-motion: reduce)').matches ? 50 : 16;

export const recorder = createStore<RecorderStatus | null>(null);

/** A new object each time there are new samples to draw. */
export const live = createStore({ buffer: new LiveBuffer(1, 1), endSample: 0 });

const NO_HEALTH: Health = { electrodes: [], batteryPercent: null };
export const health = createStore(NO_HEALTH);

/** Live samples are numbered afresh when this changes. */
function clockOf(status: RecorderStatus | null): string {
  return JSON.stringify([
    status?.headset,
    status?.visit?.state.signalStarted ? status.visit.sessionId : null,
  ]);
}

function showsRecord(): boolean {
  return ['', hrefOf('record')].includes(location.hash);
}

function take(status: RecorderStatus): void {
  if (status.headset && clockOf(status) !== clockOf(recorder.get())) {
    const { channels, sampleRateHz } = status.headset;
    // Without EEG, one empty channel moves the clock.
    const channelCount = Math.max(1, channels.length);
    const capacity = Math.min(LIVE_BUFFER_SEC * sampleRateHz, MAX_LIVE_VALUES / channelCount);
    live.set({
      buffer: new LiveBuffer(channelCount, Math.ceil(capacity)),
      endSample: 0,
    });
  }
  if (!status.headset) health.set(NO_HEALTH);
  const before = recorder.get();
  const wasOpen = before?.visit && (runningVisit(before) || before.fault);
  const { visit } = status;
  // The Record screen shows that the visit was saved, so only the other screens need a notice.
  if (wasOpen && visit && hasEnded(visit.state) && !status.fault && !isPreview(visit) && !showsRecord())
    notify(t('Saved for {participant}.', { participant: visit.participant }));
  recorder.set(status);
}

export function followRecorder(): void {
  onLinkUp(() => attempt(call('recording.status').then(take)));
  onEvent('recorder', take);
  onEvent('health', health.set);
  let isDue = false;
  let lastFrameMs = 0;
  onEvent('samples', (samples) => {
    live.get().buffer.add(samples);
    if (isDue) return;
    isDue = true;
    setTimeout(
      () => {
        isDue = false;
        lastFrameMs = performance.now();
        const { buffer } = live.get();
        live.set({ buffer, endSample: buffer.endSample });
      },
      lastFrameMs + FRAME_MS - performance.now(),
    );
  });
}

export function useRecorder(): RecorderStatus {
  return useStore(recorder)!;
}

export function runningVisit({ visit }: RecorderStatus): VisitStatus | null {
  return visit && !hasEnded(visit.state) ? visit : null;
}

/** The session's sample clock, as far as this window has seen it. */
export function useSampleNow({ state, sampleCount }: VisitStatus): number {
  return useSyncExternalStore(live.subscribe, () =>
    state.signalStarted ? Math.max(sampleCount, live.get().endSample) : 0,
  );
}

let lastCommand: Promise<unknown> = Promise.resolve();

/** Resolves to whether the command was taken. A refusal is shown. */
export function send(command: Command): Promise<boolean> {
  if (notice.get()?.tone === 'error') notice.set(null);
  const taken = call('recording.command', command).then(
    () => true,
    (error: unknown) => {
      notifyError(error);
      return false;
    },
  );
  lastCommand = taken;
  return taken;
}

/** The visit once every command sent so far has been answered. Keys can be faster than the replies. */
export async function settledVisit(): Promise<VisitStatus | null> {
  await lastCommand;
  return recorder.get()?.visit ?? null;
}
