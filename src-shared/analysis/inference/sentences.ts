// An answer in words: the effect and its interval first, then p and n.
import { allOf, clause, countOf, joined, listed, say, type Words } from '../../messages/message.ts';
import { SIGNIFICANCE } from '../../statistics/distributions.ts';
import type { Effect, EffectName, TestResult } from '../../statistics/result.ts';
import { percent } from '../../text.ts';
import { survives, type Answer, type Finding } from './answer.ts';
import type { LeftOut } from './design.ts';
import { bandWords, featureTitle } from './feature-title.ts';
import type { Frame } from './frame.ts';
import { frequencyHzOf, type Correction } from './question.ts';
import { TESTS } from './tests.ts';

/** With three significant digits, and whole numbers whole. */
export function figure(value: number): string {
  const size = Math.abs(value);
  const text =
    size >= 100
      ? value.toFixed(0)
      : size !== 0 && size < 1e-4
        ? value.toExponential(1)
        : String(Number(value.toPrecision(3)));
  return text.replaceAll('-', '−');
}

export const pFigure = (pValue: number): string => (pValue < 0.001 ? '< 0.001' : pValue.toFixed(3));
const pText = (pValue: number): string => (pValue < 0.001 ? 'p < 0.001' : `p = ${pFigure(pValue)}`);

export const EFFECT_TITLES: Record<EffectName, Words> = {
  'mean difference': say`difference`,
  'Hodges-Lehmann shift': say`median shift`,
  'eta squared': 'η²',
  'partial eta squared': say`partial η²`,
  'epsilon squared': 'ε²',
  'Kendall W': say`Kendall’s W`,
  'odds ratio': say`odds ratio`,
  'Cramer V': say`Cramér’s V`,
  r: 'r',
  rho: 'ρ',
  'Cronbach alpha': 'α',
  ICC: 'ICC',
  'Hedges g': say`Hedges’s g`,
  'Cohen dz': say`Cohen’s dz`,
  'rank-biserial r': say`rank-biserial r`,
};

export const CORRECTION_TITLES: Record<Correction, Words> = {
  holm: say`Holm’s correction`,
  fdr: say`false-discovery correction`,
  cluster: say`the cluster permutation test`,
  none: say`no correction`,
};

export const intervalText = ({ interval }: Effect): Words =>
  interval ? say`${figure(interval[0])} to ${figure(interval[1])}` : '–';

function effectText(effect: Effect): Words {
  const value = joined([EFFECT_TITLES[effect.name], figure(effect.value)], ' = ');
  return effect.interval ? say`${value}, 95% interval ${intervalText(effect)}` : value;
}

/** Such as `t(17) = 4.21`. */
export function statisticText({ symbol, statistic, df }: TestResult): string {
  const dfs =
    df === null
      ? ''
      : `(${[df]
          .flat()
          .map((one) => Number(one.toFixed(1)))
          .join(', ')})`;
  return statistic === null ? '' : `${symbol}${dfs} = ${Number(statistic.toFixed(2))}`.replace('-', '−');
}

function claimOf(
  { between, within, against }: Frame,
  { effect: { name, value }, compares, measure, test }: Finding,
): Words {
  const { title, unit } = measure;
  const size = joined([figure(Math.abs(value)), unit]);
  if (test === 'cronbach') return say`The items of “${title}” agree with each other to this degree`;
  if (test === 'icc') return say`“${title}” agrees from one “${within!.title}” to the next to this degree`;
  if (against) {
    const trend =
      value < 0
        ? say`the higher “${against.title}”, the lower “${title}”`
        : say`the higher “${against.title}”, the higher “${title}”`;
    return within ? say`Within people, ${trend}` : say`Across people, ${trend}`;
  }
  const factor = (compares?.kind === 'levels' ? within : (between ?? within))!;
  const [earlier, later] = factor.levels.map((level) => level.title);
  if (name === 'odds ratio')
    return say`The odds of “${measure.levels![1]}” are ${figure(value)} times as high in “${later}” as in “${earlier}”`;
  if (name !== 'mean difference' && name !== 'Hodges-Lehmann shift') {
    const source = compares?.kind === 'change' ? say`${between!.title} × ${within!.title}` : factor.title;
    return name === 'Cramer V' || name === 'Kendall W'
      ? say`“${title}” goes with “${source}” to this degree, from 0 to 1`
      : say`“${source}” accounts for ${percent(value, 0)} of the variation in “${title}”${name === 'partial eta squared' ? clause` that nothing else explains` : clause``}`;
  }
  if (compares?.kind !== 'change')
    return value < 0
      ? say`${title} is ${size} lower in “${later}” than in “${earlier}”`
      : say`${title} is ${size} higher in “${later}” than in “${earlier}”`;
  const [from, to] = compares.levels!.map((level) => within!.levels[level].title);
  return value < 0
    ? say`${title}: from “${from}” to “${to}”, “${later}” moves ${size} down compared with “${earlier}”`
    : say`${title}: from “${from}” to “${to}”, “${later}” moves ${size} up compared with “${earlier}”`;
}

