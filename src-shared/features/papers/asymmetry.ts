import { z } from 'zod';
import { UserError } from '../../errors.ts';
import { say, type Words } from '../../messages/message.ts';
import { rule } from '../../messages/schema.ts';
import { defineFeature, leftRightPairs, perGroup, type Layout } from '../feature.ts';
import { spectralPowers, welchOptions, windowSecSchema, type BandPowers } from './power.ts';
import { bandSettings, chosenBands } from './settings.ts';
import { levelsFor, waveletPowers } from './wavelet.ts';

const FORMS = {
  'log-ratio': (left: number, right: number): number => Math.log(left) - Math.log(right),
  ratio: (left: number, right: number): number => left / right,
  normalised: (left: number, right: number): number => (left - right) / (left + right),
  'right-minus-left': (left: number, right: number): number => Math.log(right) - Math.log(left),
};

const DIRECTIONS: Record<keyof typeof FORMS, Words> = {
  'log-ratio': say`ln left − ln right`,
  ratio: say`left / right`,
  normalised: say`(left − right) / (left + right)`,
  'right-minus-left': say`ln right − ln left`,
};

/** Of the column with this name, if it is an asymmetry. */
export function directionOf(name: string): Words | undefined {
  return Object.entries(DIRECTIONS).find(([form]) =>
    name.replace('.wavelet-', '.').startsWith(`asymmetry.${form}-`),
  )?.[1];
}

/** The name of any feature's column, as a label. */
export function withDirection(name: string): Words {
  const direction = directionOf(name);
  return direction ? say`${name} (${direction})` : name;
}

const schema = z.strictObject({
  id: z.literal('asymmetry'),
  forms: z
    .array(z.enum(['log-ratio', 'ratio', 'normalised', 'right-minus-left']))
    .min(1)
    .refine((forms) => new Set(forms).size === forms.length, rule`A form is listed twice.`)
    .default(['log-ratio']),
  ...bandSettings,
  windowSec: windowSecSchema,
  /** Baghdadi et al. 2019 take the powers from the wavelet transform. */
  power: z.enum(['welch', 'wavelet']).default('welch'),
});

function powersFor(
  settings: z.output<typeof schema>,
  layout: Layout,
): { bands: { name: string }[]; powersOf: BandPowers } {
  const { id } = settings;
  if (settings.power === 'welch') {
    const bands = chosenBands(id, settings, layout);
    return {
      bands,
      powersOf: spectralPowers(id, layout, bands, welchOptions(settings.windowSec, layout), 'mean'),
    };
  }
  if (settings.bands !== 'baghdadi')
    throw new UserError(
      say`${id}: wavelet power has its own bands, one per octave. Leave out the bands setting.`,
    );
  const levels = levelsFor(id, layout, settings.only);
  return { bands: levels, powersOf: waveletPowers(layout, levels, 'db5', 'mean') };
}

export const asymmetry = defineFeature({
  schema,
  summary: say`Band power on the left against the right: ln L − ln R, L/R, (L − R)/(L + R), or the usual ln R − ln L.`,
  prepare(settings, layout) {
    const { id, forms } = settings;
    const pairs = leftRightPairs(id, layout);
    const { bands, powersOf } = powersFor(settings, layout);
    const prefix = settings.power === 'wavelet' ? 'wavelet-' : '';
    const details = forms.flatMap((form) =>
      bands.map(({ name }) => ({ name: `${prefix}${form}-${name}`, unit: '1', band: name })),
    );
    return perGroup(id, layout, pairs, details, (epoch, left, right) => {
      const [lefts, rights] = [powersOf(epoch, left), powersOf(epoch, right)];
      const values = [];
      // A dead electrode is not an asymmetry of the brain, even where the form would be finite.
      for (const form of forms)
        for (let band = 0; band < lefts.length; band++)
          values.push(lefts[band] > 0 && rights[band] > 0 ? FORMS[form](lefts[band], rights[band]) : NaN);
      return values;
    });
  },
});
