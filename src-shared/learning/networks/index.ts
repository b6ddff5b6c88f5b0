import { autoencoder } from './autoencoder.ts';
import { mlp } from './mlp.ts';

export const NETWORK_CLASSIFIERS = [mlp, autoencoder] as const;
