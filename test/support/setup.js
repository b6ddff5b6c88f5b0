import './isolation.js';
import * as fc from 'fast-check';
import { chai } from 'vitest';
import { isMessage } from '../../src-shared/messages/message.ts';
import { wordAll } from '../../src-shared/messages/wording.ts';

// Exports state local time.
process.env.TZ = 'UTC';

// Property tests draw the same cases on every run. STILLWAVE_SEED draws others.
fc.configureGlobal({ seed: Number(process.env.STILLWAVE_SEED ?? 20261221) });

// Tests state what a user reads, so these matchers see each message as its English sentence.
for (const name of [
  'toBe',
  'toEqual',
  'toStrictEqual',
  'toMatchObject',
  'toMatch',
  'toContain',
  'toContainEqual',
])
  chai.Assertion.overwriteMethod(
    name,
    (matcher) =>
      function (expected, ...rest) {
        const worded = (value) => (name === 'toBe' && !isMessage(value) ? value : wordAll(value));
        chai.util.flag(this, 'object', worded(chai.util.flag(this, 'object')));
        return matcher.call(this, worded(expected), ...rest);
      },
  );
