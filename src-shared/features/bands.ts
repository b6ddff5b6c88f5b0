import { z } from 'zod';
import { UserError } from '../errors.ts';
import { say } from '../messages/message.ts';
import { rule } from '../messages/schema.ts';
import type { Band } from '../signal/spectrum.ts';
import type { Layout } from './feature.ts';

const bandSchema = z
  .strictObject({
    name: z.string().regex(/^[\w-]{1,20}$/),
    lowHz: z.number().min(0),
    highHz: z.number().positive(),
  })
  .refine(({ lowHz, highHz }) => lowHz < highHz, rule`A band must end above its start.`);

/** One paper's bands, or a recipe's own. */
export const bandsSchema = z.union([
  z.enum(['baghdadi', 'muhammad', 'ng', 'marko']),
  z
    .array(bandSchema)
    .min(1)
    .max(32)
    .refine(
      (bands) => new Set(bands.map(({ name }) => name)).size === bands.length,
      rule`Two bands have the same name.`,
    ),
]);
export type BandChoice = z.infer<typeof bandsSchema>;

export interface FeatureBand extends Band {
  /** Whether a bin at `highHz` itself belongs to it. It does unless the next band starts there. */
  includesTop: boolean;
}

const NAMES = ['delta', 'theta', 'alpha', 'beta', 'gamma'];
const EDGES_HZ = {
  baghdadi: [1, 4, 4, 8, 8, 13, 13, 32, 32, 64],
  muhammad: [2, 4, 5, 7, 8, 12, 13, 29, 30, 45],
  ng: [0.5, 4, 5, 7, 8, 13, 14, 30, 30, 80],
  marko: [0.5, 4, 4, 8, 8, 13, 13, 30, 30, 100],
};

/** A paper's top band ends at half the sample rate if that is lower. A recipe's own band must fit. */
export function bandsFor(
  id: string,
  choice: BandChoice,
  { sampleRateHz }: Pick<Layout, 'sampleRateHz'>,
): FeatureBand[] {
  const nyquistHz = sampleRateHz / 2;
  const bands =
    typeof choice === 'string'
      ? NAMES.map((name, i) => ({
          name,
          lowHz: EDGES_HZ[choice][2 * i],
          highHz: Math.min(nyquistHz, EDGES_HZ[choice][2 * i + 1]),
        }))
      : choice;
  const above = bands.find(({ lowHz, highHz }) => lowHz >= nyquistHz || highHz > nyquistHz);
  if (above) {
    throw new UserError(
      say`${id}: the ${above.name} band goes above ${nyquistHz} Hz, the highest frequency in a signal of ${sampleRateHz} Hz. Choose other bands.`,
    );
  }
  return bands.map((band) => ({ ...band, includesTop: !bands.some(({ lowHz }) => lowHz === band.highHz) }));
}

/** The first bin of a band and the one after its last. It refuses a band that falls between two bins. */
export function binsOf(
  id: string,
  { name, lowHz, highHz, includesTop }: FeatureBand,
  binHz: number,
): [number, number] {
  // A bin that lies on an edge must not fall off it by rounding.
  const slack = 1e-9;
  const first = Math.ceil(lowHz / binHz - slack);
  const end = includesTop ? Math.floor(highHz / binHz + slack) + 1 : Math.ceil(highHz / binHz - slack);
  if (end > first) return [first, end];
  throw new UserError(
    say`${id}: the epoch is too short to resolve the ${name} band (${lowHz}–${highHz} Hz). Choose a longer epoch.`,
  );
}
