import { UserError } from '../../errors.ts';
import { say } from '../../messages/message.ts';
import { shuffled, type Random } from '../../random.ts';
import type { Layer, Network } from './dense.ts';
import { objectiveOf, type Task } from './objective.ts';

export type Schedule = { learningRate: number; batchSize: number; epochs: number } & (
  { optimiser: 'adam' } | { optimiser: 'sgd'; momentum: number }
);

// scikit-learn's `tol` and `n_iter_no_change`.
const TOLERANCE = 1e-4;
const PATIENCE = 10;
// A loss that ends this many times above its start has diverged, even if it has not overflowed.
const RUNAWAY = 1000;
// Added to every slope. Those of dead units would otherwise decay to subnormal numbers, which are very slow.
const FLOOR = 1e-30;

type Update = (step: number) => void;

/** Kingma and Ba (2015). */
function adam(values: Float64Array, slopes: Float64Array, learningRate: number): Update {
  const means = new Float64Array(values.length);
  const squares = new Float64Array(values.length);
  return (step) => {
    const rate = (learningRate * Math.sqrt(1 - 0.999 ** step)) / (1 - 0.9 ** step);
    for (let i = 0; i < values.length; i++) {
      const slope = slopes[i] + FLOOR;
      means[i] = 0.9 * means[i] + 0.1 * slope;
      squares[i] = 0.999 * squares[i] + 0.001 * slope * slope;
      values[i] -= (rate * means[i]) / (Math.sqrt(squares[i]) + 1e-8);
    }
  };
}

function nesterov(values: Float64Array, slopes: Float64Array, rate: number, momentum: number): Update {
  const velocities = new Float64Array(values.length);
  return () => {
    for (let i = 0; i < values.length; i++) {
      const descent = rate * (slopes[i] + FLOOR);
      velocities[i] = momentum * velocities[i] - descent;
      values[i] += momentum * velocities[i] - descent;
    }
  };
}

function parametersOf(layers: Layer[]): Float64Array[] {
  return layers.flatMap(({ weights, biases }) => [weights, biases]);
}

/** Changes the layers in place, until the epochs run out or the loss stalls. Returns the loss of each epoch. */
export function train(network: Network, task: Task, schedule: Schedule, random: Random): number[] {
  const { learningRate, batchSize, epochs } = schedule;
  const objective = objectiveOf(network, task, Math.min(batchSize, task.rows.length));
  const parameters = parametersOf(network.layers);
  const updates = parametersOf(objective.gradients).map((slopes, i) =>
    schedule.optimiser === 'adam'
      ? adam(parameters[i], slopes, learningRate)
      : nesterov(parameters[i], slopes, learningRate, schedule.momentum),
  );
  const indices = task.rows.map((_, i) => i);
  const losses: number[] = [];
  let [first, latest, best, stalled, step] = [0, 0, Infinity, 0, 0];
  while (losses.length < epochs && stalled <= PATIENCE && Number.isFinite(latest)) {
    const order = shuffled(indices, random);
    latest = 0;
    for (let start = 0; start < order.length; start += batchSize) {
      const batch = order.slice(start, start + batchSize);
      const loss = objective.evaluate(batch);
      if (++step === 1) first = loss;
      latest += (loss * batch.length) / order.length;
      for (const update of updates) update(step);
    }
    losses.push(latest);
    stalled = latest > best - TOLERANCE ? stalled + 1 : 0;
    best = Math.min(best, latest);
  }
  if (!(latest <= RUNAWAY * Math.max(first, 1)) || !parameters.every((all) => all.every(Number.isFinite)))
    throw new UserError(
      say`The network diverged: its loss grew instead of falling. Choose a learning rate below ${learningRate}.`,
    );
  return losses;
}
