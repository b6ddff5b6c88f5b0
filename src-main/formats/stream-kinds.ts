// What a channel holds that is no EEG, by its label or type. Files and LSL go by the same rules.
import type { StreamHeader, StreamKind } from '../../src-shared/signal/stream.ts';
import { isUnstated } from './channels.ts';

const KINDS: [StreamKind, RegExp][] = [
  ['rate', /^(hr|bpm)\b|(heart|pulse)[ _-]?rate/i],
  ['ecg', /e[ck]g|^(ML ?I{1,3}|aV[RLF]|I{2,3}|lead[ _-]?(I{1,3}|V\d))$/i],
  ['ppg', /ppg|plet|^bvp|^pulse|optics/i],
  ['eda', /gsr|(?<![a-z])eda(?![a-z])|^sc[lr]?$|skin[ _-]?cond|electroderm/i],
  ['breathing', /resp(?!on)|breath|^thor|^abdo|^chest$|^(air)?flow/i],
  ['eog', /eog|^[LR]OC\b/i],
  ['motion', /accel|(?<![a-z])acc[xyz]?(?![a-z])|gyr|^motion/i],
];
/** R gives these names to columns that have none, so they count only beside a sure lead. */
const UNSURE_LEAD = /^(I|V[1-6])$/;
const ABOUT_A_SIGNAL = /quality|status|valid|(?<![a-z])(cq|sqi)(?![a-z])|peaks?$|^resp\w*[ _-]?rate/i;
export const INTERVALS_NAME = /^(rri?|r-r|ibi|nni?|ppi)(?![a-z])|^(rr|beat|inter[ -]?beat)?[ _-]?intervals?/i;

export function streamKindOf(label: string): StreamKind | undefined {
  return ABOUT_A_SIGNAL.test(label) ? undefined : KINDS.find(([, name]) => name.test(label))?.[0];
}

export function streamKindsOf(labels: readonly string[]): (StreamKind | undefined)[] {
  const kinds = labels.map(streamKindOf);
  return kinds.map((kind, at) => (kinds.includes('ecg') && UNSURE_LEAD.test(labels[at]) ? 'ecg' : kind));
}

/** Of an LSL stream, or its record in XDF. Senders do not agree on types, so its name is asked too. */
export function kindOfStream(name: string, type: string): StreamKind | undefined {
  return [type, name]
    .map((text) => (INTERVALS_NAME.test(text) ? 'intervals' : streamKindOf(text)))
    .find(Boolean);
}

const LEAST_PULSE_RATE_HZ = 10;

/** One stream for each kind, unit and rate. An oximeter's "Pulse" is a rate. */
export function groupStreams(
  channels: readonly { name: string; unit: string; sampleRateHz: number; holds?: StreamKind }[],
  source: string,
): { header: StreamHeader; indices: number[] }[] {
  const kindAt = (index: number): StreamKind | undefined => {
    const { holds, unit, sampleRateHz } = channels[index];
    return holds === 'ppg' && (sampleRateHz < LEAST_PULSE_RATE_HZ || /bpm|min/i.test(unit)) ? 'rate' : holds;
  };
  const groups = Map.groupBy([...channels.keys()].filter(kindAt), (at) =>
    [kindAt(at), channels[at].unit, channels[at].sampleRateHz].join(),
  );
  return [...groups.values()].map((indices) => {
    const { unit, sampleRateHz } = channels[indices[0]];
    return {
      indices,
      header: {
        kind: kindAt(indices[0])!,
        channels: indices.map((at) => channels[at].name),
        unit: isUnstated(unit) ? '' : unit,
        sampleRateHz,
        source,
      },
    };
  });
}
