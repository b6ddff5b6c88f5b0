import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { measureSession } from '../../../src-shared/analysis/measures/measures.ts';
import { testCore } from '../../support/core.js';
import { folderWith } from '../../support/dasps-files.js';
import { daspsFile, hasData } from '../../support/data.js';
import { hasPython, PYTHON } from '../../support/python.js';

it.skipIf(!hasData || !hasPython)('measures a DASPS visit as MNE and SciPy do', async () => {
  const { call } = testCore();
  const names = ['S02preprocessed.mat', 'participant_rating_public.xlsx'];
  await call('import.run', {
    paths: [folderWith(Object.fromEntries(names.map((name) => [name, daspsFile(`/${name}`)])))],
  });
  const [session] = await call('sessions.list');
  const { parts } = await measureSession(session, { ...servicesThrough(call), report: () => {} });
  const blocks = await Promise.all(
    parts.map((_, index) =>
      call('sessions.samples', { id: session.id, startSample: 3840 * index, sampleCount: 3840 }),
    ),
  );
  const input = JSON.stringify({
    channels: session.channels,
    parts: blocks.map((block) => block.map((values) => [...values])),
  });
  const expected = JSON.parse(execFileSync(PYTHON, [join(import.meta.dirname, 'measures.py')], { input }));
  expect(expected).toHaveLength(6);
  expect(parts).toMatchObject(
    expected.map(({ usableSec, powersUv2, asymmetry }) => ({
      usableSec,
      powersUv2: powersUv2.map((power) => expect.closeTo(power, 3)),
      asymmetry: expect.closeTo(asymmetry, 4),
    })),
  );
});
