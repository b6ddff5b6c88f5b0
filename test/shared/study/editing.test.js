import { readFileSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { UserError } from '../../../src-shared/errors.ts';
import { DEFAULT_SETTINGS } from '../../../src-shared/study/settings.ts';
import {
  asConfigured,
  checkDraft,
  copyOf,
  draftCopyOf,
  timedSecOf,
} from '../../../src-shared/study/editing/draft.ts';
import { UNNAMED, writtenSteps } from '../../../src-shared/study/editing/keys.ts';
import { parseProtocolFile, protocolFileText } from '../../../src-shared/study/editing/protocol-file.ts';
import { ARITHMETIC_STRESS, PROTOCOLS, SIX_SITUATIONS } from '../../../src-shared/study/protocol/protocol.ts';
import { fileJson, OWN } from '../../support/own-protocol.js';

const timed = (title = 'Rest', more) => ({
  kind: 'timed',
  title,
  name: UNNAMED,
  durationSec: 5,
  instruction: '',
  ...more,
});
const ask = (questionnaire, title = 'Ask', more) => ({
  kind: 'questionnaire',
  title,
  form: UNNAMED,
  questionnaire,
  ...more,
});
const group = (...steps) => ({ kind: 'each-situation', steps });
const scale = (more) => ({ ...OWN.questionnaires[0], ...more });
const check = (steps, more) =>
  checkDraft(
    {
      id: UNNAMED,
      title: 'Mine',
      description: '',
      situations: [{ title: 'A', prompt: 'B' }],
      steps,
      ...more,
    },
    [],
  );
const keysOf = ({ steps }) => writtenSteps(steps).map((step) => step.form ?? step.name);

describe('keys', () => {
  it.each([
    [
      [ask('hama'), timed()],
      ['hamaBefore', 'rest'],
    ],
    [
      [timed(), ask('hama')],
      ['rest', 'hamaAfter'],
    ],
    [
      [timed(), ask('hama'), group(timed())],
      ['rest', 'hamaBefore', 'rest-2'],
    ],
    [
      [group(timed()), ask('hama'), timed()],
      ['rest', 'hamaAfter', 'rest-2'],
    ],
    [
      [ask('hama'), timed(), ask('hama', 'Midway'), ask('hama')],
      ['hamaBefore', 'rest', 'midway', 'hamaAfter'],
    ],
    [
      [ask('sam', 'SAM'), group(timed(), ask('sam'), ask('sam'))],
      ['sam-2', 'rest', 'sam', 'ask'],
    ],
    [
      [ask('stai-y1'), ask('stai-y2'), timed(), ask('stai-y1', 'État après')],
      ['staiState', 'staiTrait', 'rest', 'etat-apres'],
    ],
    [
      [timed('Baseline'), timed('راحة'), timed('Constructor'), ask('sam', 'Condition')],
      ['baseline-2', 'phase', 'constructor-2', 'condition-2'],
    ],
  ])('follow the place of a step, or else its title (%#)', (steps, keys) => {
    const { protocol, faults } = check(steps);
    expect([...faults]).toEqual([]);
    expect(keysOf(protocol)).toEqual(keys);
  });

  it('change hands when the HAM-A steps change places', () => {
    const { steps } = check([ask('hama', 'One'), timed(), ask('hama', 'Two')]).protocol;
    expect(check(steps.toReversed()).protocol.steps).toMatchObject([
      { title: 'Two', form: 'hamaBefore' },
      {},
      { title: 'One', form: 'hamaAfter' },
    ]);
  });

  it('let a step start from the earlier answers', () => {
    const { protocol } = check([ask('stai-y1'), timed(), ask('stai-y1', 'Again', { startFrom: UNNAMED })]);
    expect(protocol.steps[2].startFrom).toBe('staiState');
  });

  it('are valid whatever the titles, and stay when the titles change', () => {
    const title = fc.oneof(
      fc.constantFrom('Total', 'sam', 'hama', 'toString', 'Free', 'x'.repeat(60), 'word '.repeat(12)),
      fc.string({ unit: 'grapheme', maxLength: 6 }).filter((text) => text.trim() !== ''),
    );
    fc.assert(
      fc.property(fc.array(title, { minLength: 1, maxLength: 6 }), (titles) => {
        const items = titles.map((one) => ({ id: UNNAMED, title: one }));
        const questionnaires = titles.map((one, index) =>
          scale({ id: `${UNNAMED}${index}`, title: one, items }),
        );
        const steps = titles.flatMap((one, index) => [timed(one), ask(`${UNNAMED}${index}`, one)]);
        const { protocol, faults } = check(steps, { title: titles[0], questionnaires });
        expect([...faults]).toEqual([]);
        expect(protocol.steps.flatMap((step) => step.questionnaire ?? [])).toEqual(
          protocol.questionnaires.map(({ id }) => id),
        );
        const retitled = JSON.parse(JSON.stringify(protocol), (key, value) =>
          key === 'title' ? 'Other' : value,
        );
        expect(checkDraft(retitled, [protocol]).protocol).toEqual(retitled);
      }),
      { numRuns: 50 },
    );
  });
});

describe('a draft', () => {
  it.each([
    [[timed('Rest', { durationSec: undefined })], {}, 'steps.0.durationSec', 'Enter a number of seconds.'],
    [[group(timed(' '))], {}, 'steps.0.steps.0.title', 'Fill this in.'],
    [[group(timed())], { situations: [] }, 'situations', 'Add a situation.'],
    [[ask('sam')], {}, 'steps', 'Add a timed step'],
    [[timed(), ask(`${UNNAMED}gone`)], {}, 'steps.1.questionnaire', 'no such questionnaire'],
    [
      [timed(), ask('hama', 'After', { startFrom: 'hamaBefore' })],
      {},
      'steps.1.startFrom',
      'no earlier step',
    ],
    [
      [timed('A', { name: 'baseline' }), timed('B', { name: 'baseline', condition: 'b' })],
      {},
      'steps.1.name',
      'another condition',
    ],
    [[timed()], { title: 'six situations ' }, 'title', 'Another protocol has this title.'],
    [[timed()], { seed: -1 }, 'seed', 'A seed lies within'],
    [
      [timed()],
      { questionnaires: [scale({ cutoffs: [{ from: 9, label: 'High' }] })] },
      'questionnaires.0.cutoffs.0.from',
      'from 2 to 8',
    ],
    [
      [timed()],
      { questionnaires: [scale({ min: 6, anchors: ['Never'] })] },
      'questionnaires.0.max',
      'above the lowest',
    ],
  ])('has its mistake at its field (%#)', (steps, more, path, message) => {
    expect([...check(steps, more).faults]).toEqual([[path, expect.stringContaining(message)]]);
  });

  it('gets one anchor for each point, or none', () => {
    const anchorsOf = (anchors) =>
      check([timed()], { questionnaires: [scale({ anchors })] }).protocol.questionnaires[0].anchors;
    expect(anchorsOf(['Never'])).toEqual(['Never', '', '', '']);
    expect(anchorsOf(['', ' ', '', '', 'Beyond the scale'])).toBeUndefined();
  });

  it.each(PROTOCOLS)('of $id is saved with the same steps', (builtIn) => {
    const { protocol, faults } = checkDraft(draftCopyOf(builtIn, []), []);
    expect([...faults]).toEqual([]);
    expect(protocol).toEqual({
      ...builtIn,
      id: expect.stringMatching(/-copy$/),
      title: `${builtIn.title} (copy)`,
    });
  });

  it('is copied with the situations and blocks of the settings, under a free name', () => {
    const situations = SIX_SITUATIONS.situations.with(0, { title: 'Exam', prompt: 'Ours.' });
    const settings = {
      ...DEFAULT_SETTINGS,
      situations,
      arithmetic: { order: 'random', blockSec: 10, levels: [4] },
    };
    const first = copyOf(asConfigured(SIX_SITUATIONS, settings), []);
    expect(first.situations).toEqual(situations);
    expect(copyOf(first, [first])).toMatchObject({
      id: 'six-situations-copy-2',
      title: 'Six situations (copy 2)',
    });
    expect(timedSecOf(first)).toBe(30 + 6 * (15 + 15));
    expect(timedSecOf(asConfigured(ARITHMETIC_STRESS, settings))).toBe(120 + 60 + 2 * 10);
  });
});

describe('the file', () => {
  it('gives back what was written', () => {
    for (const protocol of [OWN, ...PROTOCOLS])
      expect(parseProtocolFile(JSON.parse(protocolFileText(protocol)))).toEqual(protocol);
  });

  it('is as the manual shows it', () => {
    const manual = readFileSync(
      new URL('../../../docs/reference/protocol-editor.md', import.meta.url),
      'utf8',
    );
    expect(timedSecOf(parseProtocolFile(JSON.parse(/```json(.*?)```/s.exec(manual)[1])))).toBe(120);
  });

  it.each([
    [OWN, 'not a Stillwave protocol'],
    [{ ...fileJson({ unheardOf: true }), formatVersion: 3 }, 'Update Stillwave'],
    [{ ...fileJson(), formatVersion: '1' }, '"formatVersion" must be 1'],
    [fileJson({ ...OWN, title: undefined }), 'At "title": This is missing.'],
    [fileJson({ ...OWN, colour: 'red' }), '"colour"'],
    [
      fileJson({ ...OWN, steps: [{ ...OWN.steps[0], durationSec: 0 }] }),
      'At step 1, "durationSec": It must last',
    ],
    [
      fileJson({ ...OWN, steps: OWN.steps.with(1, { ...OWN.steps[1], form: 'staiTrait' }) }),
      'At step 2, "form": This name is kept',
    ],
    [
      fileJson({ ...OWN, questionnaires: [scale({ items: [{ id: 'a', title: '' }] })] }),
      'At questionnaire 1, item 1, "title"',
    ],
  ])('is refused with the cause (%#)', (json, message) => {
    expect(() => parseProtocolFile(json)).toThrow(message);
  });

  it('with any value in any place is read or refused, never a crash', () => {
    const sound = JSON.stringify(fileJson({ ...SIX_SITUATIONS, questionnaires: OWN.questionnaires }));
    fc.assert(
      fc.property(fc.nat(130), fc.jsonValue({ maxDepth: 1 }), (place, junk) => {
        let count = 0;
        const json = JSON.parse(sound, (_, value) => (count++ === place ? junk : value));
        try {
          expect(timedSecOf(parseProtocolFile(json))).toBeGreaterThan(0);
        } catch (error) {
          expect(error).toBeInstanceOf(UserError);
        }
      }),
      { numRuns: 300 },
    );
  });
});
