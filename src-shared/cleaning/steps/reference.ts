import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { joined, say } from '../../messages/message.ts';
import { range } from '../../numbers.ts';
import { electrodeName } from '../../signal/electrodes.ts';
import { defineStep } from '../step.ts';

function referenceIndices(to: 'average' | string[], channels: string[]): number[] {
  if (to === 'average') return range(channels.length);
  const siteOf = (name: string): string => electrodeName(name) ?? name;
  const indices = to.map((name) => {
    const index = channels.map(siteOf).indexOf(siteOf(name));
    if (index < 0)
      throw new UserError(say`reference needs ${name}, which is not among ${joined(channels, ', ')}.`);
    return index;
  });
  return [...new Set(indices)];
}

export const reference = defineStep({
  schema: z.strictObject({
    id: z.literal('reference'),
    to: z.union([z.literal('average'), z.array(z.string().min(1)).min(1)]).default('average'),
  }),
  summary: say`Subtracts the mean of all channels, or of the named ones, from every channel.`,
  check({ to }, montage) {
    if (montage.channels.length < 2) throw new UserError(say`reference needs at least two channels.`);
    referenceIndices(to, montage.channels);
    return montage;
  },
  apply({ to }, signal) {
    const chosen = referenceIndices(to, signal.channels).map((index) => signal.samples[index]);
    const totalUv = new Float64Array(chosen[0].length);
    for (const channel of chosen) for (let i = 0; i < totalUv.length; i++) totalUv[i] += channel[i];
    const samples = signal.samples.map((channel) => {
      const result = new Float64Array(channel.length);
      for (let i = 0; i < result.length; i++) result[i] = channel[i] - totalUv[i] / chosen.length;
      return result;
    });
    return { signal: { ...signal, samples }, removals: [] };
  },
});
