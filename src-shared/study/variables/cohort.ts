// What the ratings of a whole study say. Each visit counts once, and excluded sessions not at all.
import { meanOf, varianceOf } from '../../signal/statistics.ts';
import { type ClassCount, countClasses, countLevels, countStai } from './label-counts.ts';
import {
  countedVisits,
  type HamaBands,
  isExcluded,
  type Scheme,
  SCHEMES,
  trialLevel,
  unitOf,
} from './labels.ts';
import type { Level } from '../session/levels.ts';
import { distinctVisits, type Session } from '../session/session.ts';
import { type Rating, type Trial, trialsOf } from '../session/trials.ts';

/** Low or high valence, then low or high arousal. */
export const QUADRANTS = ['LVLA', 'HVLA', 'LVHA', 'HVHA'] as const;
export type Quadrant = (typeof QUADRANTS)[number];

/** The middle of the scale counts as low, as in Baghdadi et al. */
const HIGHEST_LOW = 5;

export interface Spread {
  mean: number;
  /** Of the sample (n − 1). Null for a single rating. */
  sd: number | null;
  /** The coefficient of variation: SD over mean. */
  cv: number | null;
}

interface SituationRatings {
  title: string;
  count: number;
  quadrants: Record<Quadrant, number>;
  valence: Spread;
  arousal: Spread;
}

interface Disagreement extends Rating {
  sessionId: number;
  participant: string;
  trial: number;
  title: string;
  sam: Level;
  graded: Level;
}

export interface Cohort {
  sessionCount: number;
  participantCount: number;
  excludedCount: number;
  /** The schemes that give any label. */
  balance: { scheme: Scheme; unit: string; counts: ClassCount[] }[];
  /** The lowest total of the upper class of `stai`; null if the cohort cannot be cut. */
  staiCutoffs: number[] | null;
  situations: SituationRatings[];
  /** Over the situations. */
  meanCv: Record<keyof Rating, number | null>;
  hama: Record<'before' | 'after', Record<Level, number>>;
  /** The trials that `sam` and `sam-graded` label differently. */
  disagreements: Disagreement[];
}

type Rated = Trial & { rating: Rating; session: Session };

export function quadrantOf({ valence, arousal }: Rating): Quadrant {
  return `${valence > HIGHEST_LOW ? 'H' : 'L'}V${arousal > HIGHEST_LOW ? 'H' : 'L'}A`;
}

function spreadOf(values: number[]): Spread {
  const mean = meanOf(values);
  const sd = values.length > 1 ? Math.sqrt(varianceOf(values, 1)) : null;
  return { mean, sd, cv: sd === null ? null : sd / mean };
}

/** Its title, because a lab can change the order between visits; its number where titles are alike, as in DASPS. */
function nameOf({ session, title, trial }: Rated): string {
  const isShared = session.protocol.situations.filter((one) => one.title === title).length > 1;
  return isShared ? `Situation ${trial}` : title;
}

function situationsOf(trials: readonly Rated[]): SituationRatings[] {
  const byTitle = Map.groupBy(
    trials.toSorted((a, b) => a.trial - b.trial),
    nameOf,
  );
  return [...byTitle].map(([title, own]) => {
    const quadrants = { LVLA: 0, HVLA: 0, LVHA: 0, HVHA: 0 };
    for (const { rating } of own) quadrants[quadrantOf(rating)]++;
    return {
      title,
      count: own.length,
      quadrants,
      valence: spreadOf(own.map(({ rating }) => rating.valence)),
      arousal: spreadOf(own.map(({ rating }) => rating.arousal)),
    };
  });
}

function disagreementsOf(trials: readonly Rated[], bands: HamaBands): Disagreement[] {
  return trials.flatMap((rated) => {
    const { session, trial, title, rating } = rated;
    const sam = trialLevel(session, rated, 'sam', bands)!;
    const graded = trialLevel(session, rated, 'sam-graded', bands)!;
    return sam === graded
      ? []
      : { sessionId: session.id, participant: session.participant, trial, title, ...rating, sam, graded };
  });
}

export function cohortOf(sessions: readonly Session[], bands: HamaBands): Cohort {
  const visits = countedVisits(sessions);
  const trials = visits.flatMap((session) =>
    trialsOf(session).flatMap(({ rating, ...trial }): Rated[] =>
      rating ? [{ ...trial, rating, session }] : [],
    ),
  );
  const situations = situationsOf(trials);
  const meanCvOf = (scale: keyof Rating): number | null => {
    const known = situations.flatMap((situation) => situation[scale].cv ?? []);
    return known.length > 0 ? meanOf(known) : null;
  };
  return {
    sessionCount: visits.length,
    participantCount: new Set(visits.map(({ participant }) => participant)).size,
    excludedCount: distinctVisits(sessions).filter(isExcluded).length,
    balance: SCHEMES.map((scheme) => ({
      scheme,
      unit: unitOf(scheme, visits),
      counts: countClasses(visits, scheme, bands),
    })).filter(({ counts }) => counts.some(([, count]) => count > 0)),
    staiCutoffs: countStai(visits, 'stai', 2).cutoffs,
    situations,
    meanCv: { valence: meanCvOf('valence'), arousal: meanCvOf('arousal') },
    hama: { before: countLevels(visits, 'hama-before', bands), after: countLevels(visits, 'hama', bands) },
    disagreements: disagreementsOf(trials, bands),
  };
}

export function spreadText({ mean, sd }: Spread): string {
  return mean.toFixed(2) + (sd === null ? '' : ` ± ${sd.toFixed(2)}`);
}

/** The sessions whose signal can be checked. */
export function checkableVisits(sessions: readonly Session[]): Session[] {
  return countedVisits(sessions).filter(
    ({ status, sampleCount }) => status !== 'recording' && sampleCount > 0,
  );
}