export function effectSentence({ frame, findings }: Answer, finding: Finding): Words {
  const isUnclear = finding.pAdjusted !== null && !survives(finding) && finding.test !== 'icc';
  const doubt =
    findings.length > 1
      ? say`Among so many tests, chance alone could give this.`
      : say`Chance alone could give this.`;
  return joined([say`${claimOf(frame, finding)} (${effectText(finding.effect)}).`, isUnclear && doubt]);
}

export function testSentence({ findings, question, frame }: Answer, finding: Finding): Words {
  const { pValue, pAdjusted, standardised, test, n, compares } = finding;
  const name =
    compares?.kind === 'change'
      ? say`${TESTS[test].title}, ${frame.between!.title} × ${frame.within!.title}`
      : TESTS[test].title;
  const covariates = [
    ...frame.covariates.map(({ title }) => title),
    ...(finding.sample.hasBaseline ? [say`the baseline`] : []),
  ];
  const isAdjusted =
    findings.length > 1 &&
    pAdjusted !== null &&
    (question.correction === 'holm' || question.correction === 'fdr');
  const parts = [
    statisticText(finding),
    pValue !== null && pText(pValue),
    isAdjusted && say`corrected ${pText(pAdjusted)}`,
    standardised && effectText(standardised),
    say`n = ${n} people`,
  ];
  return say`${name}${covariates.length > 0 ? clause`, adjusted for ${allOf(covariates)}` : clause``}: ${joined(parts, ', ')}.`;
}

export function bandsText(bands: readonly string[]): Words {
  const [low, high] = [bands.at(0), bands.at(-1)].map((band) => frequencyHzOf(band));
  return low === null ? joined(bands.map(bandWords), ', ') : `${low === high ? low : `${low}–${high}`} Hz`;
}

/** Of an answer with several outcomes. */
export function overviewSentence({ findings, question, clusters }: Answer): Words {
  const count = findings.filter(survives).length;
  if (!clusters)
    return say`Tests with p below 0.05 after ${CORRECTION_TITLES[question.correction]}: ${count} of ${findings.length}.`;
  const kept = clusters.clusters.filter(({ pValue }) => pValue < SIGNIFICANCE);
  if (kept.length === 0)
    return say`No cluster has p below 0.05, in ${clusters.permutationCount} permutations of ${clusters.n} people.`;
  const each = kept.map(({ mass, channels, bands, pValue }) =>
    joined(
      [
        mass > 0 ? say`positive` : say`negative`,
        countOf(channels.length, 'channel'),
        bandsText(bands),
        pText(pValue),
      ],
      ', ',
    ),
  );
  return say`Clusters with p below 0.05, in ${clusters.permutationCount} permutations of ${clusters.n} people: ${joined(each, '; ')}. A cluster shows that there is an effect, and not exactly where.`;
}

export function leftOutOf({ frame }: Answer, finding?: Finding): LeftOut[] {
  return [...frame.leftOut, ...(finding?.sample.leftOut ?? [])];
}

export function leftOutSentence(leftOut: readonly LeftOut[], hasCodes: boolean): Words {
  if (leftOut.length === 0) return say`Nobody was left out.`;
  const each = leftOut.map(
    ({ reason, codes }) =>
      say`${hasCodes ? listed(codes, 12) : countOf(codes.length, 'person', 'people')} (${reason})`,
  );
  return say`Left out: ${joined(each, '; ')}.`;
}

export function outcomeTitle({ frame: { outcomes }, test }: Answer): Words {
  return outcomes.length === 1 || test === 'cronbach'
    ? outcomes[0].title
    : featureTitle(outcomes.map(({ id }) => id));
}

export function answerTitle(answer: Answer): Words {
  const { frame, test, question } = answer;
  const { between, within, against } = frame;
  const only = question.only
    .filter(([id]) => id !== question.between && id !== question.within)
    .map(([, names]) => names.join(', '));
  const subject =
    test === 'describe'
      ? TESTS.describe.title
      : question.since === undefined
        ? outcomeTitle(answer)
        : say`${within!.levels[1].title} since ${within!.levels[0].title}`;
  const factors = [between, question.since === undefined ? within : null].flatMap(
    (factor) => factor?.title ?? [],
  );
  const title = against
    ? say`${subject} against ${against.title}`
    : factors.length > 0
      ? say`${subject} by ${allOf(factors)}`
      : subject;
  return joined([title, ...only, (test === 'icc' || test === 'cronbach') && TESTS[test].title], ' · ');
}

/** What leads an answer, and is kept of it. */
export function leadOf(answer: Answer): Words {
  const [first] = answer.findings;
  if (!first) return say`${countOf(answer.frame.cells.length, 'person', 'people')}.`;
  return answer.findings.length > 1
    ? overviewSentence(answer)
    : joined([effectSentence(answer, first), testSentence(answer, first)]);
}
