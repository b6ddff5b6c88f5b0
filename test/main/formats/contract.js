// What holds for every reader of recordings, whatever it is given.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readlinkSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { english } from '../../../src-shared/messages/wording.ts';
import { HEAD_BYTES } from '../../../src-main/formats/format.ts';
import { eegViewOf } from '../../../src-main/formats/eeg-view.ts';
import { guarded } from '../../../src-main/formats/guard.ts';
import { FORMATS, isWrapped, WRAPPINGS } from '../../../src-main/formats/registry.ts';
import { Cancelled, UserError } from '../../../src-shared/errors.ts';
import { temporaryFolder } from '../../support/folders.js';
import { memoryEntry, valuesOf } from '../../support/memory-files.js';

/** A loop that never ends would block the test's own timeout, so reads are counted instead. */
const MAX_READ_COUNT = 100_000;
const PATCHES = [
  '0',
  '-1',
  '1e99',
  '1e-99',
  '99999999',
  'NaN',
  '    ',
  '.',
  ',',
  '\n',
  '"',
  '<',
  '\0',
  '\x14',
];

function checkShape(file) {
  const { channels, annotations, gaps, warnings, startedAt } = file;
  assert.match(file.format, /\S/);
  if (startedAt !== null) {
    assert.match(startedAt, /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?$/);
    assert(!Number.isNaN(Date.parse(startedAt)), startedAt);
  }
  assert.equal(new Set(channels.map(({ name }) => name)).size, channels.length, 'channel names repeat');
  for (const { name, kind, unit, sampleRateHz, sampleCount } of channels) {
    assert(typeof name === 'string' && typeof unit === 'string');
    assert(kind === 'other' || (kind === 'eeg' && unit === 'µV'), `${name} is ${kind} in ${unit}`);
    assert(sampleRateHz > 0 && sampleRateHz < Infinity, `${name} has a rate of ${sampleRateHz}`);
    assert(Number.isInteger(sampleCount) && sampleCount >= 0, `${name} has ${sampleCount} samples`);
  }
  for (const { onsetSec, durationSec } of [...annotations, ...gaps])
    assert(Number.isFinite(onsetSec + durationSec) && durationSec >= 0, `${durationSec} s at ${onsetSec} s`);
  annotations.forEach(({ text }) => assert.equal(typeof text, 'string'));
  gaps.reduce((endSec, { onsetSec, durationSec }) => {
    assert(onsetSec >= endSec - 1e-6 && durationSec >= 0, 'gaps are out of order');
    return onsetSec + durationSec;
  }, 0);
  warnings.forEach((warning) => assert.match(english(warning), /\S/));
}

function checkValues(file) {
  file.channels.forEach(({ name, kind, sampleCount }, index) => {
    const values = valuesOf(file, index);
    assert.equal(values.length, sampleCount);
    // EEG is stored as float32.
    if (kind === 'eeg')
      assert(!values.some((uv) => Math.abs(Math.fround(uv)) === Infinity), `${name} overflows`);
  });
  let view;
  try {
    view = eegViewOf(file);
  } catch (error) {
    if (error instanceof UserError) return;
    throw error;
  }
  for (const { startSample, sampleCount } of view.gaps)
    assert(startSample + sampleCount <= view.sampleCount, 'a gap lies past the end');
}

/**
 * `makeFiles` gives small, sound files: `[{ name, bytes, siblings?: { [name]: bytes }, options? }]`, where bytes may be
 * text. The reader must be in the registry, and must call `tick` at least once however small the file is.
 */
