import { UserError } from '../../src-shared/errors.ts';
import { runExport } from '../export/run.ts';
import type { Context, Handlers } from './context.ts';

export function exportHandlers({ db, emit }: Context): Handlers<'export'> {
  let running: AbortController | null = null;
  return {
    async 'export.run'(request) {
      if (running) throw new UserError('An export is already running.');
      running = new AbortController();
      const report = (doneFraction: number): void =>
        emit({
          name: 'export.progress',
          payload: { stage: 'Exporting', done: doneFraction, total: 1 },
        });
      try {
        return await runExport(db, request, report, running.signal);
      } finally {
        running = null;
      }
    },
    'export.cancel': () => running?.abort(),
  };
}
