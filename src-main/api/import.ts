import { UserError } from '../../src-shared/errors.ts';
import { importPaths } from '../formats/import.ts';
import { addSimulatedCohort } from '../simulation/cohort.ts';
import { removeSimulated } from '../store/sessions.ts';
import type { Context, Handlers } from './context.ts';

export function importHandlers({ db, recorder, emit, changed }: Context): Handlers<'import' | 'simulated'> {
  let running: AbortController | null = null;
  return {
    'import.run': (request) =>
      recorder.bulkWrite('import', async () => {
        if (running) throw new UserError('An import is already running.');
        running = new AbortController();
        try {
          return changed(
            await importPaths(
              db,
              request,
              (payload) => emit({ name: 'import.progress', payload }),
              running.signal,
            ),
          );
        } finally {
          running = null;
        }
      }),
    'import.cancel': () => running?.abort(),
    'simulated.addCohort': () =>
      recorder.bulkWrite('add the simulated cohort', () => changed(addSimulatedCohort(db))),
    'simulated.remove': () =>
      recorder.bulkWrite('remove simulated data', () => {
        recorder.dismiss();
        return changed(removeSimulated(db));
      }),
  };
}
