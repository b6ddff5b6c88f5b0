import { UserError } from '../../../src-shared/errors.ts';
import { countOf, say, type Words } from '../../../src-shared/messages/message.ts';
import { checkGapCount, type AnnotationList } from '../events.ts';
import type { Interval } from '../recording-file.ts';
import { decodeText } from '../text.ts';
import type { EdfHeader, EdfSignal } from './header.ts';

// EDF+ section 2.2.2: onset [DURATION_MARK duration] TEXT_END (text TEXT_END)… NUL
const DURATION_MARK = '\x15';
const TEXT_END = '\x14';

const MAX_SPAN_SEC = 366 * 24 * 3600;

function parseList(text: string): (Interval & { texts: string[] }) | null {
  const [stamp, ...texts] = text.split(TEXT_END);
  const [onset, duration = '0'] = stamp.split(DURATION_MARK);
  if (texts.length === 0 || !/^[+-]\d{1,12}\.?\d*$/.test(onset) || !/^\d{0,12}\.?\d*$/.test(duration))
    return null;
  return { onsetSec: Number(onset), durationSec: Number(duration) || 0, texts };
}

/* eslint-disable no-control-regex -- the format's own marks */
const TIME_KEEPING = /^[+-][\d.]+\x14\x14/;
const NEXT_STAMP = /(?<=\x14)(?=[+-]\d+\.?\d*(?:\x15[\d.]+)?\x14[^\x14])/;
/* eslint-enable no-control-regex */

/** Nihon Kohden writes no zero byte between the lists of a record. */
function separated(raw: string): string[] {
  return TIME_KEEPING.test(raw) ? raw.split(NEXT_STAMP) : [raw];
}

/** Reads the annotation signals record by record. Times are seconds from the first sample. */
export class Timeline {
  /** How long after the header's start time the first sample was taken. */
  firstSec = 0;
  readonly carriers: EdfSignal[];
  readonly #header: EdfHeader;
  readonly #annotations: AnnotationList;
  readonly #isDiscontinuous: boolean;
  readonly #toleranceSec: number;
  readonly #gaps: Interval[] = [];
  #lostSec = 0;
  #driftSec = 0;
  #malformedCount = 0;
  #hasUsableTimes = true;

  constructor(header: EdfHeader, annotations: AnnotationList) {
    this.#header = header;
    this.#annotations = annotations;
    this.carriers = header.signals.filter((signal) => signal.isAnnotations);
    this.#isDiscontinuous = header.format.endsWith('+D');
    if (this.#isDiscontinuous && this.carriers.length === 0)
      throw new UserError(
        say`it is marked as discontinuous, but has no annotation signal to say where its gaps are`,
      );
    const fastest = Math.max(
      0,
      ...header.signals.map((signal) => (signal.isAnnotations ? 0 : signal.samplesPerRecord)),
    );
    // Record times are rounded by their writers, so clearly less than a sample is no gap, and nearly one is.
    // A file that calls itself continuous is doubted only over a whole record.
    this.#toleranceSec =
      fastest > 0 ? (0.9 * header.recordSec) / (this.#isDiscontinuous ? fastest : 1) : Infinity;
  }

  add(record: Buffer, number: number): void {
    const lists = this.carriers
      .flatMap(({ offsetBytes, samplesPerRecord }) =>
        record
          .toString('latin1', offsetBytes, offsetBytes + samplesPerRecord * this.#header.bytesPerSample)
          .split(/\0+/),
      )
      .filter((raw) => raw !== '')
      .flatMap(separated)
      .map((raw) => parseList(/[\x80-\xff]/.test(raw) ? decodeText(Buffer.from(raw, 'latin1')).text : raw));
    // The first list of a record, with an empty text, gives the record's own time.
    if (lists[0]?.texts[0] === '') this.#placeRecord(number, lists[0].onsetSec);
    else this.#distrust(say`data record ${number + 1} does not say when it starts`);
    for (const list of lists) {
      if (!list) this.#malformedCount++;
      else
        for (const text of list.texts)
          if (text !== '') this.#annotations.add(list.onsetSec - this.firstSec, list.durationSec, text);
    }
  }

  /** The gaps, once every record has been added. */
  finish(warnings: Words[]): Interval[] {
    if (this.#malformedCount > 0)
      warnings.push(say`Left out ${countOf(this.#malformedCount, 'malformed annotation')}.`);
    if (this.#isDiscontinuous || this.#gaps.length === 0) return this.#gaps;
    warnings.push(
      this.#hasUsableTimes
        ? say`It is marked as continuous, but the times of its records show ${countOf(this.#gaps.length, 'gap')}. The times were followed.`
        : say`The times of its records are out of order. It was read as continuous, as it is marked.`,
    );
    return this.#hasUsableTimes ? this.#gaps : [];
  }

  #placeRecord(number: number, startSec: number): void {
    if (number === 0) this.firstSec = startSec;
    const expectedSec = number * this.#header.recordSec + this.#lostSec;
    const lateSec = startSec - this.firstSec - expectedSec - this.#driftSec;
    if (lateSec <= -this.#toleranceSec)
      this.#distrust(say`data record ${number + 1} starts before the one before it ends`);
    else if (lateSec >= this.#toleranceSec) {
      checkGapCount(this.#gaps.push({ onsetSec: expectedSec, durationSec: lateSec }));
      this.#lostSec += lateSec;
      if (this.#lostSec > MAX_SPAN_SEC)
        this.#distrust(say`data record ${number + 1} starts more than a year after the first`);
    } else if (!this.#isDiscontinuous) this.#driftSec += lateSec;
  }

  /** Only a discontinuous file cannot do without the times of its records. */
  #distrust(cause: Words): void {
    if (this.#isDiscontinuous) throw new UserError(cause);
    this.#hasUsableTimes = false;
  }
}
