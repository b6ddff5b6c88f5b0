import { expect, test } from 'vitest';
import { SyntheticEeg } from '../../../src-main/devices/simulator/synthetic-eeg.ts';
import { clamp } from '../../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';
import { contactOf } from '../../../src-shared/signal/contact.ts';

const [frontal] = new SyntheticEeg(1, 50).next(3 * 128);
const random = seededRandom(1);
const wave = (hz, i) => Math.sin((2 * Math.PI * hz * i) / 128);
const EMOTIV = { sampleRateHz: 128, rangeUv: [0, 8400] };

test.each([
  ['good', 'EEG with blinks, on an offset', EMOTIV, (uv) => 4200 + uv],
  ['good', 'EEG on a slow drift', EMOTIV, (uv, i) => 4200 + uv + i / 2],
  ['flat', 'a constant', EMOTIV, () => 4200],
  ['railed', 'a constant at the rail', EMOTIV, () => 8400],
  [
    'railed',
    'clipping with no known range',
    { sampleRateHz: 128 },
    (_, i) => clamp(3000 * wave(1, i), -1000, 1000),
  ],
  ['humming', 'mains of 150 µV', EMOTIV, (uv, i) => 4200 + uv + 150 * wave(50, i)],
  ['noisy', 'wide-band noise', EMOTIV, (uv) => 4200 + uv + 200 * gaussian(random)],
  ['unknown', 'half a second', EMOTIV, (uv, i) => (i < 64 ? 4200 + uv : NaN)],
])('%s: %s', (contact, _, amplifier, change) => {
  expect(contactOf(frontal.map(change), amplifier, 50)).toBe(contact);
});
