import { Delaunay } from 'd3-delaunay';
import { UserError } from '../errors.ts';
import { listed, say } from '../messages/message.ts';
import { range, sum } from '../numbers.ts';
import { flatten, positionOf } from '../signal/positions.ts';

/** For each electrode, those that a Delaunay triangulation of the flattened head joins it to, within a quarter turn. */
export function channelNeighbours(channels: readonly string[]): number[][] {
  const unplaced = channels.filter((name) => !positionOf(name));
  if (unplaced.length > 0 && channels.length > 1)
    throw new UserError(
      say`Clusters need single electrodes with 10-20 names, and these are none: ${listed(unplaced)}. Choose another correction.`,
    );
  if (channels.length === 1) return [[]];
  const positions = channels.map((name) => positionOf(name)!);
  const mesh = Delaunay.from(positions.map(flatten));
  const areNear = (a: number, b: number): boolean =>
    sum(positions[a].map((part, axis) => part * positions[b][axis])) > 1e-9;
  const joined = range(channels.length).map((at) => [...mesh.neighbors(at)]);
  return joined.map((own, at) =>
    range(channels.length).filter(
      (other) => other !== at && (own.includes(other) || joined[other].includes(at)) && areNear(at, other),
    ),
  );
}
