import { openCore } from '../../../src-main/core.ts';
import { answerOf, featureRequestOf } from '../../../src-shared/analysis/inference/answer.ts';
import { questionSchema, SPECTRUM } from '../../../src-shared/analysis/inference/question.ts';
import { scalpClusters } from '../../../src-shared/analysis/inference/scalp.ts';
import { runJob } from '../../../src-shared/analysis/jobs/jobs.ts';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { dataPath } from '../../../test/support/data.js';
import { studyIn } from '../../../src-main/cli/study.ts';

export default async function measure({ timed, peer, folder }) {
  const core = openCore(folder);
  await core.call('import.run', { paths: [dataPath('eegmat.zip')] });
  const study = await studyIn(core);
  const question = questionSchema.parse({
    outcome: '*',
    within: 'condition',
    correction: 'cluster',
    extraction: { epochSec: 2, features: [SPECTRUM] },
  });
  const features = await runJob(
    { kind: 'features', request: featureRequestOf(study, question) },
    { ...servicesThrough(core.call), report() {} },
  );
  await core.close();
  const { frame, findings } = answerOf(study, question, features);
  const samples = findings.map(({ sample }) => sample);
  const ours = await timed(() => scalpClusters(frame, frame.outcomes, samples, question), { runs: 5 });
  const { clusters, neighbours, threshold, n } = ours.answer;
  const changes = samples.map(({ observations }) =>
    Float64Array.from({ length: n }, (_, at) => observations[2 * at + 1].value - observations[2 * at].value),
  );
  const theirs = peer({
    changes,
    channels: features.montage.channels,
    neighbours,
    threshold,
    permutations: question.permutationCount,
  });
  const { masses, pValue } = theirs.answer;
  return {
    ours,
    peer: theirs,
    work: `eegmat, ${n} people × ${changes.length} channels and frequencies, ${question.permutationCount} permutations; against MNE's permutation_cluster_1samp_test, with Numba`,
    agrees:
      masses.length === clusters.length &&
      clusters.every(({ mass }, at) => Math.abs(mass - masses[at]) < 1e-6),
    agreement: `${clusters.length} and ${masses.length} clusters. The heaviest has a mass of ${clusters[0].mass.toFixed(3)} and ${masses[0].toFixed(3)}, and p = ${clusters[0].pValue.toFixed(4)} and ${pValue.toFixed(4)}.`,
  };
}
