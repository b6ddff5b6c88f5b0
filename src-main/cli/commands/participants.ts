import { InvalidArgumentError, Option, type Command } from 'commander';
import type { RosterChange, RosterOutline, StudyRequest } from '../../../src-shared/api/study.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { stock } from '../../../src-shared/messages/message.ts';
import { dayOf } from '../../../src-shared/study/plan/days.ts';
import { plannedVisit, sameName } from '../../../src-shared/study/plan/plan.ts';
import { progressOf } from '../../../src-shared/study/progress/schedule.ts';
import { VARIABLE_TYPES } from '../../../src-shared/study/variables/declared.ts';
import {
  atVisit,
  entryWords,
  FIELDS,
  fieldTitle,
  STAGES,
  visitAt,
  type Stage,
} from '../../../src-shared/study/variables/roster.ts';
import { collect, print, table, wantsJson, warn, withCore, type Register } from '../command.ts';
import { studyIn } from '../study.ts';

type Request = StudyRequest<'study.importRoster'>;

interface Options extends Partial<Pick<Request, 'codeColumn' | 'keep' | 'skip' | 'types'>> {
  import?: string;
  preview?: boolean;
  screened?: boolean;
}

function addType(text: string, earlier: Request['types'] = []): Request['types'] {
  const type = VARIABLE_TYPES.find((one) => text.endsWith(`=${one}`));
  if (!type)
    throw new InvalidArgumentError(`Write it as COLUMN=TYPE, with one of: ${VARIABLE_TYPES.join(', ')}.`);
  return [...earlier, [text.slice(0, -type.length - 1), type]];
}

const countsOf = ({ added, updated, unchangedCount }: RosterOutline): string =>
  `New: ${added.length}. Updated: ${updated.length}. Unchanged: ${unchangedCount}.`;

function previewText(outline: RosterOutline): string {
  const { columns, changes } = outline;
  return [
    table(
      ['column', 'heading', 'becomes', 'type', 'scope'],
      columns.map(({ letter, heading, role, variable }) => [
        letter,
        heading,
        role === 'variable'
          ? (variable?.id ?? null)
          : role === 'code' || role === 'visit'
            ? role
            : 'left out',
        variable?.type ?? null,
        variable?.scope ?? null,
      ]),
    ),
    ...(changes.length > 0
      ? [
          table(
            ['participant', 'variable', 'visit', 'now', 'new'],
            changes.map(({ code, title, visit, before, after }) => [code, title, visit, before, after]),
          ),
        ]
      : []),
    `${countsOf(outline)} Nothing was changed.`,
  ].join('\n\n');
}

export const participants: Register = (program) =>
  program
    .command('participants')
    .description('list the participants with their variables, or import a roster')
    .option(
      '--import <table>',
      'a CSV or xlsx table with a row for each person, or for each person and visit',
    )
    .option('--preview', 'with --import, only say what would happen')
    .option('--code-column <column>', 'the column of codes, by heading or letter')
    .option(
      '--keep <column>',
      'take a column that looks as if it identifies people; may be repeated',
      collect,
    )
    .option('--skip <column>', 'leave a column out; may be repeated', collect)
    .option('--types <column=type>', `${VARIABLE_TYPES.join(', ')}; may be repeated`, addType)
    .option('--screened', 'new people are in screening, and not yet enrolled')
    .action(({ import: path, preview, screened, ...choices }: Options, command: Command) => {
      if (path === undefined && Object.keys(command.opts()).length > 0)
        command.error('error: those options go with --import.');
      return withCore(command, async (core) => {
        if (path !== undefined) {
          const outline = await core.call('study.importRoster', {
            ...choices,
            path,
            isPreview: preview,
            stage: screened ? 'screened' : 'enrolled',
          });
          warn(outline.warnings);
          if (preview) print(command, outline, () => previewText(outline));
          if (outline.fault) throw new UserError(outline.fault);
          if (preview) return;
          if (!wantsJson(command)) return print(command, null, () => countsOf(outline));
        }
        const study = await studyIn(core);
        const variables = study.variables.filter(
          ({ scope, key }) => scope === 'participant' && key !== FIELDS.stage,
        );
        const list = progressOf(study, dayOf(new Date())).map(
          ({ person: { code }, sessions, stage, isSimulated }) => ({
            code,
            variables: Object.fromEntries(
              variables
                .map((one) => [one.id, study.valueFor(one, { participant: code })] as const)
                .filter(([, value]) => value !== null),
            ),
            sessions: sessions.map(({ id }) => id),
            status: stage,
            simulated: isSimulated,
          }),
        );
        const shown = variables.filter(({ isDetail }) => !isDetail).slice(0, 8);
        print(command, list, () =>
          list.length === 0
            ? 'No participants yet. Record a session, or give --import.'
            : table(
                ['code', 'status', 'sessions', ...shown.map(({ id }) => id)],
                list.map((one) => [
                  one.code,
                  one.status + (one.simulated ? ' (simulated)' : ''),
                  one.sessions.length,
                  ...shown.map(({ id }) => (Object.hasOwn(one.variables, id) ? one.variables[id] : null)),
                ]),
              ),
        );
      });
    });

