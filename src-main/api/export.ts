import { say } from '../../src-shared/messages/message.ts';
import { runExport } from '../export/run.ts';
import { exportTable } from '../export/table.ts';
import type { Context, Handlers } from './context.ts';

export function exportHandlers({ db, folder, tasks, blinding, emit }: Context): Handlers<'export'> {
  const report = (doneFraction: number): void =>
    emit({ name: 'export.progress', payload: { stage: say`Exporting`, done: doneFraction, total: 1 } });
  return {
    'export.run': (request) =>
      tasks.export.run((signal) => runExport(db, request, report, signal, blinding.areHidden)),
    'export.table': async (request) => ({ paths: await exportTable(folder, request) }),
    'export.cancel': () => tasks.export.cancel(),
  };
}
