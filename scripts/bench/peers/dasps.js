// DASPS as the benchmarks use it: the authors' preprocessed signal, through the ordinary import.
import { DEFAULT_BANDS } from '../../../src-shared/study/variables/labels.ts';
import { openCore } from '../../../src-main/core.ts';
import { selectDataSet } from '../../../src-shared/analysis/evaluation/data-set.ts';
import { featureTable } from '../../../src-shared/analysis/evaluation/feature-table.ts';
import { recipeById } from '../../../src-shared/analysis/evaluation/recipe-book.ts';
import { endOf, sliceBlock } from '../../../src-shared/signal/signal.ts';
import { dataPath } from '../../../test/support/data.js';

/** With two classes. `phases` are 276 × 14 × 1,920 µV, and `context` serves them from memory, without a cache or a pool. */
export async function loadDasps(folder, scheme = 'sam') {
  const core = openCore(folder, {});
  await core.call('import.run', { paths: [dataPath('dasps.zip')] });
  const sessions = await core.call('sessions.list');
  const samples = new Map();
  for (const { id, sampleCount } of sessions)
    samples.set(id, await core.call('sessions.samples', { id, startSample: 0, sampleCount }));
  await core.close();
  const read = (id, span) => sliceBlock(samples.get(id), span.startSample, endOf(span));
  return {
    dataSet: selectDataSet(sessions, {
      scheme,
      levels: 2,
      hamaBands: DEFAULT_BANDS,
      includeCutShort: false,
    }),
    phases: sessions.flatMap(({ id, phases }) =>
      phases.map((phase) => read(id, phase).map((channel) => Float64Array.from(channel))),
    ),
    context: {
      readSamples: async (id, span) => read(id, span),
      readCache: async (keys) => keys.map(() => null),
      writeCache: async () => {},
      report() {},
    },
  };
}

/** The unscaled rows of a recipe that fits nothing before its selection, with each row's class and person. */
export async function daspsRows(folder, recipeId, scheme) {
  const { dataSet, context } = await loadDasps(folder, scheme);
  const table = await featureTable(recipeById(recipeId), dataSet, context);
  const people = [...new Set(table.origins.map(({ participant }) => participant))];
  return {
    dataSet,
    table,
    rows: await table.source.rows(table.epochs, { repair: null, microstates: null }),
    labels: table.origins.map(({ label }) => label),
    people: table.origins.map(({ participant }) => people.indexOf(participant)),
  };
}
