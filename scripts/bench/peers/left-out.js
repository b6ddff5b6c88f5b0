import { fitEstimator, learnerSchema, scorerOf } from '../../../src-shared/learning/estimator.ts';
import { seededRandom } from '../../../src-shared/random.ts';

/** The upper class's score in each row of the first `foldCount` people, each scaled and fitted without that person. */
export function leftOutScores({ rows, labels, people }, columns, classifier, foldCount) {
  const learner = learnerSchema.parse({ classifier });
  return Array.from({ length: foldCount }).flatMap((_, person) => {
    const others = (values) => values.filter((_, row) => people[row] !== person);
    const training = { rows: others(rows), labels: others(labels), groups: others(people), classCount: 2 };
    const score = scorerOf(fitEstimator(training, columns, learner, seededRandom(person)).estimator);
    return rows.filter((_, row) => people[row] === person).map((row) => score(row)[1]);
  });
}
