// The methods of a paper, from what was run. A draft is in English, as most journals are.
import manifest from '../../package.json' with { type: 'json' };
import type { Answer } from '../analysis/inference/answer.ts';
import { frequencyHzOf, type TestId } from '../analysis/inference/question.ts';
import { bandsText } from '../analysis/inference/sentences.ts';
import { CLEANING_LIST, type CleaningStep } from '../cleaning/registry.ts';
import { bandsFor, type BandChoice } from '../features/bands.ts';
import { FEATURE_LIST, type FeatureSettings } from '../features/registry.ts';
import { countOf } from '../messages/message.ts';
import { english } from '../messages/wording.ts';
import { formsOf, trialFormsOf } from '../study/session/forms.ts';
import { hasEeg, type Session } from '../study/session/session.ts';
import { enteredFor, FIELDS, fieldTitle } from '../study/variables/roster.ts';
import { Study } from '../study/variables/study.ts';
import { percent } from '../text.ts';

const REFERENCES = {
  'Bakdash and Marusich, 2017':
    'Bakdash JZ, Marusich LR (2017). Repeated measures correlation. Frontiers in Psychology 8, 456.',
  'Benjamini and Hochberg, 1995':
    'Benjamini Y, Hochberg Y (1995). Controlling the false discovery rate. Journal of the Royal Statistical Society B 57, 289–300.',
  'Cronbach, 1951':
    'Cronbach LJ (1951). Coefficient alpha and the internal structure of tests. Psychometrika 16, 297–334.',
  'Greenhouse and Geisser, 1959':
    'Greenhouse SW, Geisser S (1959). On methods in the analysis of profile data. Psychometrika 24, 95–112.',
  'Hodges and Lehmann, 1963':
    'Hodges JL, Lehmann EL (1963). Estimates of location based on rank tests. Annals of Mathematical Statistics 34, 598–611.',
  'Holm, 1979':
    'Holm S (1979). A simple sequentially rejective multiple test procedure. Scandinavian Journal of Statistics 6, 65–70.',
  'Maris and Oostenveld, 2007':
    'Maris E, Oostenveld R (2007). Nonparametric statistical testing of EEG- and MEG-data. Journal of Neuroscience Methods 164, 177–190.',
  'McGraw and Wong, 1996':
    'McGraw KO, Wong SP (1996). Forming inferences about some intraclass correlation coefficients. Psychological Methods 1, 30–46.',
  'Satterthwaite, 1946':
    'Satterthwaite FE (1946). An approximate distribution of estimates of variance components. Biometrics Bulletin 2, 110–114.',
  'Steiger, 2004':
    'Steiger JH (2004). Beyond the F test: effect size confidence intervals and tests of close fit in the analysis of variance and contrast analysis. Psychological Methods 9, 164–182.',
  'Welch, 1947':
    'Welch BL (1947). The generalization of “Student’s” problem when several different population variances are involved. Biometrika 34, 28–35.',
  'Welch, 1967':
    'Welch PD (1967). The use of fast Fourier transform for the estimation of power spectra. IEEE Transactions on Audio and Electroacoustics 15, 70–73.',
};

const TEST_METHODS: Record<TestId, string> = {
  welch: 'Two groups were compared by Welch’s t-test (Welch, 1947).',
  'mann-whitney':
    'Two groups were compared by the Mann–Whitney test, with the shift estimated after Hodges and Lehmann (Hodges and Lehmann, 1963).',
  anova:
    'Groups were compared by one-way ANOVA, with Tukey’s method for pairs and an interval of η² from the noncentral F (Steiger, 2004).',
  'kruskal-wallis':
    'Groups were compared by the Kruskal–Wallis test, and pairs by Mann–Whitney tests with Holm’s correction (Holm, 1979).',
  ancova: 'Groups were compared with adjustment for covariates by ANCOVA, with one slope for all groups.',
  'paired-t': 'Two measures of the same people were compared by the paired t-test.',
  wilcoxon:
    'Two measures of the same people were compared by the Wilcoxon signed-rank test, without ranking those who did not change (Hodges and Lehmann, 1963).',
  'rm-anova':
    'Repeated measures were compared by ANOVA with a correction for sphericity (Greenhouse and Geisser, 1959), and pairs by paired t-tests with Holm’s correction (Holm, 1979).',
  friedman:
    'Repeated measures were compared by the Friedman test, and pairs by Wilcoxon tests with Holm’s correction (Holm, 1979).',
  mixed:
    'Repeated measures were analysed in a linear mixed model with a random intercept for each person, fitted by REML to all available values, which assumes that the others are missing at random. Its terms had type III tests with approximate degrees of freedom (Satterthwaite, 1946), and its contrasts Holm’s correction (Holm, 1979).',
  'chi-squared': 'Categories were compared by Pearson’s chi-squared test, without continuity correction.',
  fisher: 'Categories were compared by Fisher’s exact test.',
  pearson: 'Associations across people were measured by Pearson’s correlation, with Fisher’s interval.',
  spearman: 'Associations across people were measured by Spearman’s correlation, with Fisher’s interval.',
  rmcorr:
    'Associations within people were measured by repeated-measures correlation (Bakdash and Marusich, 2017).',
  icc: 'Test–retest reliability was the intraclass correlation for absolute agreement of single measures, ICC(A,1) (McGraw and Wong, 1996).',
  cronbach:
    'Internal consistency was coefficient alpha (Cronbach, 1951), from each person’s first complete form.',
  describe: 'Participants were described by mean and SD, median and quartiles, or counts.',
};

