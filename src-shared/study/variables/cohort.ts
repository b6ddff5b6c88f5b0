// What the ratings of a whole study say. Each visit counts once, and excluded sessions not at all.
import { meanOf, varianceOf } from '../../signal/statistics.ts';
import { RATING } from '../questionnaires/built-in.ts';
import type { Level } from '../session/levels.ts';
import { distinctVisits, hasEeg, type Session } from '../session/session.ts';
import { trialsOf, type Rating, type Trial } from '../session/trials.ts';
import { balanceOf, type Balance } from './label-counts.ts';
import { countedVisits, isExcluded, levelAt, type Bands } from './labels.ts';
import { Study } from './study.ts';
import { PRESETS, type Preset } from './targets.ts';

/** Low or high on the rating's first item, then on its second. */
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

export interface SituationRatings {
  title: string;
  count: number;
  quadrants: Record<Quadrant, number>;
  /** By item. */
  spreads: Record<string, Spread>;
}

export interface Disagreement {
  sessionId: number;
  participant: string;
  trial: number;
  title: string;
  rating: Rating;
  /** In the order of `RULES`. */
  levels: Level[];
}

export interface Cohort {
  sessionCount: number;
  participantCount: number;
  excludedCount: number;
  /** The presets that give any label. */
  balance: (Balance & { target: Preset })[];
  situations: SituationRatings[];
  /** By item, over the situations. */
  meanCv: Record<string, number | null>;
  /** The trials that the rules label differently. */
  disagreements: Disagreement[];
}

export const RULES = PRESETS.filter((one) => one.kind === 'rule');
const ITEMS = RATING.scale.items.map(({ id }) => id);

export function quadrantOf(rating: Rating): Quadrant {
  const [across, up] = ITEMS.map((id) => (rating[id] > HIGHEST_LOW ? 'H' : 'L'));
  return `${across}V${up}A`;
}

type Rated = Trial & { rating: Rating; session: Session };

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
    const spreads = Object.fromEntries(
      ITEMS.map((id) => [id, spreadOf(own.map(({ rating }) => rating[id]))]),
    );
    return { title, count: own.length, quadrants, spreads };
  });
}

function disagreementsOf(trials: readonly Rated[], bands: Bands): Disagreement[] {
  return trials.flatMap((rated) => {
    const { session, trial, title, rating } = rated;
    const levels = RULES.map((rule) => levelAt({ session, trial: rated }, rule, bands)!);
    return new Set(levels).size === 1
      ? []
      : { sessionId: session.id, participant: session.participant, trial, title, rating, levels };
  });
}

export function cohortOf(study: Study, sessions: readonly Session[] = study.sessions): Cohort {
  const visits = countedVisits(sessions);
  const trials = visits.flatMap((session) =>
    trialsOf(session).flatMap(({ rating, ...trial }): Rated[] =>
      rating ? [{ ...trial, rating, session }] : [],
    ),
  );
  const situations = situationsOf(trials);
  const meanCvOf = (id: string): number | null => {
    const known = situations.flatMap(({ spreads }) => spreads[id].cv ?? []);
    return known.length > 0 ? meanOf(known) : null;
  };
  return {
    sessionCount: visits.length,
    participantCount: new Set(visits.map(({ participant }) => participant)).size,
    excludedCount: distinctVisits(sessions).filter(isExcluded).length,
    balance: PRESETS.map((target) => ({ target, ...balanceOf(study, visits, target) })).filter(({ counts }) =>
      counts.some(([, count]) => count > 0),
    ),
    situations,
    meanCv: Object.fromEntries(ITEMS.map((id) => [id, meanCvOf(id)])),
    disagreements: disagreementsOf(trials, study.bands),
  };
}

export function spreadText({ mean, sd }: Spread): string {
  return mean.toFixed(2) + (sd === null ? '' : ` ± ${sd.toFixed(2)}`);
}

/** The sessions whose signal can be checked. */
export function checkableVisits(sessions: readonly Session[]): Session[] {
  return countedVisits(sessions).filter((one) => one.status !== 'recording' && hasEeg(one));
}
