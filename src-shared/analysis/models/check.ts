// Tests a finished model on a workspace, without fitting anything.
import { UserError } from '../../errors.ts';
import { listed, say } from '../../messages/message.ts';
import { Study } from '../../study/variables/study.ts';
import { fitsMontage, selectDataSet, type DataSet } from '../evaluation/data-set.ts';
import { isAmong } from '../evaluation/provenance.ts';
import type { Recipe } from '../evaluation/recipe.ts';
import type { Model } from './model.ts';

/** The labelled sessions of people whom it was not trained on. */
export function dataSetToCheck({ evaluation, ...needs }: Model, study: Study): DataSet {
  const fresh = study.sessions.filter(
    ({ participant, identity }) =>
      !isAmong(evaluation, {
        code: participant,
        marks: identity ? [identity.visit, ...identity.person] : [],
      }),
  );
  const fitting = fresh.filter((session) => fitsMontage(session, needs));
  if (fitting.length === 0)
    throw new UserError(
      fresh.length === 0
        ? say`A model is checked on people it was not trained on, and this workspace has none.`
        : say`No session here has the model’s channels at ${needs.sampleRateHz} Hz.`,
    );
  const dataSet = selectDataSet(fitting, { ...evaluation.selection, dataKind: undefined }, study);
  if (
    JSON.stringify(dataSet.selection.classes).toLowerCase() !==
    JSON.stringify(evaluation.classes).toLowerCase()
  )
    throw new UserError(
      say`The sessions here do not have the model’s classes: ${listed(evaluation.classes)}.`,
    );
  return {
    ...dataSet,
    montage:
      needs.channels.length > 0
        ? { channels: needs.channels, sampleRateHz: needs.sampleRateHz }
        : dataSet.montage,
  };
}

/** As the model settled it, whatever these sessions would give. */
export function recipeToCheck({ evaluation: { recipe, relativeTo } }: Model): Recipe {
  return { ...recipe, wholePhase: false, relativeTo: relativeTo === 'calibration' ? 'nothing' : relativeTo };
}
