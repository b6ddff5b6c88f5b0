/** A feature made ready for one sample rate. It gives the same values for each channel. */
export interface Extractor {
  /** One name per value, as `feature.detail`. */
  names: string[];
  compute(channelUv: Float32Array): number[];
}
