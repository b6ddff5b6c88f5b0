import { Option, type Command } from 'commander';
import type { PartEstimates } from '../../../src-shared/analysis/measures/estimates.ts';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
import { UserError } from '../../../src-shared/errors.ts';
import { PARTICIPANT_LANGUAGES, type Language } from '../../../src-shared/messages/languages.ts';
import { word, wordAll } from '../../../src-shared/messages/wording.ts';
import { summaryOf } from '../../../src-shared/reports/summary.ts';
import { bandsIn } from '../../../src-shared/study/released-keys.ts';
import { companionsOf, type Session } from '../../../src-shared/study/session/session.ts';
import type { Core } from '../../core.ts';
import { voiceOf } from '../../voices.ts';
import { parseId, print, warn, withCore, type Register } from '../command.ts';
import { runInThread } from '../run-job.ts';
import { findModel } from './models.ts';
import { findSession } from './show.ts';

interface Options {
  session: number;
  out: string;
  model?: string;
  language: Language;
  force?: boolean;
}

async function estimate(
  core: Core,
  wanted: string,
  session: Session,
  sessions: Session[],
): Promise<PartEstimates> {
  const { id, name } = await findModel(core, wanted);
  const model = await core.call('models.get', { id });
  return runInThread(
    { kind: 'estimates', name, model, session, companions: companionsOf(session, sessions) },
    servicesThrough(core.call),
  );
}

export const report: Register = (program) =>
  program
    .command('report')
    .description('write the summary of a session as a PDF')
    .requiredOption('--session <id>', 'an id from `stillwave sessions`', parseId)
    .requiredOption('--out <file>', 'the PDF to write')
    .option('--model <id>', 'add the estimate of a model from `stillwave models`')
    .addOption(new Option('--language <code>', 'of the report').choices(PARTICIPANT_LANGUAGES).default('en'))
    .option('--force', 'replace an existing file')
    .action((options: Options, command: Command) =>
      withCore(command, async (core) => {
        const session = await findSession(core, options.session);
        if (session.status === 'recording')
          throw new UserError(
            `Session ${session.id} is still being recorded. Make its report when it has ended.`,
          );
        const sessions = await core.call('sessions.list');
        const estimates =
          options.model === undefined ? null : await estimate(core, options.model, session, sessions);
        const summary = summaryOf({
          session,
          sessions,
          estimates,
          history: await core.call('review.history', { id: session.id }),
          bands: bandsIn(await core.call('settings.get')),
          measures: await runInThread({ kind: 'measures', session }, servicesThrough(core.call)),
        });
        const result = await core.call('report.save', {
          summary,
          language: options.language,
          path: options.out,
          overwrite: options.force,
        });
        const warnings = [...(estimates?.cautions ?? []), ...result.warnings];
        warn(warnings);
        print(
          command,
          { ...result, warnings, summary: wordAll(summary, (one) => word(one, voiceOf(options.language))) },
          () => `Saved the report to ${result.path}.`,
        );
      }),
    );
