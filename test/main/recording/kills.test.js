import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { test } from 'vitest';
import { seededRandom } from '../../../src-shared/random.ts';
import { needsSignal } from '../../../src-shared/study/run/run-state.ts';
import { scriptedCommands } from '../../../src-shared/study/run/scripted-answers.ts';
import { connectApi } from '../../support/api-client.js';
import { serve } from '../../support/cli.js';
import { temporaryFolder } from '../../support/folders.js';
import { storedSamples } from '../../support/stored.js';
import { ANSWERS } from '../../support/visit-answers.js';

const KILLS_PER_WORKSPACE = 10;
const keyOf = ({ form, trial, attempt, item, value }) => JSON.stringify([form, trial, attempt, item, value]);

/** Works through visits, one after another, until the process dies. */
async function actAsTherapist(call, speed, interrupted) {
  if (interrupted) await call('recording.resume', { id: interrupted.id });
  for (;;) {
    const { visit, outage } = await call('recording.status');
    if (!visit || visit.state.status === 'complete') {
      await call('recording.connect', { device: 'simulator', speed });
      await call('recording.start', { participant: 'P01', protocol: 'six-situations', baseline: false });
    } else if (!needsSignal(visit.plan.steps[visit.state.stepIndex])) {
      for (const command of scriptedCommands(visit.plan, visit.state, ANSWERS))
        await call('recording.command', command);
    } else if (visit.isBroken && !outage) await call('recording.command', { type: 'resume' });
    else await sleep(15);
  }
}

// Real time tests the half second; faster visits put the kills into forms, phase changes and the ends of sessions.
test.concurrent.for([1, 1, 100, 300, 1000].map((speed, seed) => ({ speed, seed })))(
  'ten kills at random moments, at speed $speed, cost at most 0.5 s and no answer (seed $seed)',
  async ({ speed, seed }, { expect }) => {
    const workspace = temporaryFolder();
    const random = seededRandom(seed);
    let seen = null;
    let answerCount = 0;
    for (let round = 0; round <= KILLS_PER_WORKSPACE; round++) {
      const host = await serve(workspace);
      const before = seen;
      const began = Promise.withResolvers();
      const { call, closed } = await connectApi(host.url, ({ name, payload }) => {
        if (name === 'recorder' && payload.visit) {
          seen = { ...payload.visit, shownSamples: payload.visit.sampleCount };
          began.resolve();
        }
        if (name === 'samples' && seen?.state.signalStarted && seen.state.status !== 'complete')
          seen.shownSamples = payload.startSample + payload.block[0].length;
      });
      try {
        const sessions = await call('sessions.list');
        if (before) {
          const session = sessions.find(({ id }) => id === before.sessionId);
          expect(['interrupted', 'complete']).toContain(session.status);
          expect(session.sampleCount).toBeGreaterThanOrEqual(before.shownSamples - 0.5 * 128 * speed);
          expect(session.responses.map(keyOf)).toEqual(
            expect.arrayContaining(before.state.responses.map(keyOf)),
          );
          expect(session.phases).toEqual(expect.arrayContaining(before.phases));
          const [values] = storedSamples(workspace, session.id);
          for (const { startSample, sampleCount } of session.gaps)
            values.fill(0, startSample, startSample + sampleCount);
          expect(values.findIndex(Number.isNaN)).toBe(-1);
          answerCount += before.state.responses.length;
        }
        if (round === KILLS_PER_WORKSPACE) break;
        const acting = actAsTherapist(
          call,
          speed,
          sessions.find(({ status }) => status === 'interrupted'),
        ).catch((error) => error);
        await Promise.race([began.promise, acting]);
        await sleep(900 * random());
        await host.stop('SIGKILL');
        expect((await acting).message).toBe('closed');
      } finally {
        await host.stop('SIGKILL');
        await closed;
      }
    }
    expect(answerCount).toBeGreaterThan(0);
    const db = new Sqlite(join(workspace, 'stillwave.sqlite'));
    expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
    db.close();
  },
);
