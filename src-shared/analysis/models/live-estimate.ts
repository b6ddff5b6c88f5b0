import { Carried } from '../../cleaning/carried.ts';
import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { endOf, sliceBlock } from '../../signal/signal.ts';
import type { Knot } from '../../signal/stream.ts';
import type { JobContext } from '../context.ts';
import { finishedScores, rawScores } from '../evaluation/fit.ts';
import { MARGIN_SEC } from '../extraction/chunks.ts';
import type { LoadedEpoch } from '../extraction/feature-engine.ts';
import { baselineSpans, calibrationSpan, loadAll, loadCalibration } from '../extraction/reference.ts';
import type { PersonEpoch } from '../extraction/row-source.ts';
import { checkMontage, pipelineOf } from './model-use.ts';
import type { Model } from './model.ts';

const WINDOW_ID = -1;

/** How much of the newest signal one estimate needs. */
export function liveWindowSamples(
  { evaluation: { recipe }, sampleRateHz: ownHz }: Model,
  sampleRateHz = ownHz,
): number {
  return Math.round(recipe.epochSec * sampleRateHz) + Math.round(MARGIN_SEC * sampleRateHz);
}

/** Estimates the newest epoch again and again, by the code that trained the model, until its worker is ended. */
export async function estimateLive(model: Model, context: JobContext): Promise<never> {
  const { recipe, relativeTo } = model.evaluation;
  if (relativeTo === 'mean')
    throw new UserError(say`This model needs the person’s mean over the whole visit, so it cannot run live.`);
  let window = await context.nextLive!(null);
  checkMontage(model, { streams: [], ...window.session });
  const carried = new Carried();
  const { engine, source } = pipelineOf(
    model,
    {
      ...context,
      readSamples: (id, span) =>
        id === WINDOW_ID
          ? Promise.resolve(sliceBlock(window.block, span.startSample, endOf(span)))
          : context.readSamples(id, span),
      readStreams: async (id, { fromSec, toSec }) => {
        if (id !== WINDOW_ID) return context.readStreams(id, { fromSec, toSec });
        const shiftSec = ((window.endSample ?? 0) - window.block[0].length) / window.session.sampleRateHz;
        const signals = await context.readStreams(window.session.id, {
          fromSec: fromSec + shiftSec,
          toSec: toSec + shiftSec,
        });
        return signals.map(({ header, runs }) => ({
          header,
          runs: runs.map((run) => ({
            ...run,
            knots: run.knots.map(([sample, sec]): Knot => [sample, sec - shiftSec]),
          })),
        }));
      },
      // Live signal is never seen again, so caching its features would gain nothing.
      readCache: (keys) => Promise.resolve(keys.map(() => null)),
      writeCache: () => Promise.resolve(),
    },
    carried,
  );
  const stored = pipelineOf(model, context).engine;
  const epochSamples = Math.round(recipe.epochSec * window.session.sampleRateHz);
  let reference: LoadedEpoch[] = [];
  const recent: { scores: number[] | null; place: PersonEpoch['place'] }[] = [];
  for (;;) {
    const { session, block } = window;
    if (relativeTo === 'baseline' && reference.length === 0)
      reference = await loadAll(stored, session, baselineSpans(session));
    const rest = recipe.calibration && reference.length === 0 && calibrationSpan(session, recipe.calibration);
    if (rest) reference = await loadCalibration(stored, session, rest, recipe.epochSec);
    const sampleCount = block[0].length;
    const newest = { ...session, id: WINDOW_ID, sampleCount, gaps: [], phases: [], annotations: [] };
    const { epochs } = await engine.load(newest, {
      startSample: sampleCount - epochSamples,
      sampleCount: epochSamples,
    });
    const [raw = null] = await rawScores(
      source,
      model.stages,
      epochs.map((epoch) => ({ epoch, reference })),
    );
    const endSec = (window.endSample ?? 0) / session.sampleRateHz;
    recent.push({ scores: raw, place: { run: session.phases.length, endSec } });
    while (recent.length > 1 && Math.abs(endSec - recent[0].place!.endSec) >= (recipe.smoothSec ?? 0))
      recent.shift();
    const scores = finishedScores(
      model.stages,
      recent.map((one) => one.scores),
      recent.map(({ place }) => place),
    ).at(-1);
    const next = context.nextLive!(
      relativeTo !== 'nothing' && reference.length === 0 ? 'no-baseline' : (scores ?? 'bad-signal'),
    );
    carried.catchUp();
    window = await next;
  }
}