interface EnterOptions {
  new?: boolean;
  visit?: string;
  status?: Stage;
  missed?: boolean;
  enrolledOn?: string;
  note?: string;
  reason?: string;
}

export const enterCommand: Register = (program) =>
  program
    .command('enter <code> [values...]')
    .description('enter values for a participant as ID=VALUE, and print their history; ID= takes one back')
    .option('--new', 'add the participant')
    .option('--visit <name>', 'the visit that the values are of')
    .addOption(
      new Option('--status <status>', 'where they stand; to exclude or drop out needs --reason').choices(
        STAGES,
      ),
    )
    .option('--missed', 'the visit was missed')
    .option('--enrolled-on <date>', 'as 2024-12-31')
    .option('--note <text>', 'replace the notes')
    .option('--reason <text>', 'why')
    .action((code: string, values: string[], options: EnterOptions, command: Command) =>
      withCore(command, async (core) => {
        const { visit, status = options.new ? 'enrolled' : undefined, enrolledOn, note, reason } = options;
        const { variables, plan } = await core.call('study.roster');
        const spot = visit === undefined ? '' : atVisit(plan ? plannedVisit(plan, visit).name : visit);
        const changes: RosterChange[] = values.map((text) => {
          const [, field, after] =
            /^([^=]+)=(.*)$/s.exec(text) ?? command.error(`error: write "${text}" as ID=VALUE.`);
          return { field: variables.find(({ id }) => sameName(id, field))?.id ?? field, spot, after };
        });
        if (status)
          changes.push(
            { field: FIELDS.stage, after: status },
            {
              field: FIELDS.reason,
              after: ['excluded', 'dropped-out'].includes(status) ? (reason ?? null) : null,
            },
          );
        if (options.missed)
          changes.push({ field: FIELDS.missed, spot, after: reason ?? stock('No reason given') });
        if (enrolledOn !== undefined) changes.push({ field: FIELDS.enrolledOn, after: enrolledOn });
        if (note !== undefined) changes.push({ field: FIELDS.note, after: note });
        if (changes.length > 0) await core.call('study.enter', { code, isNew: options.new, changes, reason });
        const history = await core.call('study.history', { code });
        print(command, history, () =>
          table(
            ['when', 'who', 'what', 'visit', 'value', 'why'],
            history.map(({ at, operator, field, spot: own, value, reason: why }) => [
              at,
              operator,
              fieldTitle(variables, field),
              visitAt(own) ?? null,
              entryWords(field, value),
              why,
            ]),
          ),
        );
      }),
    );

export const allocateCommand: Register = (program) =>
  program
    .command('allocate <code>')
    .description('draw the group of an enrolled participant, once')
    .action((code: string, _options, command: Command) =>
      withCore(command, async (core) => {
        const drawn = await core.call('study.allocate', { code });
        print(command, drawn, () =>
          drawn.group === null
            ? `${drawn.code} is allocated. The groups are hidden.`
            : `${drawn.code} is in the group ${drawn.group}.`,
        );
      }),
    );
