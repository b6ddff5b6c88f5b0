import {
  checkNobodyLeft,
  findSameModel,
  listModels,
  listResults,
  readModel,
  removeModel,
  removeResult,
  saveCheck,
  saveModel,
  saveResult,
} from '../store/results.ts';
import type { Context, Handlers } from './context.ts';

export function modelHandlers({ db, blinding, changed }: Context): Handlers<'results' | 'models'> {
  return {
    'results.list': () => listResults(db).filter(({ evaluation }) => blinding.allows(evaluation)),
    'results.save': (evaluation) => changed(saveResult(db, evaluation)),
    'results.remove': ({ id }) => changed(removeResult(db, id)),
    'models.list': () => listModels(db).filter(({ evaluation }) => blinding.allows(evaluation)),
    'models.get': ({ id }) => {
      const model = readModel(db, id);
      if (!blinding.allows(model.evaluation)) blinding.checkAreShown();
      return model;
    },
    'models.save': ({ name, model, isTrainedHere }) => {
      if (isTrainedHere) checkNobodyLeft(db, model.evaluation);
      const same = isTrainedHere ? undefined : findSameModel(db, name, model);
      if (same) return { ...same, wasHere: true };
      return changed(
        saveModel(
          db,
          name,
          isTrainedHere
            ? model
            : { ...model, evaluation: { ...model.evaluation, imported: { check: null } } },
        ),
      );
    },
    'models.check': ({ id, evaluation }) => changed(saveCheck(db, id, evaluation)),
    'models.remove': ({ id }) => changed(removeModel(db, id)),
  };
}
