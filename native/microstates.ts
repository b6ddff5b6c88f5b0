// Polarity-blind k-means and back-fitting. Maps are unit vectors, one after another.
import { f64At, i32At, setF64, setI32 } from './lib/memory';
import { addScaled, rowAt } from './lib/rows';

const POWER_STEPS = 4;
/** For eight points: the highest absolute cosine, the second highest, and the map of the highest. */
const BEST = memory.data(192, 16);
const SECOND = BEST + 64;
const LABEL = BEST + 128;

function rank(at: usize, cosines: v128, label: v128): void {
  const size = f64x2.abs(cosines);
  const best = v128.load(BEST + at);
  v128.store(LABEL + at, v128.bitselect(label, v128.load(LABEL + at), f64x2.gt(size, best)));
  v128.store(SECOND + at, f64x2.pmax(v128.load(SECOND + at), f64x2.pmin(best, size)));
  v128.store(BEST + at, f64x2.pmax(best, size));
}

/** Compares eight points, whose channels lie `stride` values apart, with each map. Of equals, the first wins. */
function matchEight(points: usize, stride: i32, channelCount: i32, maps: usize, mapCount: i32): void {
  for (let at: usize = 0; at < 192; at += 16) v128.store(BEST + at, f64x2.splat(0));
  for (let m = 0; m < mapCount; m++) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (
      let channel = 0, from = points;
      channel < channelCount;
      channel++, from = rowAt(from, 1, stride), maps += 8
    ) {
      const weight = v128.load64_splat(maps);
      a = f64x2.add(a, f64x2.mul(weight, v128.load(from)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(from, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(from, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(from, 48)));
    }
    const label = f64x2.splat(m);
    inline.always(rank(0, a, label));
    inline.always(rank(16, b, label));
    inline.always(rank(32, c, label));
    inline.always(rank(48, d, label));
  }
}

/**
 * In place, each channel loses its mean and then each sample the mean of the channels. `energies` gets each sample's
 * sum of squares. `stride` is even.
 */
export function toField(
  samples: usize,
  stride: i32,
  channelCount: i32,
  length: i32,
  offsets: usize,
  energies: usize,
): void {
  for (let c = 0; c < channelCount; c++) {
    let total: f64 = 0;
    for (let i = 0; i < length; i++) total += f64At(samples, c * stride + i);
    setF64(offsets, c, total / length);
  }
  for (let i = 0; i < length; i += 2) {
    let total = f64x2.splat(0);
    let energy = total;
    for (let c = 0; c < channelCount; c++) {
      const at = rowAt(samples, c * stride + i, 1);
      const value = f64x2.sub(v128.load(at), f64x2.splat(f64At(offsets, c)));
      v128.store(at, value);
      total = f64x2.add(total, value);
    }
    const reference = f64x2.div(total, f64x2.splat(channelCount));
    for (let c = 0; c < channelCount; c++) {
      const at = rowAt(samples, c * stride + i, 1);
      const value = f64x2.sub(v128.load(at), reference);
      v128.store(at, value);
      energy = f64x2.add(energy, f64x2.mul(value, value));
    }
    v128.store(rowAt(energies, i, 1), energy);
  }
}

/** A byte for each sample: its best map. `stride` is a multiple of eight. */
export function labelSamples(
  field: usize,
  stride: i32,
  channelCount: i32,
  maps: usize,
  mapCount: i32,
  labels: usize,
): void {
  for (let i = 0; i < stride; i += 8) {
    matchEight(rowAt(field, i, 1), stride, channelCount, maps, mapCount);
    for (let lane = 0; lane < 8; lane++) store<i8>(labels + i + lane, f64At(LABEL, lane) as i32);
  }
}

/** Between two unit vectors, or one and the other's opposite if that is nearer. It obeys the triangle inequality. */
function distanceAt(cosine: f64): f64 {
  return sqrt(max(0, 2 - 2 * abs(cosine)));
}

function scatterAt(scatters: usize, map: i32, channelCount: i32): usize {
  return rowAt(scatters, map, (channelCount * (channelCount + 1)) >> 1);
}

/** Adds a point's outer product to the lower triangle. */
function addToScatter(scatter: usize, direction: usize, channelCount: i32, weight: f64): void {
  for (let row = 0; row < channelCount; row++) {
    inline.always(addScaled(scatter, direction, weight * f64At(direction, row), row + 1));
    scatter = rowAt(scatter, 1, row + 1);
  }
}

/**
 * Gives each point to its best map, and keeps each map's scatter and size up to date. Labels start at −1. `margins`
 * bound how much farther each point's second map is than its own, so that only points that may have changed sides
 * after the maps' `moves` are looked at again (Hamerly 2010). `room` holds eight points and a value for each map.
 */
export function assign(
  directions: usize,
  energies: usize,
  count: i32,
  channelCount: i32,
  maps: usize,
  mapCount: i32,
  moves: usize,
  labels: usize,
  margins: usize,
  scatters: usize,
  sizes: usize,
  doubtful: usize,
  room: usize,
): void {
  const losses = rowAt(room, 8, channelCount);
  for (let own = 0; own < mapCount; own++) {
    let farthest: f64 = 0;
    for (let m = 0; m < mapCount; m++) if (m !== own) farthest = max(farthest, f64At(moves, m));
    setF64(losses, own, f64At(moves, own) + farthest);
  }
  // Listing them first leaves no branch to mispredict.
  let doubtfulCount = 0;
  for (let point = 0; point < count; point++) {
    const margin = f64At(margins, point) - f64At(losses, max(0, i32At(labels, point)));
    setF64(margins, point, margin);
    setI32(doubtful, doubtfulCount, point);
    doubtfulCount += i32(margin <= 0);
  }
  for (let first = 0; first < doubtfulCount; first += 8) {
    const lanes = min(8, doubtfulCount - first);
    for (let lane = 0; lane < lanes; lane++) {
      const direction = rowAt(directions, i32At(doubtful, first + lane), channelCount);
      for (let c = 0; c < channelCount; c++) setF64(room, 8 * c + lane, f64At(direction, c));
    }
    matchEight(room, 8, channelCount, maps, mapCount);
    for (let lane = 0; lane < lanes; lane++) {
      const point = i32At(doubtful, first + lane);
      setF64(
        margins,
        point,
        inline.always(distanceAt(f64At(SECOND, lane))) - inline.always(distanceAt(f64At(BEST, lane))),
      );
      const label = f64At(LABEL, lane) as i32;
      const former = i32At(labels, point);
      if (label === former) continue;
      const direction = rowAt(directions, point, channelCount);
      if (former >= 0) {
        addToScatter(
          scatterAt(scatters, former, channelCount),
          direction,
          channelCount,
          -f64At(energies, point),
        );
        setI32(sizes, former, i32At(sizes, former) - 1);
      }
      addToScatter(scatterAt(scatters, label, channelCount), direction, channelCount, f64At(energies, point));
      setI32(sizes, label, i32At(sizes, label) + 1);
      setI32(labels, point, label);
    }
  }
}

function projection(a: usize, b: usize, channelCount: i32): f64 {
  let total: f64 = 0;
  for (let c = 0; c < channelCount; c++) total += f64At(a, c) * f64At(b, c);
  return total;
}

function timesScatter(scatter: usize, map: usize, channelCount: i32, out: usize): void {
  for (let row = 0; row < channelCount; row++) {
    setF64(out, row, projection(scatter, map, row + 1));
    inline.always(addScaled(out, scatter, f64At(map, row), row));
    scatter = rowAt(scatter, 1, row + 1);
  }
}

/** The energy that map `m` explains in its points. `room` holds one map. */
export function explainedEnergy(scatters: usize, maps: usize, m: i32, channelCount: i32, room: usize): f64 {
  const map = rowAt(maps, m, channelCount);
  timesScatter(scatterAt(scatters, m, channelCount), map, channelCount, room);
  return projection(map, room, channelCount);
}

/** Turns map `m` towards the first principal axis of its points, and returns how far. `room` holds two maps. */
export function turnMap(scatters: usize, maps: usize, m: i32, channelCount: i32, room: usize): f64 {
  const map = rowAt(maps, m, channelCount);
  const before = rowAt(room, 1, channelCount);
  memory.copy(before, map, channelCount << 3);
  for (let step = 0; step < POWER_STEPS; step++) {
    timesScatter(scatterAt(scatters, m, channelCount), map, channelCount, room);
    const length = sqrt(projection(room, room, channelCount));
    for (let c = 0; c < channelCount; c++) setF64(map, c, f64At(room, c) / length);
  }
  return distanceAt(projection(before, map, channelCount));
}
