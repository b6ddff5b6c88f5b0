import { expect, test } from 'vitest';
import { INPUTS } from '../../../src-shared/api/contract.ts';
import { testCore } from '../../support/core.js';

const refusal = (message) => ({
  ok: false,
  failure: { expected: true, message: expect.stringMatching(message) },
});

test('every method refuses an argument of the wrong shape', async () => {
  const core = testCore();
  for (const method of Object.keys(INPUTS))
    for (const input of [null, 7, 'text', [], { unknown: 1 }])
      expect(await core.request(method, input), method).toEqual(refusal(/Invalid|Unrecognized/));
});

test('no field of any method goes unchecked', () => {
  const fields = Object.entries(INPUTS).flatMap(([method, schema]) =>
    Object.entries(schema.shape ?? {}).map(([name, field]) => [`${method} ${name}`, field]),
  );
  expect(fields.length).toBeGreaterThan(50);
  for (const [name, field] of fields)
    for (const value of [NaN, Infinity, 1n, [1n], () => 1])
      expect(field.safeParse(value).success, name).toBe(false);
});

test.each([
  ['no.such', undefined, /no method "no.such"/],
  ['constructor', undefined, /no method "constructor"/],
  ['participants.add', { code: '  ' }, /Enter a participant code/],
  ['participants.add', { code: 'P\n1' }, /line breaks/],
  ['sessions.samples', { id: 9, startSample: 0, sampleCount: 1 }, /no session 9/],
  ['sessions.samples', { id: 1, startSample: 0, sampleCount: 2 ** 30 }, /at sampleCount/],
  ['settings.update', { mainsHz: 55 }, /at mainsHz/],
  ['models.get', { id: 3 }, /no model 3/],
  ['files.choose', { purpose: 'replay' }, /no file dialog/],
  ['files.list', { purpose: 'replay', path: 'no-such-folder' }, /no-such-folder: there is no such/],
  ['recording.connect', { device: 'helmet' }, /no device "helmet".*simulator/],
  ['recording.connect', { device: 'replay' }, /Name the file/],
  ['recording.connect', { device: 'replay:missing.edf' }, /missing\.edf: there is no such file/],
  ['recording.connect', { device: 'simulator', speed: 0 }, /at speed/],
  ['recording.start', { participant: 'P01', protocol: 'free' }, /Connect a headset/],
  ['recording.start', { participant: 'P01', protocol: 'other' }, /no protocol "other".*six-situations/],
  ['recording.command', { type: 'stop' }, /No session is running/],
])('%s refuses %j and says why', async (method, input, message) => {
  expect(await testCore().request(method, input)).toEqual(refusal(message));
});
