import { Option, type Command } from 'commander';
import { randomUUID } from 'node:crypto';
import { UserError } from '../../../src-shared/errors.ts';
import { PARTICIPANT_LANGUAGES, type Language } from '../../../src-shared/messages/languages.ts';
import { joined, say, type Words } from '../../../src-shared/messages/message.ts';
import { personCharts } from '../../../src-shared/reports/course.ts';
import { courseSummary, handoutOf } from '../../../src-shared/reports/exposure.ts';
import type { Summary } from '../../../src-shared/reports/sections.ts';
import { sameName } from '../../../src-shared/study/plan/plan.ts';
import {
  attemptsAt,
  exposureCourseOf,
  type ExposureCourse,
} from '../../../src-shared/study/progress/exposure-course.ts';
import { rungSchema } from '../../../src-shared/study/protocol/rung.ts';
import { bandsIn } from '../../../src-shared/study/released-keys.ts';
import { exposuresOf, notesOf } from '../../../src-shared/study/session/exposures.ts';
import type { Session } from '../../../src-shared/study/session/session.ts';
import { countedVisits } from '../../../src-shared/study/variables/labels.ts';
import { rungsFromRatings } from '../../../src-shared/study/variables/ladder.ts';
import { Study } from '../../../src-shared/study/variables/study.ts';
import { clockTime } from '../../../src-shared/text.ts';
import { validate } from '../../../src-shared/validate.ts';
import type { Core } from '../../core.ts';
import { integerIn, print, table, warn, withCore, type Register } from '../command.ts';

interface Options {
  add?: string;
  expected?: number;
  script?: string;
  fromSituations?: boolean;
  summary?: string;
  handout?: string;
  language?: Language;
  force?: boolean;
}

async function read(
  core: Core,
  wanted: string,
): Promise<{ course: ExposureCourse; study: Study; sessions: Session[] }> {
  const roster = await core.call('study.roster');
  const person = roster.people.find(({ code }) => sameName(code, wanted));
  if (!person) throw new UserError(say`There is no participant ${wanted} in this workspace.`);
  const sessions = (await core.call('sessions.list')).filter(
    ({ participant }) => participant === person.code,
  );
  const study = new Study(sessions, bandsIn(await core.call('settings.get')), roster);
  return { course: exposureCourseOf(person.code, person, sessions), study, sessions };
}

function courseJson({ code, dataKind, ladder, visits, practice }: ExposureCourse): object {
  return {
    participant: code,
    dataKind,
    hierarchy: ladder,
    sessions: visits.map((session) => ({
      id: session.id,
      startedAt: session.startedAt,
      exposures: exposuresOf(session).map(({ phases, ...exposure }) => ({
        ...exposure,
        pauseCount: phases.length - 1,
      })),
      notes: Object.fromEntries(notesOf(session).map(({ step, text }) => [step.form, text])),
    })),
    homework: practice,
  };
}

function courseText(course: ExposureCourse): Words {
  const { ladder, attempts, dataKind } = course;
  if (ladder.length + attempts.length === 0)
    return 'They have no ladder yet. Give --add or --from-situations.';
  return joined(
    [
      dataKind !== 'measured' && `This course is ${dataKind}.`,
      table(
        ['rung', 'expected', 'attempts'],
        ladder.map((rung) => [rung.title, rung.expected, attemptsAt(course, rung).length]),
      ),
      attempts.length > 0 &&
        table(
          ['session', 'situation', 'length', 'expected', 'peak', 'end'],
          attempts.map((one) => [
            one.session.id,
            one.title,
            clockTime(one.durationSec),
            one.expected,
            one.peak,
            one.end,
          ]),
        ),
    ],
    '\n\n',
  );
}

async function run(core: Core, code: string, options: Options, command: Command): Promise<void> {
  const { add, expected, script } = options;
  if (add !== undefined) {
    const rung = validate(rungSchema, { id: randomUUID(), title: add, expected, script });
    if (!(await core.call('participants.list')).some((one) => sameName(one.code, code)))
      await core.call('participants.add', { code });
    await core.call('course.change', { code, rungs: [rung] });
  }
  if (options.fromSituations) {
    const { course, sessions } = await read(core, code);
    const rungs = rungsFromRatings(countedVisits(sessions), course.ladder);
    if (rungs.length === 0) warn([`${course.code} has no rated situation that is not on the ladder.`]);
    await core.call('course.change', { code, rungs });
  }
  const { course, study, sessions } = await read(core, code);
  const save = async (path: string | undefined, summary: Summary, language: Language): Promise<void> => {
    if (path !== undefined)
      warn((await core.call('report.save', { summary, language, path, overwrite: options.force })).warnings);
  };
  await save(
    options.summary,
    courseSummary(course, personCharts(study, course.code, sessions)),
    options.language ?? 'en',
  );
  await save(
    options.handout,
    handoutOf(course),
    options.language ?? (await core.call('settings.get')).participantLanguage,
  );
  print(command, courseJson(course), () => courseText(course));
}

export const course: Register = (program) =>
  program
    .command('course <code>')
    .description('show a client’s ladder and exposures, add to the ladder, or write their PDFs')
    .option('--add <title>', 'add a feared situation to the ladder')
    .option('--expected <n>', 'with --add, the distress that they expect, from 0 to 100', integerIn(0, 100))
    .option('--script <text>', 'with --add, what the therapist reads')
    .option('--from-situations', 'add the situations that they rated last')
    .option('--summary <file>', 'write the clinician’s summary as a PDF')
    .option('--handout <file>', 'write the client’s handout as a PDF')
    .addOption(new Option('--language <code>', 'of the PDFs').choices(PARTICIPANT_LANGUAGES))
    .option('--force', 'replace existing files')
    .action((code: string, options: Options, command: Command) => {
      if (
        options.add === undefined
          ? (options.expected ?? options.script) !== undefined
          : options.expected === undefined
      )
        command.error('error: --add needs --expected, and --expected and --script go with --add.');
      return withCore(command, (core) => run(core, code, options, command));
    });
