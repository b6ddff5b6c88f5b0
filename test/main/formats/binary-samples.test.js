import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { uvPerUnit } from '../../../src-main/formats/channels.ts';
import { openRecordingFile } from '../../../src-main/formats/open.ts';
import { dataPath, hasData } from '../../support/data.js';
import { temporaryFolder } from '../../support/folders.js';
import { hasPython, PYTHON } from '../../support/python.js';
import { largestError } from '../../support/reference.js';

const names = (hasData ? ['edf', 'bdf', 'xdf', 'brainvision'] : []).flatMap((folder) =>
  readdirSync(dataPath('samples', folder)).flatMap((name) =>
    /\.(eeg|vmrk)$/.test(name) ? [] : `${folder}/${name}`,
  ),
);

/** Where the outside readers' markers need correcting, and why. */
const CORRECTIONS = {
  // MNE joins the two pieces of 6 s, although the second starts 43,200 s after the first.
  'edfplus-d-12h-gap.edf': (markers) =>
    markers.map(([sec, ...rest]) => [sec < 6 ? sec : sec + 43_194, ...rest]),
  // MNE keeps a marker for the second segment, which follows the first without a pause.
  'test_old_layout_latin1_software_filter.vhdr': (markers) =>
    markers.filter(([, , text]) => text !== 'New Segment/'),
};

/** pyxdf gives times on the recorder's clock. This finds their place among its samples, at the nominal rate. */
function onSampleClock({ markers, timesSec, segments, ratesHz: [rateHz] }, gaps) {
  expect(gaps).toHaveLength(segments.length - 1);
  const lostSec = [0];
  gaps.forEach(({ onsetSec, durationSec }, index) => {
    const [first] = segments[index + 1];
    expect(onsetSec).toBeCloseTo(first / rateHz + lostSec[index], 6);
    expect(Math.abs(durationSec - (timesSec[first] - timesSec[first - 1] - 1 / rateHz))).toBeLessThan(
      1 / rateHz,
    );
    lostSec.push(lostSec[index] + durationSec);
  });
  return markers.map(([sec, ...rest]) => {
    const segment = Math.max(
      0,
      segments.findLastIndex(([first]) => timesSec[first] <= sec),
    );
    const [first] = segments[segment];
    const sample = first + (sec - timesSec[first]) / (timesSec[first + 1] - timesSec[first]);
    return [sample / rateHz + lostSec[segment], ...rest];
  });
}

describe.skipIf(!hasData || !hasPython)('real files, against MNE, pyEDFlib and pyxdf', () => {
  const folder = temporaryFolder();
  let readings;
  beforeAll(() => {
    const paths = names.map((name) => dataPath('samples', name));
    const script = join(import.meta.dirname, 'read-samples.py');
    readings = JSON.parse(
      execFileSync(PYTHON, [script, folder, ...paths], { maxBuffer: 2 ** 26, stdio: 'pipe' }),
    );
  }, 120_000);

  it.each(names)('%s has their values, rates, markers and start', async (name) => {
    const file = await openRecordingFile(dataPath('samples', name));
    onTestFinished(() => file.close());
    const theirs = readings[file.name];
    expect(file.channels.map(({ sampleRateHz }) => sampleRateHz)).toEqual(theirs.ratesHz);
    expect(file.channels.map(({ sampleCount }) => sampleCount)).toEqual(theirs.sampleCounts);

    const all = new Float64Array(new Uint8Array(readFileSync(join(folder, basename(name)))).buffer);
    let first = 0;
    file.channels.forEach(({ name: channel, unit, sampleCount }, index) => {
      const expected = all.subarray(first, (first += sampleCount));
      const [values] = file.read([index], { startSample: 0, sampleCount });
      const factor = uvPerUnit(unit) ?? 1;
      const peak = expected.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
      // MNE scales BrainVision's float32 in single precision.
      const tolerance = (name.includes('old_layout') ? 1e-7 : 1e-9) * peak;
      expect(
        largestError(
          values.map((value) => value * factor),
          expected,
        ),
        channel,
      ).toBeLessThanOrEqual(tolerance);
    });

    const markers = theirs.timesSec
      ? onSampleClock(theirs, file.gaps)
      : (CORRECTIONS[file.name]?.(theirs.markers) ?? theirs.markers);
    expect(file.annotations).toEqual(
      markers.map(([onsetSec, durationSec, text]) => ({
        onsetSec: expect.closeTo(onsetSec, 5),
        durationSec: expect.closeTo(durationSec, 5),
        text,
      })),
    );
    // MNE calls the recorder's wall clock UTC.
    expect(file.startedAt?.slice(0, 19)).toBe(theirs.startedAt?.slice(0, 19));
  });
});
