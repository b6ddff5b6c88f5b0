import type { Input } from '../../src-shared/api/contract.ts';
import type { Outage, VisitStatus } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import { keyOfWords, say, type Words } from '../../src-shared/messages/message.ts';
import { english } from '../../src-shared/messages/wording.ts';
import type { Span } from '../../src-shared/signal/signal.ts';
import { sameName } from '../../src-shared/study/plan/plan.ts';
import { INTERVIEW } from '../../src-shared/study/questionnaires/built-in.ts';
import { hasEnded } from '../../src-shared/study/run/run-state.ts';
import {
  scriptedCommands,
  scriptedCue,
  scriptedSolution,
  type ScriptedAnswers,
} from '../../src-shared/study/run/scripted-answers.ts';
import { answersTo } from '../../src-shared/study/session/session.ts';
import { ladderOf } from '../../src-shared/study/variables/ladder.ts';
import type { Core } from '../core.ts';
import { untilInterrupted, warn } from './command.ts';

export type RecordEvent = { event: string; session: number } & Record<
  string,
  string | number | boolean | null
>;

/** Turns each new status into the events that have happened since the last. */
function eventReporter(report: (event: RecordEvent) => void): (visit: VisitStatus) => void {
  let seen = { phases: 0, gaps: 0 };
  return ({ sessionId: session, plan, phases, gaps }) => {
    const timed = (span: Span): Record<string, number> => ({
      onsetSec: span.startSample / plan.sampleRateHz,
      durationSec: span.sampleCount / plan.sampleRateHz,
    });
    for (const phase of phases.slice(seen.phases))
      report({
        event: 'phase',
        session,
        name: phase.name,
        trial: phase.trial,
        ...timed(phase),
        complete: phase.complete,
      });
    for (const gap of gaps.slice(seen.gaps))
      report({ event: 'gap', session, ...timed(gap), reason: english(gap.reason) });
    seen = { phases: phases.length, gaps: gaps.length };
  };
}

/** Runs a session through the same API as the window, with a script in place of the therapist. Ctrl+C stops it. */
export async function runUnattended(
  core: Core,
  request: Input<'recording.start'>,
  script: ScriptedAnswers | null,
  waitSec: number,
  report: (event: RecordEvent) => void,
): Promise<void> {
  const finished = Promise.withResolvers<VisitStatus>();
  const reportNews = eventReporter(report);
  let latest: VisitStatus | null = null;
  let hasSignal = false;
  const lostSensors = new Set<string>();
  let answeredCue: string | null = null;
  const ladder = script
    ? ladderOf(
        (await core.call('study.roster')).people.find(({ code }) => sameName(code, request.participant)),
      )
    : [];
  let lastFault: Words | null = null;

  const answer = ({ plan, state }: VisitStatus): void => {
    const cue = scriptedCue(plan, state);
    if (!script || cue === null || cue === answeredCue) return;
    answeredCue = cue;
    // Sent together, after the status that asked for them has been delivered, and before the next block of samples.
    queueMicrotask(() => {
      for (const command of scriptedCommands(plan, state, script, ladder))
        core.call('recording.command', command).catch(finished.reject);
    });
  };

  let giveUp: NodeJS.Timeout | undefined;
  /** Waits for the headset, then repeats the broken phase, as a therapist would. */
  const followOutage = (outage: Outage | null, { sessionId: session, isBroken }: VisitStatus): void => {
    const fail = (): void =>
      finished.reject(
        new UserError(say`The signal stopped: ${outage?.cause ?? ''} What was recorded is kept.`),
      );
    if (outage?.isFinal) fail();
    else if (outage && !giveUp) {
      warn([say`${outage.cause} Waiting up to ${waitSec} s for the signal.`]);
      report({ event: 'signal-lost', session });
      giveUp = setTimeout(fail, 1000 * waitSec);
    } else if (!outage) {
      if (giveUp && core.isRecording()) report({ event: 'signal-back', session });
      clearTimeout(giveUp);
      giveUp = undefined;
      if (isBroken)
        queueMicrotask(() => void core.call('recording.command', { type: 'resume' }).catch(() => undefined));
    }
  };

  const unsubscribe = core.subscribe(({ name, payload }) => {
    if (name === 'samples' && latest?.state.signalStarted && !hasSignal) {
      hasSignal = true;
      report({ event: 'recording', session: latest.sessionId, simulated: latest.dataKind === 'simulated' });
    }
    const solution =
      name === 'samples' && latest && script && scriptedSolution(latest.plan, latest.state, script);
    if (solution && payload.startSample + payload.block[0].length >= solution.sample)
      queueMicrotask(() => void core.call('recording.command', solution.command).catch(() => undefined));
    if (name !== 'recorder' || !payload.visit) return;
    followOutage(payload.outage, payload.visit);
    for (const { device, name: sensor, outage } of payload.sensors) {
      if (Boolean(outage) === lostSensors.has(device)) continue;
      if (!lostSensors.delete(device)) lostSensors.add(device);
      report({ event: outage ? 'sensor-lost' : 'sensor-back', session: payload.visit.sessionId, sensor });
    }
    if (payload.fault && keyOfWords(payload.fault) !== keyOfWords(lastFault)) warn([payload.fault]);
    lastFault = payload.fault;
    latest = payload.visit;
    reportNews(latest);
    if (!hasEnded(latest.state)) answer(latest);
    else if (!core.isRecording()) finished.resolve(latest);
  });

  const done = new AbortController();
  try {
    void untilInterrupted(done.signal).then(() =>
      core.call('recording.command', { type: 'stop' }).catch(finished.reject),
    );
    await core.call('recording.start', request);
    const { sessionId, state, sampleCount, plan } = await finished.promise;
    const durationSec = sampleCount / plan.sampleRateHz;
    for (const { form, title } of INTERVIEW.forms)
      if (answersTo(state.responses, form)['continued-despite-severe'])
        warn([`${title} was severe. The window would have asked before going on.`]);
    if (durationSec < (request.durationSec ?? 0) - 1 / plan.sampleRateHz)
      warn([`The recording ended after ${durationSec} s of the ${request.durationSec} s asked for.`]);
    report({ event: 'finished', session: sessionId, status: state.status, durationSec });
    if (state.status === 'stopped')
      throw new UserError('The protocol was stopped before its end. What was recorded is kept.');
  } finally {
    done.abort();
    clearTimeout(giveUp);
    unsubscribe();
  }
}
