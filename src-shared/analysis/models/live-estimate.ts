import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { endOf, sliceBlock } from '../../signal/signal.ts';
import type { JobContext } from '../context.ts';
import { scoreEpochs } from '../evaluation/fit.ts';
import { MARGIN_SEC } from '../extraction/chunks.ts';
import type { LoadedEpoch } from '../extraction/feature-engine.ts';
import { baselineSpans, loadAll } from '../extraction/reference.ts';
import { checkMontage, pipelineOf } from './model-use.ts';
import type { Model } from './model.ts';

const WINDOW_ID = -1;

/** How much of the newest signal one estimate needs. */
export function liveWindowSamples({ evaluation: { recipe }, sampleRateHz }: Model): number {
  return Math.round(recipe.epochSec * sampleRateHz) + Math.round(MARGIN_SEC * sampleRateHz);
}

/** Estimates the newest epoch again and again, by the code that trained the model, until its worker is ended. */
export async function estimateLive(model: Model, context: JobContext): Promise<never> {
  const { recipe, relativeTo } = model.evaluation;
  if (relativeTo === 'mean')
    throw new UserError(say`This model needs the person’s mean over the whole visit, so it cannot run live.`);
  let window = await context.nextLive!(null);
  checkMontage(model, window.session);
  const { engine, source } = pipelineOf(model, {
    ...context,
    readSamples: (id, span) =>
      id === WINDOW_ID
        ? Promise.resolve(sliceBlock(window.block, span.startSample, endOf(span)))
        : context.readSamples(id, span),
    // No live window comes twice.
    readCache: (keys) => Promise.resolve(keys.map(() => null)),
    writeCache: () => Promise.resolve(),
  });
  const epochSamples = Math.round(recipe.epochSec * model.sampleRateHz);
  let reference: LoadedEpoch[] = [];
  for (;;) {
    const { session, block } = window;
    if (relativeTo === 'baseline' && reference.length === 0)
      reference = await loadAll(engine, session, baselineSpans(session));
    const sampleCount = block[0].length;
    const newest = { ...session, id: WINDOW_ID, sampleCount, gaps: [], phases: [], annotations: [] };
    const { epochs } = await engine.load(newest, {
      startSample: sampleCount - epochSamples,
      sampleCount: epochSamples,
    });
    const [scores] = await scoreEpochs(
      source,
      model.stages,
      epochs.map((epoch) => ({ epoch, reference })),
    );
    window = await context.nextLive!(
      relativeTo === 'baseline' && reference.length === 0 ? 'no-baseline' : (scores ?? 'bad-signal'),
    );
  }
}
