import { execFile } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { writeBids } from '../../../src-main/formats/bids/write-bids.ts';
import { writeDasps } from '../../../src-main/formats/dasps/write-dasps.ts';
import { FREE_RECORDING } from '../../../src-shared/study/protocol/protocol.ts';
import { QUESTIONNAIRES } from '../../../src-shared/study/questionnaires/built-in.ts';
import { folderWith } from '../../support/dasps-files.js';
import { daspsFile, hasData, ROOT } from '../../support/data.js';
import { temporaryFolder } from '../../support/folders.js';
import { answer, exportedOf, readBids, readDasps, visit, written } from '../../support/layouts.js';
import { hasPython, PYTHON } from '../../support/python.js';

const run = promisify(execFile);
const PUBLISHED = [
  'Preprocessed data .mat/S01preprocessed.mat',
  'Preprocessed data .mat/S02preprocessed.mat',
  'Raw data.mat/S01.mat',
  'participant_rating_public.xlsx',
];

function sessionsByName() {
  const channels = ['AF3', 'O1'];
  const free = { channels, protocol: FREE_RECORDING, phases: [], responses: [], sampleCount: 256 };
  const full = visit({
    participant: 'P-01',
    channels,
    startedAt: '2024-03-04T05:06:07.000Z',
    sampleCount: 187 * 128 + 5,
    gaps: [
      { startSample: 300, sampleCount: 50, reason: 'Lost\tlink' },
      { startSample: 9000, sampleCount: 0, reason: 'Cut' },
    ],
    annotations: [{ startSample: 77, sampleCount: 3, kind: 'marker', text: '="قلق"\tone\ntwo #3' }],
  });
  full.samples[1].fill(NaN, 1000, 1010);
  return {
    'P01x2-01': full,
    'P01x2-02': visit({
      id: 2,
      participant: 'P-01',
      channels,
      dataKind: 'simulated',
      preprocessed: true,
      responses: QUESTIONNAIRES.hama.items.map(({ id }) => answer('hamaBefore', null, id, 2)),
    }),
    'P01-01': visit({
      ...free,
      channels: ['Cz', 'Stirn über links, außen'],
      sampleRateHz: 250,
      uvAt: (sec) => 1e5 * Math.sin(sec),
    }),
    'P-01': visit({
      ...free,
      participant: '=山田',
      dataKind: 'replayed',
      uvAt: () => 5,
      startedAt: '1920-01-02T03:04:05Z',
    }),
  };
}

