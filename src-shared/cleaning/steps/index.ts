import { eyes } from './eyes.ts';
import { bandPass, notch, resample } from './filters.ts';
import { muscle } from './muscle.ts';
import { reference } from './reference.ts';

export const SIGNAL_STEPS = [bandPass, notch, reference, resample, muscle, eyes] as const;