export function meetsReaderContract(readerName, makeFiles, { numRuns = 300, refusesCuts = false } = {}) {
  const scratchFolder = temporaryFolder();

  function openScratchFiles() {
    if (!existsSync('/proc/self/fd')) return [];
    return readdirSync('/proc/self/fd').filter((descriptor) => {
      try {
        return readlinkSync(`/proc/self/fd/${descriptor}`).startsWith(scratchFolder);
      } catch {
        return false;
      }
    });
  }

  /** Goes to the reader directly, since `openRecording` would turn its crashes into `UserError`s. */
  async function withOpen(given, use, tick = async () => {}) {
    let openCount = 0;
    let readCount = 0;
    const entry = memoryEntry(given, (source) => {
      openCount++;
      return {
        ...source,
        read(position, length) {
          assert(readCount++ < MAX_READ_COUNT, 'the reader does not stop');
          assert(
            Number.isInteger(position + length) && position >= 0 && length >= 0,
            'a read is out of range',
          );
          return source.read(position, length);
        },
        close: () => openCount--,
      };
    });
    const sources = [await entry.open()];
    const context = { options: given.options ?? {}, siblings: entry.siblings, scratchFolder, tick };
    let file;
    try {
      for (const wrapping of WRAPPINGS)
        if (isWrapped(sources[0].read(0, HEAD_BYTES), wrapping))
          sources.unshift(await wrapping.unwrap(sources[0], { ...context, tick: () => tick(0) }));
      const [source] = sources;
      const head = source.read(0, HEAD_BYTES);
      const format = source.size > 0 && FORMATS.find((candidate) => candidate.recognises(head));
      if (!format) throw new UserError('not recognised');
      file = await format.open(source, context);
      guarded(file, context.options);
      return use(file);
    } finally {
      file?.close();
      sources.forEach((source) => source.close());
      assert.equal(openCount, 0, 'a file was left open, or closed twice');
      assert.deepEqual(openScratchFiles(), [], 'a scratch file was left open');
    }
  }

  /** Damages one file of a set in each run. `damageOf` gives an arbitrary for the damaged bytes. */
  async function survives(damageOf, mayAllFail = false) {
    const cases = (await makeFiles()).flatMap((given) => [
      damageOf(Buffer.from(given.bytes)).map((bytes) => ({ ...given, bytes })),
      ...Object.entries(given.siblings ?? {}).map(([name, sound]) =>
        damageOf(Buffer.from(sound)).map((bytes) => ({
          ...given,
          siblings: { ...given.siblings, [name]: bytes },
        })),
      ),
    ]);
    let openedCount = 0;
    await fc.assert(
      fc.asyncProperty(fc.oneof(...cases), async (given) => {
        let isOpen = false;
        try {
          await withOpen(given, (file) => {
            isOpen = true;
            openedCount++;
            checkShape(file);
            checkValues(file);
          });
        } catch (error) {
          if (isOpen || !(error instanceof UserError)) throw error;
          assert.doesNotMatch(error.message, /\[object |^$/);
        }
      }),
      { numRuns },
    );
    if (!mayAllFail) expect(openedCount).toBeGreaterThan(0);
  }

  describe(`the ${readerName} reader`, () => {
    it('describes sound files in the common shape', async () => {
      for (const given of await makeFiles()) {
        await withOpen(given, (file) => {
          expect(file.name).toBe(given.name.replace(/\.gz$/, ''));
          expect(eegViewOf(file).sampleCount).toBeGreaterThan(0);
          checkShape(file);
          checkValues(file);
        });
      }
    });

    it('gives the same values for any span and choice of channels as for the whole', async () => {
      for (const given of await makeFiles()) {
        await withOpen(given, (file) => {
          const { channels } = file;
          const whole = channels.map((_, index) => valuesOf(file, index));
          const rateGroups = Map.groupBy(channels.keys(), (index) => channels[index].sampleRateHz);
          const choice = fc.oneof(
            ...rateGroups.values().map((group) => fc.shuffledSubarray(group, { minLength: 1 })),
          );
          fc.assert(
            fc.property(choice, fc.nat(), fc.nat(), (indices, a, b) => {
              const [from, to] = [a, b].map((n) => n % (whole[indices[0]].length + 1)).sort((x, y) => x - y);
              assert.deepEqual(
                file
                  .read(indices, { startSample: from, sampleCount: to - from })
                  .map((values) => [...values]),
                indices.map((index) => whole[index].slice(from, to)),
              );
            }),
            { numRuns: 40 },
          );
        });
      }
    });

    it('reports its progress, and can be cancelled at each report', async () => {
      for (const given of await makeFiles()) {
        const fractions = [];
        await withOpen(given, checkShape, async (fraction) => void fractions.push(fraction));
        expect(fractions.length).toBeGreaterThan(0);
        expect(fractions).toEqual(fractions.filter((done) => done >= 0 && done <= 1).sort((a, b) => a - b));
        for (const stop of fractions.keys()) {
          const cancelled = new Cancelled('Cancelled');
          let count = 0;
          const tick = () => (count++ === stop ? Promise.reject(cancelled) : Promise.resolve());
          await expect(withOpen(given, checkShape, tick)).rejects.toBe(cancelled);
        }
      }
    });

    it('gives a usable result or a named error for a file that is cut short', () =>
      survives(
        (bytes) => fc.noBias(fc.nat(bytes.length)).map((length) => bytes.subarray(0, length)),
        refusesCuts,
      ));

    it('gives a usable result or a named error for a file with bytes changed, added or lost', () =>
      survives((bytes) => {
        // Much of a file can be padding, so the edits aim at the bytes that are not.
        const places = [...bytes.keys()].filter((place) => bytes[place] !== 0x20 && bytes[place] !== 0);
        const edit = fc.record({
          place: fc.noBias(fc.nat(Math.max(0, places.length - 1))).map((index) => places[index] ?? 0),
          patch: fc.oneof(fc.uint8Array({ maxLength: 8 }), fc.constantFrom(...PATCHES)).map(Buffer.from),
          lostCount: fc.option(fc.nat(20), { freq: 2 }),
        });
        return fc
          .array(edit, { minLength: 1, maxLength: 3 })
          .map((edits) =>
            edits.reduce(
              (edited, { place, patch, lostCount }) =>
                Buffer.concat([
                  edited.subarray(0, place),
                  patch,
                  edited.subarray(place + (lostCount ?? patch.length)),
                ]),
              bytes,
            ),
          );
      }));
  });
}
