import { readSamples } from '../../src-main/store/samples.ts';
import { listHeaders, readSession } from '../../src-main/store/sessions.ts';
import { addWholeSession } from '../../src-main/store/whole-session.ts';
import { openWorkspace } from '../../src-main/store/workspace.ts';
import { range } from '../../src-shared/numbers.ts';
import { gaussian, seededRandom } from '../../src-shared/random.ts';

/** Ten people from each, with their own gain on each channel and 1 µV of noise, so that the cache can share nothing. */
export function addTenfold(workspace) {
  const { db } = openWorkspace(workspace);
  const random = seededRandom(1);
  db.transaction(() => {
    for (const session of listHeaders(db).map(({ id }) => readSession(db, id))) {
      const stored = readSamples(db, session, { startSample: 0, sampleCount: session.sampleCount });
      for (const copy of range(10)) {
        const participant = `${session.participant}-${copy}`;
        const samples = stored.map((channel) => {
          const gain = Math.exp(0.2 * gaussian(random));
          return channel.map((value) => gain * value + gaussian(random));
        });
        addWholeSession(db, { ...session, uid: participant, participant, dataKind: 'simulated', samples });
      }
    }
  })();
  db.close();
}