const list = (items: readonly string[]): string => new Intl.ListFormat('en-GB').format(items);
const unique = <T>(items: readonly T[]): T[] => [...new Set(items)];

function tallied(names: readonly string[]): string {
  return list(
    [...Map.groupBy(names, (name) => name)].map(
      ([name, { length }]) => `${name} (${english(countOf(length, 'session'))})`,
    ),
  );
}

/** Such as `band-pass (lowHz 1, highHz 40)`, with every setting that it ran with. */
function withSettings({ id, ...settings }: CleaningStep | FeatureSettings): string {
  const shown = Object.entries(settings).flatMap(([name, value]: [string, unknown]) => {
    if (name === 'bands' || value === null || value === undefined || value === false) return [];
    return value === true ? name : `${name} ${JSON.stringify(value).replace(/["[\]]/g, '')}`;
  });
  return shown.length > 0 ? `${id} (${shown.join(', ')})` : id;
}

function featureText(settings: FeatureSettings, sampleRateHz: number): string {
  const { bands, only, power } = settings as { bands?: BandChoice; only?: string[]; power?: string };
  const own =
    bands &&
    power !== 'wavelet' &&
    (settings.id === 'band-power' || settings.id === 'asymmetry' || settings.id === 'fft-power')
      ? bandsFor(settings.id, bands, { sampleRateHz }).filter(({ name }) => only?.includes(name) ?? true)
      : [];
  const bandText = own.every(({ name }) => frequencyHzOf(name) !== null)
    ? english(bandsText(own.map(({ name }) => name)))
    : list(own.map(({ name, lowHz, highHz }) => `${name} ${lowHz}–${highHz} Hz`));
  const isWelch = own.length > 0 && settings.id !== 'fft-power';
  return [
    `The feature was ${withSettings(settings)}.`,
    english(FEATURE_LIST.find(({ id }) => id === settings.id)!.summary),
    isWelch && 'Spectra came from Hamming windows that overlapped by half (Welch, 1967).',
    own.length > 0 && `The frequencies were ${bandText}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function signalText({ question, features }: Answer): string {
  const { rawCleaning, cleaning, epochSec, features: wanted } = question.extraction!;
  const { rows, cutCount, montage, warnings } = features!;
  const steps = [...rawCleaning, ...cleaning].map(
    (step) => `${withSettings(step)}: ${english(CLEANING_LIST.find(({ id }) => id === step.id)!.summary)}`,
  );
  return [
    `${montage.channels.length} channels (${montage.channels.join(', ')}) were analysed, sampled at ${montage.sampleRateHz} Hz.`,
    steps.length > 0
      ? `Cleaning had these steps. ${steps.join(' ')}`
      : 'No cleaning was applied in Stillwave.',
    `Outside gaps and spans marked bad, the signal was cut into ${cutCount} epochs of ${epochSec} s, of which ${cutCount - rows.length} (${percent(1 - rows.length / cutCount)}) were rejected.`,
    ...wanted.map((one) => featureText(one, montage.sampleRateHz)),
    ...warnings.map(english),
  ].join(' ');
}

function designTexts(study: Study, sessions: readonly Session[]): string[] {
  const { plan } = study.roster;
  const recorded = sessions.filter(hasEeg);
  const forms = unique(
    sessions.flatMap((session) =>
      [...formsOf(session), ...trialFormsOf(session)].map(({ scale }) => scale.title),
    ),
  );
  const strata = plan?.allocation?.strata.map((id) => english(fieldTitle(study.roster.variables, id))) ?? [];
  const cleanedCount = recorded.filter(({ preprocessed }) => preprocessed).length;
  const paperCount = sessions.filter(({ review }) => review.paperForms).length;
  return [
    plan &&
      `The visits were ${list(plan.visits.map(({ name, fromDay, toDay }) => `${name} (day ${fromDay}${toDay > fromDay ? ` to ${toDay}` : ''})`))}, counted from ${plan.daysFrom === 'enrolment' ? 'enrolment' : 'the first visit'}.`,
    plan?.allocation &&
      study.roster.people.some((person) => enteredFor(person, FIELDS.draw)) &&
      `People were allocated ${plan.groups.map(({ ratio }) => ratio).join(':')} to ${list(plan.groups.map(({ name }) => name))} in permuted blocks of ${plan.allocation.blockSizes.join(' or ')}${strata.length > 0 ? `, stratified by ${list(strata)}` : ''}, from a sequence that the software concealed.`,
    sessions.length > 0 &&
      `The data are ${english(countOf(sessions.length, 'session'))} of ${english(countOf(unique(sessions.map(({ participant }) => participant)).length, 'person', 'people'))}. The protocols were ${tallied(sessions.map(({ protocol }) => protocol.title))}.`,
    forms.length > 0 && `The questionnaires were ${list(forms)}.`,
    paperCount > 0 && `Answers of ${english(countOf(paperCount, 'session'))} were entered from paper.`,
    recorded.length > 0 &&
      `EEG came from ${tallied(recorded.map(({ source, channels, sampleRateHz }) => `${source}, ${channels.length} channels at ${sampleRateHz} Hz`))}.`,
    cleanedCount > 0 &&
      `The signal of ${english(countOf(cleanedCount, 'session'))} had been cleaned before it was imported.`,
  ].filter((text) => typeof text === 'string');
}

function correctionText({ question: { correction, seed }, findings, clusters }: Answer): string[] {
  if (clusters)
    return [
      `Channels and bands were tested together by cluster permutation (Maris and Oostenveld, 2007), with ${clusters.permutationCount} permutations (seed ${seed}). Neighbouring points beyond t = ±${clusters.threshold.toFixed(2)} formed a cluster, whose mass was the sum of their t. Channels were neighbours by Delaunay triangulation, and groups had a pooled variance.`,
    ];
  if (findings.length < 2) return [];
  return [
    {
      holm: 'Tests over several channels or bands had Holm’s correction (Holm, 1979).',
      fdr: 'Tests over several channels or bands had the false discovery rate controlled (Benjamini and Hochberg, 1995).',
    }[correction as string] ?? 'Some tests over several channels or bands were not corrected.',
  ];
}

/** `keptCount` is of all analyses that the workspace keeps. */
export function methodsOf(
  study: Study,
  answers: readonly Answer[],
  keptCount: number,
): { sections: [heading: string, paragraphs: string[]][]; references: string[] } {
  const sessions = unique(answers.flatMap(({ frame }) => frame.table.sessions));
  const bySignal = [
    ...Map.groupBy(
      [...answers.entries()].filter(([, { features }]) => features),
      ([, answer]) => signalText(answer),
    ),
  ];
  const statistics = [
    'The person was the unit of analysis: epochs, trials and sessions were averaged for each person and condition before any test.',
    ...unique(answers.map(({ test }) => TEST_METHODS[test])),
    ...unique(answers.flatMap(correctionText)),
    'Tests were two-sided at the 5% level, and intervals have 95% confidence. No correction was made across separate analyses.',
    `Analyses were run in Stillwave ${manifest.version}.`,
    keptCount > answers.length
      ? `${answers.length} of the ${keptCount} analyses that were kept are reported here.`
      : '',
  ];
  const sections: [string, string[]][] = [
    ['Participants and recording', [designTexts(study, sessions).join(' ')]],
    [
      'Signal processing',
      bySignal.map(([text, own]) =>
        bySignal.length > 1 ? `For analysis ${list(own.map(([at]) => String(at + 1)))}: ${text}` : text,
      ),
    ],
    ['Statistics', [statistics.join(' ').trim()]],
  ];
  const whole = sections.flat(2).join(' ');
  return {
    sections: sections.filter(([, paragraphs]) => paragraphs.some(Boolean)),
    references: Object.entries(REFERENCES).flatMap(([key, text]) => (whole.includes(`(${key})`) ? text : [])),
  };
}
