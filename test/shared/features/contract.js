// What every feature must do, whatever it measures.
import { expect, test } from 'vitest';
import { UserError } from '../../../src-shared/errors.ts';
import { Epoch } from '../../../src-shared/features/epoch.ts';
import { gaussian, seededRandom } from '../../../src-shared/random.ts';

const LAYOUTS = [
  { channels: ['F3', 'F4', 'T3', 'T4', 'Cz'], sampleRateHz: 128, epochSamples: 640 },
  { channels: ['TP9', 'AF7', 'AF8', 'TP10'], sampleRateHz: 256, epochSamples: 256 },
  { channels: ['Fp1'], sampleRateHz: 512, epochSamples: 513 },
  { channels: ['Ch1', 'Ch2', 'O1'], sampleRateHz: 125, epochSamples: 63 },
  { channels: ['C3', 'C4'], sampleRateHz: 20, epochSamples: 200 },
  { channels: ['C3', 'C4'], sampleRateHz: 500, epochSamples: 3 },
];

/** It must work on the first layout. On the others it may refuse, with a reason. */
export function meetsFeatureContract(feature, settings = {}) {
  const full = feature.schema.parse({ id: feature.schema.shape.id.value, ...settings });
  test.each(LAYOUTS)(
    `${full.id} works or says why not: $channels at $sampleRateHz Hz, $epochSamples samples`,
    (layout) => {
      let extractor;
      try {
        extractor = feature.prepare(full, layout);
      } catch (error) {
        expect(layout).not.toBe(LAYOUTS[0]);
        expect(error).toBeInstanceOf(UserError);
        expect(error.message).toContain(full.id);
        return;
      }
      const names = extractor.columns.map(({ name }) => name);
      expect(new Set(names).size).toBe(names.length);
      for (const { name, unit } of extractor.columns)
        expect(`${name} ${unit}`).toMatch(new RegExp(`^(log-)?${full.id}\\.[\\w-]+\\.[\\w-]+ \\S`));

      const random = seededRandom(1);
      const noise = layout.channels.map(() =>
        new Float64Array(layout.epochSamples).map(() => 4200 + 20 * gaussian(random)),
      );
      const valuesOf = (samples) => {
        const copy = structuredClone(samples);
        const values = Array.from(extractor.compute(new Epoch(samples, layout.sampleRateHz)));
        expect(samples).toEqual(copy);
        expect(values).toHaveLength(names.length);
        return values;
      };
      const onNoise = valuesOf(noise);
      expect(names.filter((_, column) => !Number.isFinite(onNoise[column]))).toEqual([]);

      // A flat channel may leave its own columns undefined, but none infinite and no other channel's.
      for (const levelUv of [0, 4200.1]) {
        const values = valuesOf(noise.with(0, new Float64Array(layout.epochSamples).fill(levelUv)));
        const isWrong = ({ channels }, column) =>
          !Number.isFinite(values[column]) &&
          (!Number.isNaN(values[column]) || (channels.length > 0 && !channels.includes(layout.channels[0])));
        expect(extractor.columns.filter(isWrong)).toEqual([]);
      }
    },
  );
}
