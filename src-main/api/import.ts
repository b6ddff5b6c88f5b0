import type { Progress } from '../../src-shared/analysis/context.ts';
import { say } from '../../src-shared/messages/message.ts';
import { EXPOSURE_SESSION } from '../../src-shared/study/protocol/protocol.ts';
import { lookAtFile, previewImport } from '../import/preview.ts';
import { importPaths } from '../import/run.ts';
import { addSimulatedCohort } from '../simulation/cohort.ts';
import { addSimulatedCourse } from '../simulation/course.ts';
import { addSimulatedStudy, SIMULATED_STUDY } from '../simulation/study.ts';
import { removeSimulated } from '../store/simulated.ts';
import type { Context, Handlers } from './context.ts';

export function importHandlers({
  db,
  recorder,
  tasks,
  dropped,
  emit,
  changed,
}: Context): Handlers<'import' | 'simulated'> {
  const report = (payload: Progress): void => emit({ name: 'import.progress', payload });
  const importing = <T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> =>
    recorder.lock.bulkWrite('import', () => tasks.import.run(work));
  return {
    'import.preview': (request) => importing((signal) => previewImport(db, request, report, signal)),
    'import.look': (request) => lookAtFile(db, request),
    'import.run': (request) => importing((signal) => importPaths(db, request, report, signal)).then(changed),
    'import.receive': ({ parts, offset, bytes }) =>
      recorder.lock.bulkWrite('import', () => dropped.receive(parts, offset, bytes)),
    'import.discardDropped': () => dropped.discard(),
    'import.cancel': () => tasks.import.cancel(),
    'simulated.addCohort': (request) =>
      recorder.lock.bulkWrite(say`add the simulated cohort`, () =>
        changed(
          request?.protocol === SIMULATED_STUDY
            ? addSimulatedStudy(db)
            : request?.protocol === EXPOSURE_SESSION.id
              ? addSimulatedCourse(db)
              : addSimulatedCohort(db, request?.protocol),
        ),
      ),
    'simulated.remove': () =>
      recorder.lock.bulkWrite(say`remove simulated data`, () => {
        recorder.dismiss();
        return changed(removeSimulated(db));
      }),
  };
}
