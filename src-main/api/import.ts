import { UserError } from '../../src-shared/errors.ts';
import { importPaths } from '../formats/import.ts';
import { addSimulatedCohort } from '../simulation/cohort.ts';
import { removeSimulated } from '../store/sessions.ts';
import type { Context, Handlers } from './context.ts';

/** These hold the database for longer than a recording may go unsaved, so they wait for its end. */
export function importHandlers({ db, recorder, emit, changed }: Context): Handlers<'import' | 'simulated'> {
  let running: AbortController | null = null;
  return {
    'import.run': async (request) => {
      recorder.refuseWhileRecording('import');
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
    },
    'import.cancel': () => running?.abort(),
    'simulated.addCohort': () => {
      recorder.refuseWhileRecording('add the simulated cohort');
      return changed(addSimulatedCohort(db));
    },
    'simulated.remove': () => {
      recorder.refuseWhileRecording('remove simulated data');
      recorder.dismiss();
      return changed(removeSimulated(db));
    },
  };
}
