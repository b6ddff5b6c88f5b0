// Outcomes that lie on a grid of channels and bands, and their clusters.
import { clusterTest, type Cluster, type Clusters } from '../../statistics/clusters.ts';
import { channelNeighbours } from '../../statistics/neighbours.ts';
import type { Frame, Measure } from './frame.ts';
import type { Question } from './question.ts';
import type { Sample } from './sample.ts';

export interface Grid {
  channels: string[];
  /** In rising order. One that is '' stands for a feature without bands. */
  bands: string[];
}

export interface ScalpCluster extends Omit<Cluster, 'points'> {
  outcomes: string[];
  channels: string[];
  bands: string[];
}

export interface ScalpClusters extends Omit<Clusters, 'clusters'> {
  clusters: ScalpCluster[];
  /** The pairs of channels that count as neighbours. */
  neighbours: [string, string][];
  n: number;
}

export const channelOf = ({ channels = [] }: Pick<Measure, 'channels'>): string => channels.join('-');

/** Null unless there are several, each with a place of its own. */
export function gridOf(outcomes: readonly Measure[]): Grid | null {
  const places = new Set(outcomes.map((one) => `${channelOf(one)} ${one.band}`));
  if (outcomes.length < 2 || places.size < outcomes.length || !outcomes.every(channelOf)) return null;
  return {
    channels: [...new Set(outcomes.map(channelOf))],
    bands: [...new Set(outcomes.map(({ band = '' }) => band))],
  };
}

export function canCluster({ between, within, against, outcomes }: Frame, { covariates }: Question): boolean {
  return (
    gridOf(outcomes) !== null &&
    covariates.length === 0 &&
    !(against && within) &&
    [between, within].every((factor) => !factor || factor.levels.length === 2)
  );
}

/** With both factors, the groups' changes are compared. The samples must have the same people. */
export function scalpClusters(
  { between, within, against }: Frame,
  outcomes: readonly Measure[],
  samples: readonly Sample[],
  { permutationCount, seed }: Question,
): ScalpClusters {
  const { channels, bands } = gridOf(outcomes) ?? {
    channels: [channelOf(outcomes[0])],
    bands: [outcomes[0].band ?? ''],
  };
  const joinedTo = channelNeighbours(channels);
  const places = outcomes.map((one) => [channels.indexOf(channelOf(one)), bands.indexOf(one.band ?? '')]);
  const indices = new Map(places.map((place, at) => [place.join(), at]));
  const neighbours = places.map(([channel, band]) =>
    [...joinedTo[channel].map((other) => [other, band]), [channel, band - 1], [channel, band + 1]].flatMap(
      (place) => indices.get(place.join()) ?? [],
    ),
  );
  const people = samples[0].observations.filter(({ level }) => level === 0);
  const points = samples.map(({ observations }) =>
    people.map((_, at) =>
      within ? observations[2 * at + 1].value - observations[2 * at].value : observations[at].value,
    ),
  );
  const design = against ? people.map(({ x }) => x) : between && people.map(({ group }) => group);
  const { clusters, ...rest } = clusterTest({ points, design, neighbours, permutationCount, seed });
  return {
    ...rest,
    n: people.length,
    neighbours: joinedTo.flatMap((own, at) =>
      own.filter((other) => other > at).map((other): [string, string] => [channels[at], channels[other]]),
    ),
    clusters: clusters.map(({ points: own, ...cluster }) => ({
      ...cluster,
      outcomes: own.map((at) => outcomes[at].id),
      channels: channels.filter((_, channel) => own.some((at) => places[at][0] === channel)),
      bands: bands.filter((name, band) => name !== '' && own.some((at) => places[at][1] === band)),
    })),
  };
}
