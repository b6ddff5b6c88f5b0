// Montages for display: what each row of traces is measured against.
import { say, type Message } from '../messages/message.ts';
import { electrodeName } from './electrodes.ts';
import type { SampleBlock } from './signal.ts';

export const MONTAGES = ['recorded', 'average', 'bipolar'] as const;
export type MontageName = (typeof MONTAGES)[number];

/** A channel less the mean of its `reference` channels, if it has any. */
export interface Derivation {
  name: string;
  channel: number;
  reference: number[];
  /** The electrodes that the row stands for. */
  electrodes: string[];
}

/** The longitudinal chains of ACNS Guideline 3 (LB-18.3). After a bar come the neighbours that headsets have instead. */
const CHAINS = [
  'Fp1|AF7|AF3 F7 T7 P7|TP9 O1',
  'Fp2|AF8|AF4 F8 T8 P8|TP10 O2',
  'Fp1|AF3 F3 C3|FC5 P3|P7 O1',
  'Fp2|AF4 F4 C4|FC6 P4|P8 O2',
  'Fz Cz Pz',
];

function bipolar(channels: readonly string[]): Derivation[] {
  const sites = channels.map(electrodeName);
  const rows = new Map<string, Derivation>();
  for (const chain of CHAINS) {
    const links = chain.split(' ').flatMap(
      (place) =>
        place
          .split('|')
          .map((site) => sites.indexOf(site))
          .find((index) => index >= 0) ?? [],
    );
    links.slice(1).forEach((behind, link) => {
      const electrodes = [channels[links[link]], channels[behind]];
      const name = electrodes.join('–');
      rows.set(name, { name, channel: links[link], reference: [behind], electrodes });
    });
  }
  return [...rows.values()];
}

/** The rows of a montage, or why these channels cannot give it. */
export function derivationsOf(
  montage: MontageName,
  channels: readonly string[],
  badChannels: readonly string[],
): Derivation[] | Message {
  if (montage === 'bipolar') {
    const rows = bipolar(channels);
    return rows.length > 0 ? rows : say`No two channels are named as 10-20 sites of one front-to-back chain.`;
  }
  const good = channels.flatMap((name, index) => (badChannels.includes(name) ? [] : index));
  if (montage === 'average' && good.length < 2) return say`An average needs two channels that are not bad.`;
  const reference = montage === 'average' ? good : [];
  return channels.map((name, channel) => ({ name, channel, reference, electrodes: [name] }));
}

function meanOver(block: SampleBlock, channels: readonly number[]): Float64Array {
  const mean = new Float64Array(block[0].length);
  for (const channel of channels) {
    const samples = block[channel];
    for (let i = 0; i < mean.length; i++) mean[i] += samples[i] / channels.length;
  }
  return mean;
}

export function derive(block: SampleBlock, rows: readonly Derivation[]): SampleBlock {
  // The rows of an average montage share one reference.
  const means = new Map<number[], Float64Array>();
  return rows.map(({ channel, reference }) => {
    if (reference.length === 0) return block[channel];
    const mean = means.get(reference) ?? meanOver(block, reference);
    means.set(reference, mean);
    const row = block[channel].slice();
    for (let i = 0; i < row.length; i++) row[i] -= mean[i];
    return row;
  });
}
