import type { Command } from 'commander';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { allOf, countOf, joined, say, type Words } from '../../../src-shared/messages/message.ts';
import { cohortJson } from '../../../src-shared/study/released-keys.ts';
import { countSessions, dataKindsIn, type DataKind } from '../../../src-shared/study/session/session.ts';
import {
  checkableVisits,
  cohortOf,
  QUADRANTS,
  RULES,
  spreadText,
  type Cohort,
} from '../../../src-shared/study/variables/cohort.ts';
import { cohortRanges } from '../../../src-shared/study/variables/cutoffs.ts';
import { percent } from '../../../src-shared/text.ts';
import { print, table, warn, withCore, type Register } from '../command.ts';
import { runInThread } from '../run-job.ts';
import { dataOption, studyIn } from '../study.ts';

function cohortTables({ balance, situations, meanCv, disagreements }: Cohort): Words[] {
  const cv = (value: number | null): string | null => value?.toFixed(2) ?? null;
  const items = Object.keys(meanCv);
  const classes = table(
    ['scheme', 'counts', 'classes'],
    balance.map(({ target, unit, counts }) => [
      target.id,
      `${unit}s`,
      counts.map((one) => one.join(' ')).join(', '),
    ]),
  );
  const ratings = table(
    ['situation', 'rated', ...items.flatMap((id) => [id, 'CV']), ...QUADRANTS],
    [
      ...situations.map(({ title, count, spreads, quadrants }) => [
        title,
        count,
        ...items.flatMap((id) => [spreadText(spreads[id]), cv(spreads[id].cv)]),
        ...QUADRANTS.map((name) => quadrants[name]),
      ]),
      ['mean', '', ...items.flatMap((id) => ['', cv(meanCv[id])]), ...QUADRANTS.map(() => '')],
    ],
  );
  const differing = say`${allOf(RULES.map(({ id }) => id))} differ on ${countOf(disagreements.length, 'trial')}; --json lists them.`;
  return [
    ...(balance.length > 0 ? [classes] : []),
    ...balance.flatMap(({ target, cutoffs }) =>
      target.kind === 'cohort' && !target.fixed && cutoffs
        ? say`Under ${target.id}, the totals are ${cohortRanges(target, cutoffs)}.`
        : [],
    ),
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
        const study = await studyIn(core);
        const all = study.sessions;
        const kinds = dataKindsIn(all);
        const dataKind = options.data ?? kinds.at(0);
        const sessions = all.filter((session) => session.dataKind === dataKind);
        if (sessions.length === 0)
          throw new UserError(`There is no ${dataKind ? `${dataKind} ` : ''}session. Record or import one.`);
        if (!options.data && kinds.length > 1)
          warn([`Only ${dataKind} sessions are counted. Choose another kind with --data.`]);
        const summary = cohortOf(study, sessions);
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

        print(
          command,
          { dataKind, simulated: dataKind === 'simulated', ...cohortJson(summary), quality },
          () =>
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
