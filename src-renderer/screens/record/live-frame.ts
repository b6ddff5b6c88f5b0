import { live } from '../../state/recorder.ts';
import { createStore } from '../../store.ts';

const STEP_MS = 500;
const reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');

/** What the live plots draw. For someone who has asked for less motion, it advances in steps and does not scroll. */
export const liveFrame = createStore(live.get());

let timer: number | undefined;

function show(): void {
  window.clearTimeout(timer);
  timer = undefined;
  liveFrame.set(live.get());
}

live.subscribe(() => {
  // A new buffer may have other channels, so it cannot wait.
  if (!reducedMotion.matches || live.get().buffer !== liveFrame.get().buffer) show();
  else timer ??= window.setTimeout(show, STEP_MS);
});
