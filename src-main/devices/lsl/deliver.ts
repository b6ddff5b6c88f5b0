import { say } from '../../../src-shared/messages/message.ts';
import { emptyBlock, sliceBlock } from '../../../src-shared/signal/signal.ts';
import type { SampleSink } from '../driver.ts';
import type { EegChannel } from './channels.ts';
import type { Sample } from './inlet.ts';

/** Passes samples on in microvolts. Some outlets fill a loss with NaN, which becomes a gap. */
export function deliver(
  samples: Sample<Float64Array>[],
  channels: EegChannel[],
  sink: Pick<SampleSink, 'samples' | 'lost'>,
  hostMsOf: (stampSec: number) => number | undefined,
): void {
  const block = emptyBlock(channels.length, samples.length);
  const hasValue = new Uint8Array(samples.length);
  channels.forEach(({ index, uvPerValue }, channel) => {
    for (let at = 0; at < samples.length; at++) {
      const uv = Math.fround(samples[at].values[index] * uvPerValue);
      if (!Number.isFinite(uv)) continue;
      block[channel][at] = uv;
      hasValue[at] = 1;
    }
  });
  for (let from = 0, to = 0; from < samples.length; from = to) {
    while (hasValue[to] === hasValue[from]) to++;
    if (hasValue[from]) sink.samples(sliceBlock(block, from, to), hostMsOf(samples[to - 1].stampSec));
    else sink.lost(to - from, say`The LSL stream marked samples as missing`);
  }
}
