import type { Command } from 'commander';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { countOf, joined, say, type Words } from '../../../src-shared/messages/message.ts';
import { countSessions, dataKindsIn, type DataKind } from '../../../src-shared/study/session/session.ts';
import {
  checkableVisits,
  cohortOf,
  QUADRANTS,
  spreadText,
  type Cohort,
} from '../../../src-shared/study/variables/cohort.ts';
import { staiRangesText } from '../../../src-shared/study/variables/stai.ts';
import { percent } from '../../../src-shared/text.ts';
import { print, table, warn, withCore, type Register } from '../command.ts';
import { dataOption } from '../experiment.ts';
import { runInThread } from '../run-job.ts';

function cohortTables({ balance, staiCutoffs, situations, meanCv, disagreements }: Cohort): Words[] {
  const cv = (value: number | null): string | null => value?.toFixed(2) ?? null;
  const classes = table(
    ['scheme', 'counts', 'classes'],
    balance.map(({ scheme, unit, counts }) => [
      scheme,
      `${unit}s`,
      counts.map((one) => one.join(' ')).join(', '),
    ]),
  );
  const ratings = table(
    ['situation', 'rated', 'valence', 'CV', 'arousal', 'CV', ...QUADRANTS],
    [
      ...situations.map(({ title, count, valence, arousal, quadrants }) => [
        title,
        count,
        ...[valence, arousal].flatMap((spread) => [spreadText(spread), cv(spread.cv)]),
        ...QUADRANTS.map((name) => quadrants[name]),
      ]),
      ['mean', '', '', cv(meanCv.valence), '', cv(meanCv.arousal), ...QUADRANTS.map(() => '')],
    ],
  );
  const differing = say`sam and sam-graded differ on ${countOf(disagreements.length, 'trial')}; --json lists them.`;
  return [
    ...(balance.length > 0 ? [classes] : []),
    ...(staiCutoffs ? [`Under stai, the totals are ${staiRangesText(staiCutoffs)}.`] : []),
    ...(situations.length > 0 ? [ratings, differing] : []),
  ];
}

export const cohort: Register = (program) =>
  program
    .command('cohort')
    .description('sum up the labels, ratings and signal quality of all sessions')
    .addOption(dataOption('the kind of session (default: the first that there is)'))
    .option('--no-quality', 'do not read the signal')
    .action((options: { data?: DataKind; quality: boolean }, command: Command) =>
      withCore(command, async (core) => {
        const all = await core.call('sessions.list');
        const kinds = dataKindsIn(all);
        const dataKind = options.data ?? kinds.at(0);
        const sessions = all.filter((session) => session.dataKind === dataKind);
        if (sessions.length === 0)
          throw new UserError(`There is no ${dataKind ? `${dataKind} ` : ''}session. Record or import one.`);
        if (!options.data && kinds.length > 1)
          warn([`Only ${dataKind} sessions are counted. Choose another kind with --data.`]);
        const summary = cohortOf(sessions, (await core.call('settings.get')).hamaBands);
        const checked = checkableVisits(sessions);
        const quality = options.quality
          ? (await runInThread({ kind: 'quality', sessions: checked }, servicesThrough(core.call))).map(
              ({ sessionId, usableSec, totalSec, share }, index) => ({
                sessionId,
                participant: checked[index].participant,
                usableSec,
                totalSec,
                share,
              }),
            )
          : null;
        const balance = summary.balance.map((one) => ({ ...one, counts: Object.fromEntries(one.counts) }));
        print(command, { dataKind, simulated: dataKind === 'simulated', ...summary, balance, quality }, () =>
          joined(
            [
              say`${countSessions(summary.sessionCount, dataKind!)} of ${countOf(summary.participantCount, 'participant')}; ${summary.excludedCount} excluded`,
              ...cohortTables(summary),
              ...(quality
                ? [
                    table(
                      ['session', 'participant', 'usable signal'],
                      quality.map(({ sessionId, participant, share }) => [
                        sessionId,
                        participant,
                        share === null ? null : percent(share, 0),
                      ]),
                    ),
                  ]
                : []),
            ],
            '\n\n',
          ),
        );
      }),
    );
