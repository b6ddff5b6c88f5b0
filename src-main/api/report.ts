import { resolve } from 'node:path';
import { publishFile } from '../export/destination.ts';
import { inReportThread } from '../reports/thread.ts';
import { checkIsNotOwn } from '../store/files.ts';
import type { Context, Handlers } from './context.ts';

export function reportHandlers({ folder }: Context): Handlers<'report'> {
  return {
    async 'report.save'({ summary, language, overwrite, ...request }) {
      const path = resolve(request.path);
      checkIsNotOwn(folder, path);
      const { bytes, ...result } = await inReportThread('summary', { summary, language });
      await publishFile({ path, overwrite, workspace: folder }, (sink) => sink.write(bytes));
      return { path, ...result };
    },
  };
}
