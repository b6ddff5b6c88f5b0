import { UserError } from '../../src-shared/errors.ts';
import type { Progress } from '../../src-shared/pipeline/context.ts';
import { previewImport } from '../import/preview.ts';
import { importPaths } from '../import/run.ts';
import { addSimulatedCohort } from '../simulation/cohort.ts';
import { removeSimulated } from '../store/sessions.ts';
import type { Context, Handlers } from './context.ts';

export function importHandlers({
  db,
  recorder,
  dropped,
  emit,
  changed,
}: Context): Handlers<'import' | 'simulated'> {
  let running: AbortController | null = null;
  const alone = async <T>(
    work: (report: (progress: Progress) => void, signal: AbortSignal) => Promise<T>,
  ): Promise<T> => {
    if (running) throw new UserError('An import is already running.');
    running = new AbortController();
    try {
      return await work((payload) => emit({ name: 'import.progress', payload }), running.signal);
    } finally {
      running = null;
    }
  };
  return {
    'import.preview': (request) =>
      recorder.bulkWrite('import', () =>
        alone((report, signal) => previewImport(db, request, report, signal)),
      ),
    'import.run': (request) =>
      recorder.bulkWrite('import', () =>
        alone((report, signal) => importPaths(db, request, report, signal)).then(changed),
      ),
    'import.receive': ({ parts, offset, bytes }) =>
      recorder.bulkWrite('import', () => dropped.receive(parts, offset, bytes)),
    'import.discardDropped': () => dropped.discard(),
    'import.cancel': () => running?.abort(),
    'simulated.addCohort': (request) =>
      recorder.bulkWrite('add the simulated cohort', () =>
        changed(addSimulatedCohort(db, request?.protocol)),
      ),
    'simulated.remove': () =>
      recorder.bulkWrite('remove simulated data', () => {
        recorder.dismiss();
        return changed(removeSimulated(db));
      }),
  };
}
