import { UserError } from '../../errors.ts';
import { byRows, multiply, transposed } from '../../matrix.ts';
import { say } from '../../messages/message.ts';
import type { Random } from '../../random.ts';

export type Activation = 'relu' | 'sigmoid';

export interface Layer {
  /** One run per input, with a value for each unit. */
  weights: Float64Array;
  biases: Float64Array;
}

/** The activation follows every layer but the last. */
export interface Network {
  layers: Layer[];
  activation: Activation;
}

const MOST_WEIGHTS = 10_000_000;

export function inputCount({ weights, biases }: Layer): number {
  return weights.length / biases.length;
}

/** `sizes` starts with the input. Uniform as in Glorot and Bengio (2010), with scikit-learn's bounds. */
export function randomLayers(sizes: number[], activation: Activation, random: Random): Layer[] {
  if (sizes[0] === 0) throw new UserError(say`A network needs at least one feature. Add one to the recipe.`);
  const count = sizes.slice(1).reduce((total, units, i) => total + sizes[i] * units, 0);
  if (count > MOST_WEIGHTS)
    throw new UserError(
      say`The network would have ${count} weights, and ${MOST_WEIGHTS} is the limit. Use fewer features or smaller layers.`,
    );
  return sizes.slice(1).map((units, i) => {
    const bound = Math.sqrt((activation === 'sigmoid' ? 2 : 6) / (sizes[i] + units));
    const draw = (length: number): Float64Array =>
      new Float64Array(length).map(() => (2 * random() - 1) * bound);
    return { weights: draw(sizes[i] * units), biases: draw(units) };
  });
}

export function zerosLike(layers: Layer[]): Layer[] {
  return layers.map(({ weights, biases }) => ({
    weights: new Float64Array(weights.length),
    biases: new Float64Array(biases.length),
  }));
}

/** Room for what each layer gives for `count` rows. */
export function outputBuffers(layers: Layer[], count: number): Float64Array[] {
  return layers.map(({ biases }) => new Float64Array(count * biases.length));
}

export function applyLayer(
  layer: Layer,
  activation: Activation | null,
  input: Float64Array,
  out: Float64Array,
  count: number,
): void {
  const { weights, biases } = layer;
  const [depth, units] = [inputCount(layer), biases.length];
  multiply(byRows(input, depth), byRows(weights, units), out, count, depth, units);
  for (let row = 0, at = 0; row < count; row++) for (let j = 0; j < units; j++) out[at++] += biases[j];
  const end = count * units;
  if (activation === 'relu') for (let i = 0; i < end; i++) out[i] = (out[i] + Math.abs(out[i])) / 2;
  if (activation === 'sigmoid') for (let i = 0; i < end; i++) out[i] = 1 / (1 + Math.exp(-out[i]));
}

/** Fills `outputs` and returns the last of them. */
export function forward(
  { layers, activation }: Network,
  input: Float64Array,
  outputs: Float64Array[],
  count: number,
): Float64Array {
  const last = layers.length - 1;
  for (let i = 0; i <= last; i++)
    applyLayer(layers[i], i < last ? activation : null, i ? outputs[i - 1] : input, outputs[i], count);
  return outputs[last];
}

/** From the slope of the loss at a layer's sums, to that at its weights and biases. */
export function layerGradient(input: Float64Array, delta: Float64Array, out: Layer, count: number): void {
  const { weights, biases } = out;
  const [depth, units] = [inputCount(out), biases.length];
  multiply(transposed(input, depth), byRows(delta, units), weights, depth, count, units);
  biases.fill(0);
  for (let row = 0, at = 0; row < count; row++) for (let j = 0; j < units; j++) biases[j] += delta[at++];
}

/** From the slope of the loss at a layer's sums, to that at its input. */
export function inputGradient(layer: Layer, delta: Float64Array, out: Float64Array, count: number): void {
  const units = layer.biases.length;
  multiply(byRows(delta, units), transposed(layer.weights, units), out, count, units, inputCount(layer));
}

/** In place, from the slope at a layer's output to that at its sums. */
export function throughActivation(
  activation: Activation,
  output: Float64Array,
  delta: Float64Array,
  length: number,
): void {
  if (activation === 'relu') for (let i = 0; i < length; i++) delta[i] *= Number(output[i] > 0);
  else for (let i = 0; i < length; i++) delta[i] *= output[i] * (1 - output[i]);
}
