// The measure S of Arnhold et al. 1999, as MNE-Features has it: a ratio of means, with no Theiler window.
import { say } from '../../messages/message.ts';
import type { Epoch } from '../epoch.ts';
import { defineFeature, needSamples } from '../feature.ts';
import { DIMENSIONS, nearestStates, spreadOf, STATE_SPAN } from './embedding.ts';
import { perLivePair, withoutSettings } from './measure.ts';

/** MNE-Features asks for five, of which the state itself is one and adds nothing. */
const NEIGHBOURS = 4;

function neighbourhoodOf(epoch: Epoch, channel: number): { neighbours: Int32Array; spread: number } {
  return epoch.shared(`nearest states ${channel}`, () => {
    const neighbours = nearestStates(epoch.channels[channel], NEIGHBOURS);
    return { neighbours, spread: spreadOf(epoch.channels[channel], neighbours) };
  });
}

function dependence(epoch: Epoch, channel: number, on: number): number {
  return (
    neighbourhoodOf(epoch, channel).spread /
    spreadOf(epoch.channels[channel], neighbourhoodOf(epoch, on).neighbours)
  );
}

export const nonlinearInterdependence = defineFeature({
  schema: withoutSettings('nonlinear-interdependence'),
  summary: say`How far moments that look alike in one channel look alike in another, both ways, from 0 to 2.`,
  prepare({ id }, layout) {
    needSamples(id, layout, STATE_SPAN + DIMENSIONS);
    return perLivePair(id, layout, (epoch, a, b) => dependence(epoch, a, b) + dependence(epoch, b, a));
  },
});