describe.skipIf(!hasPython)('in outside tools', () => {
  const scratch = temporaryFolder();
  let sessions, root, result;

  beforeAll(async () => {
    sessions = sessionsByName();
    ({ root } = await written(writeBids, Object.values(sessions)));
    const dasps = [];
    if (hasData) {
      dasps.push(folderWith(Object.fromEntries(PUBLISHED.map((path) => [path, daspsFile(path)]))));
      const imported = await readDasps(dasps[0]);
      dasps.push((await written(writeDasps, imported.map(exportedOf))).root);
    }
    const simulated = join(
      (await written(writeDasps, [visit({ dataKind: 'simulated', preprocessed: true })])).root,
      'Raw data.mat/S01.mat',
    );
    await run(PYTHON, [
      join(import.meta.dirname, 'layouts_outside.py'),
      JSON.stringify({ scratch, bids: root, dasps, simulated }),
    ]);
    result = JSON.parse(readFileSync(join(scratch, 'result.json'), 'utf8'));
  });

  it('the BIDS validator finds no error', async () => {
    const venv = join(ROOT, '.venv');
    const packages = process.platform === 'win32' ? 'Lib' : join('lib', readdirSync(join(venv, 'lib'))[0]);
    const validator = join(venv, packages, 'site-packages/bids_validator_deno/bids-validator.js');
    // Its own launcher would allow it the network.
    const { stdout } = await run(
      join(dirname(PYTHON), 'deno'),
      [
        'run',
        '--no-remote',
        '--no-config',
        '--deny-net',
        '--allow-read',
        '--allow-env',
        '--allow-sys',
        validator,
        root,
        '--format',
        'json',
      ],
      { env: { ...process.env, DENO_NO_UPDATE_CHECK: '1', DENO_DIR: temporaryFolder() }, maxBuffer: 2 ** 26 },
    ).catch((error) => (error.stdout ? error : Promise.reject(error)));
    const { issues, summary } = JSON.parse(stdout);
    expect(issues.issues.filter(({ severity }) => severity === 'error')).toEqual([]);
    expect(summary.subjects.toSorted()).toEqual(['P', 'P01', 'P01x2']);
  });

  it.each([
    ['P01x2-01', '.edf', 0.001],
    ['P01x2-02', '.edf', 0.001],
    ['P01-01', '.bdf', 0.01],
    ['P-01', '.edf', 0.001],
  ])('mne-bids reads the samples of %s from %s within %f µV', (name, extension, toleranceUv) => {
    const { session, samples } = sessions[name];
    expect(result.bids.find((one) => one.name === name)).toMatchObject({
      extension,
      rate: session.sampleRateHz,
      types: ['eeg'],
    });
    const theirs = new Float64Array(new Uint8Array(readFileSync(join(scratch, `${name}.f64`))).buffer);
    const length = theirs.length / samples.length;
    const wrong = samples.map((values, channel) =>
      values.findIndex(
        (uv, index) => !Number.isNaN(uv) && !(Math.abs(theirs[channel * length + index] - uv) <= toleranceUv),
      ),
    );
    expect(wrong).toEqual([-1, -1]);
  });

  it('mne-bids finds every event once, on its sample, and the start', () => {
    const { events, date } = result.bids.find(({ name }) => name === 'P01x2-01');
    const { phases, responses } = sessions['P01x2-01'].session;
    const expected = [
      ...phases.map(({ startSample, sampleCount, name }) => [startSample, sampleCount, name]),
      ...responses
        .filter(({ form }) => form === 'sam')
        .map(({ sample, item }) => [sample, 0, `answer/sam/${item}`]),
      [77, 3, 'marker/="قلق" one two #3'],
      [300, 50, 'BAD_ACQ_SKIP'],
      [1000, 10, 'BAD_missing'],
      [9000, 0, 'BAD_ACQ_SKIP'],
      [187 * 128 + 5, 123, 'BAD_ACQ_SKIP'],
    ];
    expect(events.toSorted()).toEqual(expected.toSorted());
    expect(date).toBe('2024-03-04T05:06:07+00:00');
  });

  it('a date before 1985, which EDF cannot hold, comes from scans.tsv', () => {
    expect(result.bids.find(({ name }) => name === 'P-01').date).toBe('1920-01-02T03:04:05+00:00');
  });

  it('a cropped recording written by mne-bids keeps its values, types and events', async () => {
    const files = await readBids(join(scratch, 'theirs'));
    expect(files.map(({ participant, label }) => [participant, label])).toEqual([
      ['01', 'maths'],
      ['01', 'rest'],
    ]);
    const [{ channels, annotations, values, warnings }] = files;
    expect(warnings).toEqual([]);
    expect(channels.map(({ name, kind }) => `${name} ${kind}`)).toEqual(['Fp1 eeg', 'Cz other', 'left eeg']);
    expect(annotations).toEqual([
      { onsetSec: 1.5, durationSec: 1, text: 'tone' },
      { onsetSec: 4, durationSec: 0, text: 'été' },
    ]);
    expect(values[0][150]).toBeCloseTo(35, 2);
    expect(values[2][150]).toBeCloseTo(-35, 2);
    expect(JSON.stringify(files)).not.toMatch(/Givenname|Familyname/);
  });

  it.skipIf(!hasData)('exported DASPS equals the published files in h5py and openpyxl', () => {
    const [published, ours] = result.dasps;
    for (const path of PUBLISHED.slice(0, 3)) expect(ours.mats[path]).toEqual(published.mats[path]);
    expect(ours.title).toBe(published.title);
    expect(ours.rows).toEqual(published.rows.slice(0, 13));
  });

  it('a MATLAB reader finds the variables, an empty text and the mark of simulated signal', () => {
    expect(result.simulated).toEqual({
      data: [14, 1920, 12],
      hamilton: [12, 27],
      labels: [1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6].map((valence) => [valence, 7]),
      situation: [],
      stillwave_data_kind: 'simulated',
    });
  });
});
