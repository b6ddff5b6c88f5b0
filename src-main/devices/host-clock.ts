// A monotonic clock that also runs while the computer sleeps, which on Linux `performance.now` does not.
import { uptime } from 'node:os';

/** Above the resolution of `uptime`, which is whole seconds on macOS. */
const LEAST_SLEEP_MS = 1500;

const wallLeadMs = (): number => Date.now() - performance.now();
const uptimeLeadMs = (): number => uptime() * 1000 - performance.now();

let leads = { wallMs: wallLeadMs(), uptimeMs: uptimeLeadMs() };
let totalSleptMs = 0;

/** How long the computer has slept unseen by `performance.now`. It only rises. */
export function sleptMs(): number {
  // The wall clock is cheap to read but can be set. The uptime says whether its jump was real time.
  if (Math.abs(wallLeadMs() - leads.wallMs) > LEAST_SLEEP_MS) {
    const now = { wallMs: wallLeadMs(), uptimeMs: uptimeLeadMs() };
    if (now.uptimeMs - leads.uptimeMs > LEAST_SLEEP_MS) totalSleptMs += now.uptimeMs - leads.uptimeMs;
    leads = now;
  }
  return totalSleptMs;
}

export function hostNowMs(): number {
  return performance.now() + sleptMs();
}
