import {
  forward,
  inputCount,
  inputGradient,
  layerGradient,
  outputBuffers,
  throughActivation,
  zerosLike,
  type Layer,
  type Network,
} from './dense.ts';

/** The weighted loss of the rows in `batch`, summed. Its slope at `output` is written to `delta`. */
export type Loss = (output: Float64Array, delta: Float64Array, batch: number[]) => number;

export interface Task {
  rows: Float64Array[];
  loss: Loss;
  /** The weights that `loss` gives the rows; 1 if left out. */
  rowWeights?: number[];
  /** As scikit-learn's `alpha`: half the squared weights times this is added to the summed loss of a batch. */
  l2: number;
  /** Holds the mean activation of each unit of the first layer, which must be sigmoid, near the target. */
  sparsity?: { target: number; weight: number };
}

export interface Objective {
  /** The mean loss of these rows with the penalties. Fills `gradients`. */
  evaluate(batch: number[]): number;
  gradients: Layer[];
}

/** Softmax and cross-entropy. */
export function classLoss(labels: number[], rowWeights: number[], width: number): Loss {
  return (output, delta, batch) => {
    let loss = 0;
    for (let i = 0, start = 0; i < batch.length; i++, start += width) {
      const end = start + width;
      const truth = start + labels[batch[i]];
      const weight = rowWeights[batch[i]];
      let highest = -Infinity;
      let total = 0;
      for (let at = start; at < end; at++) highest = Math.max(highest, output[at]);
      for (let at = start; at < end; at++) total += delta[at] = Math.exp(output[at] - highest);
      for (let at = start; at < end; at++) delta[at] *= weight / total;
      delta[truth] -= weight;
      loss += weight * (highest - output[truth] + Math.log(total));
    }
    return loss;
  };
}

/** Half the squared error for a linear decoder, and cross-entropy for a sigmoid one. */
export function reconstructionLoss(rows: Float64Array[], decoder: 'linear' | 'sigmoid'): Loss {
  const isLinear = decoder === 'linear';
  return (output, delta, batch) => {
    let loss = 0;
    for (let i = 0, at = 0; i < batch.length; i++) {
      const row = rows[batch[i]];
      for (let j = 0; j < row.length; j++, at++) {
        const sum = output[at];
        if (isLinear) {
          delta[at] = sum - row[j];
          loss += (delta[at] * delta[at]) / 2;
        } else {
          const small = Math.exp(-Math.abs(sum));
          delta[at] = (sum > 0 ? 1 : small) / (1 + small) - row[j];
          loss += Math.max(sum, 0) - sum * row[j] + Math.log1p(small);
        }
      }
    }
    return loss;
  };
}

/** The Kullback–Leibler penalty, once for every row. Its slope is added to `delta`. */
function addSparsity(
  { target, weight }: NonNullable<Task['sparsity']>,
  output: Float64Array,
  delta: Float64Array,
  count: number,
  units: number,
): number {
  const end = count * units;
  let divergence = 0;
  for (let unit = 0; unit < units; unit++) {
    let total = 0;
    for (let at = unit; at < end; at += units) total += output[at];
    // A saturated unit rounds to 0 or 1, where the penalty is infinite.
    const mean = Math.min(Math.max(total / count, 1e-12), 1 - 1e-12);
    divergence += target * Math.log(target / mean) + (1 - target) * Math.log((1 - target) / (1 - mean));
    const slope = weight * ((1 - target) / (1 - mean) - target / mean);
    for (let at = unit; at < end; at += units) delta[at] += slope;
  }
  return weight * divergence * count;
}

/** Adds the weight decay to a summed gradient and scales it to a mean. Returns the summed penalty. */
function decayAndScale({ weights }: Layer, gradient: Layer, l2: number, scale: number): number {
  const slopes = gradient.weights;
  let squares = 0;
  for (let i = 0; i < weights.length; i++) {
    squares += weights[i] * weights[i];
    slopes[i] = (slopes[i] + l2 * weights[i]) * scale;
  }
  for (let i = 0; i < gradient.biases.length; i++) gradient.biases[i] *= scale;
  return (l2 * squares) / 2;
}

/** Backpropagation for batches of at most `capacity` rows. */
export function objectiveOf(network: Network, task: Task, capacity: number): Objective {
  const { layers, activation } = network;
  const { rows, loss, rowWeights, l2, sparsity } = task;
  const width = inputCount(layers[0]);
  const input = new Float64Array(capacity * width);
  const outputs = outputBuffers(layers, capacity);
  const deltas = outputBuffers(layers, capacity);
  const gradients = zerosLike(layers);
  return {
    gradients,
    evaluate(batch): number {
      const count = batch.length;
      let batchWeight = 0;
      for (let i = 0; i < count; i++) {
        input.set(rows[batch[i]], i * width);
        batchWeight += rowWeights ? rowWeights[batch[i]] : 1;
      }
      let total = loss(forward(network, input, outputs, count), deltas[layers.length - 1], batch);
      for (let i = layers.length - 1; i >= 0; i--) {
        layerGradient(i ? outputs[i - 1] : input, deltas[i], gradients[i], count);
        total += decayAndScale(layers[i], gradients[i], l2, 1 / batchWeight);
        if (i === 0) break;
        const units = layers[i - 1].biases.length;
        inputGradient(layers[i], deltas[i], deltas[i - 1], count);
        if (sparsity && i === 1) total += addSparsity(sparsity, outputs[0], deltas[0], count, units);
        throughActivation(activation, outputs[i - 1], deltas[i - 1], count * units);
      }
      return total / batchWeight;
    },
  };
}
