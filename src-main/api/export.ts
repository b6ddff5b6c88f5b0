import { say } from '../../src-shared/messages/message.ts';
import { runExport } from '../export/run.ts';
import type { Context, Handlers } from './context.ts';

export function exportHandlers({ db, tasks, emit }: Context): Handlers<'export'> {
  const report = (doneFraction: number): void =>
    emit({ name: 'export.progress', payload: { stage: say`Exporting`, done: doneFraction, total: 1 } });
  return {
    'export.run': (request) => tasks.export.run((signal) => runExport(db, request, report, signal)),
    'export.cancel': () => tasks.export.cancel(),
  };
}
