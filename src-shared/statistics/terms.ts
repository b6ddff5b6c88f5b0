// What the statistical words of a result mean. The window offers these where the words appear, and the glossary lists them.
import { say, type Words } from '../messages/message.ts';

export interface Term {
  /** As results write it. The first names it in the glossary. */
  names: Words[];
  meaning: Words;
}

const term = (meaning: Words, ...names: Words[]): Term => ({ names, meaning });

export const TERMS: Term[] = [
  term(
    say`The range of true values that fit the data. A wide one means that little is known yet.`,
    say`95% interval`,
  ),
  term(
    say`How often chance alone would give a result this strong. It says nothing of the effect’s size.`,
    'p',
  ),
  term(say`A p that allows for the number of tests, since some of many pass by luck.`, say`Corrected p`),
  term(say`It keeps the chance of any false finding among all the tests at 5%.`, say`Holm’s correction`),
  term(
    say`It keeps the expected share of false ones among the findings at 5%.`,
    say`false-discovery correction`,
  ),
  term(
    say`Neighbouring channels and frequencies that change together, and are tested as one.`,
    say`cluster`,
    say`clusters`,
  ),
  term(say`Reruns on shuffled data, which show what chance alone gives.`, say`Permutations`),
  term(say`The standard deviation: how far values typically lie from their mean.`, say`SD`, say`Mean (SD)`),
  term(say`The middle value. Half of all values lie between the two quartiles.`, say`Median (quartiles)`),
  term(
    say`The typical difference between the two sets of values, which a few extreme ones hardly move.`,
    say`median shift`,
  ),
  term(
    say`A difference in standard deviations. By custom, 0.2 is small, 0.5 medium and 0.8 large.`,
    say`Hedges’s g`,
    say`Cohen’s dz`,
  ),
  term(say`The share of the variation that goes with the groups or conditions, from 0 to 1.`, 'η²', 'ε²'),
  term(say`How closely two measures go together, from −1 through 0, for not at all, to 1.`, 'r', 'ρ'),
  term(
    say`How much more often one set of values is the higher than the lower, from −1 to 1.`,
    say`rank-biserial r`,
  ),
  term(
    say`How strong a pattern is, from 0 for none to 1 for a perfect one.`,
    say`Cramér’s V`,
    say`Kendall’s W`,
  ),
  term(
    say`The odds of an outcome in one group over those in the other. 1 means no difference.`,
    say`odds ratio`,
  ),
  term(
    say`How well a measure repeats in the same people. 1 is perfect, and 0.75 is usually called good.`,
    'ICC',
  ),
  term(
    say`How well the items of a questionnaire agree. 0.7 is usually called enough.`,
    say`Cronbach’s alpha`,
    'α',
  ),
  term(
    say`The share of right estimates in each class, averaged. Always naming one class gains nothing by it.`,
    say`Balanced accuracy`,
  ),
  term(say`The accuracy that always naming the commonest class would reach.`, say`Majority class`),
  term(
    say`Agreement with the true classes beyond chance. 0 is chance, and 1 is perfect.`,
    say`Cohen’s κ`,
    'κ',
  ),
  term(say`The share of a class that the model finds.`, say`Sensitivity`),
  term(say`The share of the other classes that the model does not take for this one.`, say`Specificity`),
  term(say`How often the model is right when it names this class.`, say`Precision`),
  term(say`Sensitivity and precision in one figure, from 0 to 1.`, say`F1 score`),
  term(say`How often a case of the class scores above one of another. 0.5 is chance.`, 'AUC'),
  term(say`The mean size of the errors. RMSE gives more weight to large ones than MAE.`, 'MAE', 'RMSE'),
  term(
    say`The share of the variation that the estimates explain. Below 0, the mean is a better guess.`,
    'R²',
  ),
  term(say`Rounds of a test. Each holds some data back from training, and is scored on those.`, say`folds`),
  term(say`Short pieces of a recording, each of which gives one set of features.`, say`epochs`),
  term(say`A map on which epochs with like features lie close together. Its axes have no unit.`, 't-SNE'),
  term(
    say`How much the time between heartbeats varies: RMSSD from beat to beat, and SDNN overall.`,
    'RMSSD',
    'SDNN',
  ),
];

export type Piece = string | { text: string; term: Term };

/** Gives a function that cuts a text at the first mention of each term. `word` gives a name in the text's language. */
export function termFinder(word: (name: Words) => string): (text: string) => Piece[] {
  const byName = new Map(TERMS.flatMap((one) => one.names.map((name) => [word(name).toLowerCase(), one])));
  const names = [...byName.keys()]
    .sort((a, b) => b.length - a.length)
    .map((name) => name.replace(/[()]/g, '\\$&'));
  // What stands in quotation marks is the user's own.
  const pattern = new RegExp(
    `(“[^”]*”|«[^»]*»|(?<![\\p{L}\\p{N}-])(?:${names.join('|')})(?![\\p{L}\\p{N}-]))`,
    'iu',
  );
  return (text) => {
    const seen = new Set<Term>();
    return text.split(pattern).map((piece) => {
      // A capital letter alone is more likely a code.
      const found = byName.get(piece.length > 1 ? piece.toLowerCase() : piece);
      if (!found || seen.has(found)) return piece;
      seen.add(found);
      return { text: piece, term: found };
    });
  };
}
