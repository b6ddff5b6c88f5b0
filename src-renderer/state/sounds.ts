// The participant's eyes are closed, so each change of phase has its own soft tone.
import type { VisitStatus } from '../../src-shared/api/types.ts';
import { isExposure } from '../../src-shared/study/protocol/protocol.ts';
import { createStore } from '../store.ts';
import { recorder, runningVisit } from './recorder.ts';
import { workspace } from './workspace.ts';

const NOTES_HZ = { begin: [392, 523.25], change: [440], end: [523.25, 392], alert: [880, 880, 880] };
export type Cue = keyof typeof NOTES_HZ;

const ALERT_EVERY_MS = 10_000;
const NOTE_GAP_SEC = 0.22;
const ATTACK_SEC = 0.03;
const DECAY_SEC = 0.9;
const PEAK_GAIN = 0.18;

/** A browser keeps a reloaded page silent until its first click or key. */
export const soundIsBlocked = createStore(false);

let context: AudioContext | undefined;

function audio(): AudioContext {
  if (!context) {
    const made = (context = new AudioContext());
    made.onstatechange = () => soundIsBlocked.set(made.state !== 'running');
    soundIsBlocked.set(made.state !== 'running' && !navigator.userActivation.hasBeenActive);
  }
  return context;
}

export function play(cue: Cue): void {
  const output = audio();
  // Held back, the tone would sound at the next click, and so in the wrong phase.
  if (soundIsBlocked.get()) return;
  NOTES_HZ[cue].forEach((frequency, index) => {
    const startSec = output.currentTime + index * NOTE_GAP_SEC;
    const tone = new OscillatorNode(output, { frequency });
    const volume = new GainNode(output, { gain: 0 });
    volume.gain.setValueAtTime(0, startSec).linearRampToValueAtTime(PEAK_GAIN, startSec + ATTACK_SEC);
    volume.gain.exponentialRampToValueAtTime(1e-4, startSec + DECAY_SEC);
    tone.connect(volume).connect(output.destination);
    tone.start(startSec);
    tone.stop(startSec + DECAY_SEC);
  });
}

const BREATH_HZ = [220, 330];

/** A tone that rises as they breathe in, and falls as they breathe out. Returns the function that ends it. */
export function breathe(isIn: boolean, lengthSec: number): () => void {
  const output = audio();
  const [fromHz, toHz] = isIn ? BREATH_HZ : BREATH_HZ.toReversed();
  const [startSec, tone, volume] = [
    output.currentTime,
    new OscillatorNode(output, { frequency: fromHz }),
    new GainNode(output, { gain: 0 }),
  ];
  tone.frequency.setValueAtTime(fromHz, startSec).exponentialRampToValueAtTime(toHz, startSec + lengthSec);
  volume.gain
    .setValueAtTime(0, startSec)
    .linearRampToValueAtTime(PEAK_GAIN / 2, startSec + lengthSec / 4)
    .linearRampToValueAtTime(0, startSec + lengthSec);
  tone.connect(volume).connect(output.destination);
  tone.start(startSec);
  return () => tone.stop();
}

function cueBetween(before: VisitStatus, { plan, state }: VisitStatus): Cue | null {
  const step = plan.steps[state.stepIndex];
  if (isExposure(step))
    return state.exposure!.askCount > (before.state.exposure?.askCount ?? 0) ? 'change' : null;
  if (step.kind === 'free' || before.state.phaseStartSample === state.phaseStartSample) return null;
  // A pause or stop needs no tone: the therapist is speaking.
  if (state.phaseStartSample === null) return state.status === 'active' ? 'end' : null;
  return plan.steps[state.stepIndex - 1]?.unit === step.unit ? 'change' : 'begin';
}

/** Sounds while a session has no signal or cannot be saved, also with the tones off: the therapist is not looking. */
function followAlerts(): void {
  let timer: number | undefined;
  recorder.subscribe(() => {
    const status = recorder.get()!;
    const isWrong = status.fault !== null || (status.outage !== null && runningVisit(status) !== null);
    if (isWrong === (timer !== undefined)) return;
    clearInterval(timer);
    timer = isWrong ? window.setInterval(() => play('alert'), ALERT_EVERY_MS) : undefined;
    if (isWrong) play('alert');
  });
}

export function followSounds(): void {
  followAlerts();
  let before: VisitStatus | null = null;
  recorder.subscribe(() => {
    const visit = recorder.get()?.visit ?? null;
    if (visit) audio();
    const cue = visit && before?.sessionId === visit.sessionId && cueBetween(before, visit);
    if (cue && workspace.get()?.settings.sounds) play(cue);
    before = visit;
  });
  for (const type of ['pointerdown', 'keydown'])
    window.addEventListener(type, () => void context?.resume(), { capture: true });
}
