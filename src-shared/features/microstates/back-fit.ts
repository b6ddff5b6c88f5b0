import { UserError } from '../../errors.ts';
import { joined, say } from '../../messages/message.ts';
import { centred } from '../../signal/statistics.ts';
import type { Epoch } from '../epoch.ts';
import type { Column, Extractor, Layout } from '../feature.ts';
import { fieldOf, kernel, LEAST_ENERGY, putMaps, toUnitLength } from './field.ts';
import { checkMicrostates, type MicrostateMaps, type MicrostateSettings } from './settings.ts';

const NO_STATE = -1;

/** States are lettered in the order of the maps: duration, occurrence and coverage of each, then the transitions. */
export function microstateColumns(mapCount: number): Column[] {
  const states = Array.from({ length: mapCount }, (_, m) => String.fromCharCode(65 + m));
  const column = (detail: string, unit: string): Column => ({
    name: `microstates.${detail}.all`,
    unit,
    channels: [],
  });
  return [
    ...states.flatMap((state) => [
      column(`duration-${state}`, 's'),
      column(`occurrence-${state}`, '1/s'),
      column(`coverage-${state}`, '1'),
    ]),
    ...states.flatMap((from) =>
      states.filter((to) => to !== from).map((to) => column(`transition-${from}-${to}`, '1')),
    ),
  ];
}

/** For each sample, the map that correlates best with it, whatever the sign; −1 where there is no field. */
export function backFit(epoch: Epoch, maps: readonly number[][]): Int8Array {
  const { values, stride, energies } = fieldOf(epoch);
  const { length } = epoch.channels[0];
  const units = putMaps(maps.map((map) => toUnitLength(centred(Float64Array.from(map)))));
  const found = kernel.reserve(stride);
  kernel.run.labelSamples(values, stride, epoch.channels.length, units, maps.length, found);
  const labels = kernel.view(Int8Array, found, length).slice();
  const energyAt = kernel.view(Float64Array, energies, length);
  for (let i = 0; i < length; i++) if (energyAt[i] < LEAST_ENERGY) labels[i] = NO_STATE;
  return labels;
}

/** In the order of the columns; null if no sample has a state. */
function parametersOf(labels: Int8Array, mapCount: number, sampleRateHz: number): number[] | null {
  const [samples, visits, exits] = [0, 0, 0].map(() => new Int32Array(mapCount));
  const transitions = new Int32Array(mapCount * mapCount);
  let labelled = 0;
  for (let i = 0; i < labels.length; i++) {
    const state = labels[i];
    const former = i > 0 ? labels[i - 1] : NO_STATE;
    if (state === NO_STATE) continue;
    labelled++;
    samples[state]++;
    if (state === former) continue;
    visits[state]++;
    if (former === NO_STATE) continue;
    exits[former]++;
    transitions[former * mapCount + state]++;
  }
  if (labelled === 0) return null;
  const states = [...samples.keys()];
  return [
    ...states.flatMap((state) => [
      samples[state] / Math.max(1, visits[state]) / sampleRateHz,
      (visits[state] * sampleRateHz) / labelled,
      samples[state] / labelled,
    ]),
    ...states.flatMap((from) =>
      states
        .filter((to) => to !== from)
        .map((to) => transitions[from * mapCount + to] / Math.max(1, exits[from])),
    ),
  ];
}

export function microstateExtractor(
  settings: MicrostateSettings,
  { channels, maps }: MicrostateMaps,
  layout: Layout,
): Extractor {
  checkMicrostates(settings, layout);
  if (channels.length !== layout.channels.length || channels.some((name, c) => name !== layout.channels[c])) {
    throw new UserError(
      say`${settings.id}: the maps were fitted on ${channels.join(', ')} and cannot be used on ${joined(layout.channels, ', ')}.`,
    );
  }
  const columns = microstateColumns(maps.length);
  return {
    columns,
    compute: (epoch) =>
      parametersOf(backFit(epoch, maps), maps.length, layout.sampleRateHz) ?? columns.map(() => NaN),
  };
}
