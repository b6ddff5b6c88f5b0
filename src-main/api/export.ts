import { resolve } from 'node:path';
import { say } from '../../src-shared/messages/message.ts';
import { publishFolder } from '../export/destination.ts';
import { runExport } from '../export/run.ts';
import { exportTable } from '../export/table.ts';
import { inReportThread } from '../reports/thread.ts';
import { checkIsNotOwn } from '../store/files.ts';
import type { Context, Handlers } from './context.ts';

export function exportHandlers({ db, folder, tasks, blinding, emit }: Context): Handlers<'export'> {
  const report = (doneFraction: number): void =>
    emit({ name: 'export.progress', payload: { stage: say`Exporting`, done: doneFraction, total: 1 } });
  return {
    'export.run': (request) =>
      tasks.export.run((signal) => runExport(db, request, report, signal, blinding.areHidden)),
    'export.table': async (request) => ({ paths: await exportTable(folder, request) }),
    'export.figure': ({ svg, format }) => inReportThread('figure', { svg, format }),
    async 'export.paper'({ paper, overwrite, ...request }) {
      const path = resolve(request.path);
      checkIsNotOwn(folder, path);
      const files = await inReportThread('paper', paper);
      await publishFolder({ path, overwrite, workspace: folder }, async (output) => {
        for (const [name, content] of files) await output.file(name, (sink) => sink.write(content));
      });
      return { path };
    },
    'export.cancel': () => tasks.export.cancel(),
  };
}
