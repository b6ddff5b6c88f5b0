import type { Command } from 'commander';
import { UserError } from '../../../src-shared/errors.ts';
import { flowFigure } from '../../../src-shared/figures/flow-figure.ts';
import { svgOf } from '../../../src-shared/figures/svg.ts';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import { dayOf } from '../../../src-shared/study/plan/days.ts';
import { plannedVisit } from '../../../src-shared/study/plan/plan.ts';
import { flowOf, totalOfReasons } from '../../../src-shared/study/progress/flow.ts';
import {
  dueThisWeek,
  progressOf,
  type PersonProgress,
  type VisitProgress,
} from '../../../src-shared/study/progress/schedule.ts';
import { Study } from '../../../src-shared/study/variables/study.ts';
import type { Core } from '../../core.ts';
import { parseId, print, table, warn, withCore, type Register } from '../command.ts';
import { writeOutput } from '../json-file.ts';
import { studyIn } from '../study.ts';
import { findSession } from './show.ts';

async function progressIn(core: Core): Promise<{ study: Study; today: string; all: PersonProgress[] }> {
  const [study, today] = [await studyIn(core), dayOf(new Date())];
  if (!study.roster.plan)
    throw new UserError('This workspace has no plan. Make one under Study, or see `plan --import`.');
  const all = progressOf(study, today).filter(({ isInStudy }) => isInStudy);
  if (flowOf(study.roster, all).isSimulated) warn(['This is simulated data.']);
  return { study, today, all };
}

export const scheduleCommand: Register = (program) =>
  program
    .command('schedule')
    .description('show which visits are done, due or missed')
    .option('--due', 'only what is overdue or due within seven days')
    .action(({ due }: { due?: boolean }, command: Command) =>
      withCore(command, async (core) => {
        const { study, today, all } = await progressIn(core);
        const jsonOf = ({ visit, state, session, missingCount, window }: VisitProgress): object => ({
          visit: visit.name,
          state,
          session: session?.id ?? null,
          missingCount,
          window,
        });
        if (due) {
          const list = dueThisWeek(all, today);
          return print(
            command,
            list.map((one) => ({ code: one.code, ...jsonOf(one) })),
            () =>
              table(
                ['participant', 'visit', 'state', 'window'],
                list.map(({ code, visit, state, window }) => [
                  code,
                  visit.name,
                  state,
                  window?.join(' to ') ?? null,
                ]),
              ),
          );
        }
        print(
          command,
          all.map(({ person: { code }, stage, group, visits, isSimulated }) => ({
            code,
            status: stage,
            group,
            simulated: isSimulated,
            visits: visits.map(jsonOf),
          })),
          () =>
            table(
              ['participant', 'status', 'group', ...study.roster.plan!.visits.map(({ name }) => name)],
              all.map(({ person, stage, group, visits }) => [
                person.code,
                stage,
                group,
                ...visits.map(({ state }) => (state === 'none' ? null : state)),
              ]),
            ),
        );
      }),
    );

export const flowCommand: Register = (program) =>
  program
    .command('flow')
    .description('count the participants from screening to analysis')
    .option('--out <file>', 'write the figure as SVG')
    .option('--force', 'replace an existing file')
    .action(({ out, force }: { out?: string; force?: boolean }, command: Command) =>
      withCore(command, async (core) => {
        const { study, all } = await progressIn(core);
        const flow = flowOf(study.roster, all);
        const figure = wordAll(flowFigure(flow));
        if (out !== undefined)
          await writeOutput(command, out, svgOf(study.roster.plan!.title, figure), force === true);
        const { arms } = flow;
        print(command, flow, () =>
          [
            `Screened: ${flow.screenedCount}. Excluded: ${totalOfReasons(flow.excluded)}. Enrolled: ${flow.enrolledCount}.${flow.allocatedCount === null ? '' : ` Allocated: ${flow.allocatedCount}.`}`,
            table(
              [
                'group',
                'people',
                'dropped out',
                'withdrew',
                'missed the last',
                'ongoing',
                'completed',
                'analysed',
              ],
              arms.map((arm) => [
                arm.group ?? 'all',
                arm.count,
                totalOfReasons(arm.droppedOut),
                arm.withdrewCount,
                arm.missedLastCount,
                arm.ongoingCount,
                arm.completedCount,
                arm.analysedCount,
              ]),
            ),
          ].join('\n\n'),
        );
      }),
    );

export const assign: Register = (program) =>
  program
    .command('assign <id> [visit]')
    .description('say which visit a session was for; without a name, for none')
    .action((text: string, name: string | undefined, _options, command: Command) =>
      withCore(command, async (core) => {
        const { id, visitName: before = null } = await findSession(core, parseId(text));
        const { plan } = await core.call('study.roster');
        const after = name === undefined ? null : plan ? plannedVisit(plan, name).name : name;
        if (after !== before)
          await core.call('review.edit', { id, edits: [{ kind: 'visit', before, after }] });
        print(command, { id, visit: after }, () =>
          after === null ? `Session ${id} is for no visit.` : `Session ${id} is for the visit ${after}.`,
        );
      }),
    );
