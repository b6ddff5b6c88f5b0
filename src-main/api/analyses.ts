import { idsIn } from '../../src-shared/analysis/inference/question.ts';
import { sameName } from '../../src-shared/study/plan/plan.ts';
import { GROUP } from '../../src-shared/study/variables/declared.ts';
import { keepAnalysis, listAnalyses, removeAnalysis } from '../store/analyses.ts';
import type { Context, Handlers } from './context.ts';

export function analysisHandlers({ db, blinding, changed }: Context): Handlers<'analyses'> {
  return {
    'analyses.list': () =>
      listAnalyses(db).filter(
        ({ question }) => !blinding.areHidden || !idsIn(question).some((id) => sameName(id, GROUP)),
      ),
    'analyses.keep': (kept) => changed({ id: db.transaction(() => keepAnalysis(db, kept)).immediate() }),
    'analyses.remove': ({ id }) => changed(removeAnalysis(db, id)),
  };
}
