import { expect, test } from 'vitest';
import { concernsAbout } from '../../../src-main/recording/concerns.ts';

const headset = { channels: ['F3', 'F4'], sampleRateHz: 128, dataKind: 'measured' };
const health = (contacts, batteryPercent = 80) => ({
  electrodes: contacts.map((contact, index) => ({ name: headset.channels[index], contact })),
  batteryPercent,
});

test.each([
  [health(['good', 'fair']), 1e10, []],
  [health(['good', 'good'], null), Infinity, []],
  [health(['good', 'railed']), 1e10, ['Contact is bad at F4 (railed).']],
  [health(['unknown', 'unknown']), 1e10, [expect.stringContaining('too little signal')]],
  [
    health(['good', 'good'], 19),
    2e8,
    ['The headset’s battery is at 19%.', expect.stringContaining('Only 200 MB are free')],
  ],
])('names what is wrong, and only that (%#)', (state, freeBytes, concerns) => {
  expect(concernsAbout(headset, state, freeBytes)).toEqual(concerns);
});

test('a large amplifier needs room for two hours', () => {
  const large = { ...headset, channels: new Array(64).fill('Cz'), sampleRateHz: 1000 };
  expect(concernsAbout(large, health(['good']), 1e9)).toHaveLength(1);
});
