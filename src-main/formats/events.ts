// Annotations, trigger codes and gaps, as the binary readers collect them.
import { UserError } from '../../src-shared/errors.ts';
import { say, type Words } from '../../src-shared/messages/message.ts';
import { MEGABYTE } from './files.ts';
import type { Interval, RecordingFile } from './recording-file.ts';

type Annotation = RecordingFile['annotations'][number];

const MAX_ANNOTATION_COUNT = 200_000;
const MAX_TEXT_LENGTH = 32 * MEGABYTE;
const MAX_GAP_COUNT = 100_000;

export class AnnotationList {
  readonly #items: Annotation[] = [];
  #textLength = 0;

  add(onsetSec: number, durationSec: number, text: string): Annotation {
    this.#textLength += text.length;
    if (this.#items.push({ onsetSec, durationSec, text }) > MAX_ANNOTATION_COUNT)
      throw new UserError(
        say`it has more than the limit of ${MAX_ANNOTATION_COUNT.toLocaleString('en')} annotations`,
      );
    if (this.#textLength > MAX_TEXT_LENGTH)
      throw new UserError(say`its annotations are longer than the limit of ${MAX_TEXT_LENGTH / MEGABYTE} MB`);
    return this.#items.at(-1)!;
  }

  inOrder(): Annotation[] {
    return this.#items.sort((a, b) => a.onsetSec - b.onsetSec);
  }
}

export function checkGapCount(count: number): void {
  if (count > MAX_GAP_COUNT)
    throw new UserError(say`it has more than the limit of ${MAX_GAP_COUNT.toLocaleString('en')} gaps`);
}

/** Gives a stored sample its time, earlier gaps included. Samples must be asked for in order. */
export function sampleClock(gaps: readonly Interval[], sampleRateHz: number): (sample: number) => number {
  let next = 0;
  let lostSec = 0;
  return (sample) => {
    while (next < gaps.length && (sample + 0.5) / sampleRateHz + lostSec > gaps[next].onsetSec)
      lostSec += gaps[next++].durationSec;
    return sample / sampleRateHz + lostSec;
  };
}

export function isTriggerLabel(label: string): boolean {
  return /^(status|(dig )?d?trig(gers?)?\d?|markers?|sti ?\d+|stim)$/i.test(label);
}

/** Events on a channel of codes, by the default rule of MNE's `find_events`: each step up to a higher code. */
export class TriggerFinder {
  readonly #label: string;
  readonly #steps: [sample: number, code: number][] = [];
  #sampleCount = 0;
  #code = Infinity;
  #value = NaN;
  #changeCount = 0;
  /** The lines that have been high throughout. */
  #highBits = 0xffff;

  constructor(label: string) {
    this.#label = label;
  }

  add(value: number): void {
    const code = Number.isFinite(value) ? Math.abs(Math.round(value)) : this.#code;
    if (code > this.#code && this.#steps.length <= MAX_ANNOTATION_COUNT)
      this.#steps.push([this.#sampleCount, code]);
    this.#code = code;
    if (Number.isFinite(value)) this.#highBits &= code;
    if (value !== this.#value) this.#changeCount++;
    this.#value = value;
    this.#sampleCount++;
  }

  annotate(annotations: AnnotationList, timeOf: (sample: number) => number, warnings: Words[]): void {
    // A waveform under a trigger's name rises on a large share of its samples.
    const isWaveform =
      this.#steps.length > Math.min(MAX_ANNOTATION_COUNT, Math.max(100, this.#sampleCount / 10));
    // Codes hold still between events, and an analogue input never does, however little it moves.
    const isAnalogue = this.#changeCount > Math.max(100, this.#sampleCount / 5);
    // BioSemi's inputs 9 to 16 are high where nothing is plugged into them.
    const unused = this.#highBits >= 0xf000 ? this.#highBits & 0xff00 : 0;
    if (isWaveform || isAnalogue)
      warnings.push(say`${this.#label} changes too often to hold trigger codes, so it gave no markers.`);
    else for (const [sample, code] of this.#steps) annotations.add(timeOf(sample), 0, String(code - unused));
  }
}
