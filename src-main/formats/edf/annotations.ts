import { UserError } from '../../../src-shared/errors.ts';
import { countOf } from '../../../src-shared/text.ts';
import type { ByteSource } from '../byte-source.ts';
import type { Interval, RecordingFile } from '../recording-file.ts';
import { decodeText } from '../text.ts';
import type { EdfHeader } from './header.ts';
import { recordsOf } from './records.ts';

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

/** Annotations and gaps, in seconds from the first sample. */
export function readTimeline(
  source: ByteSource,
  header: EdfHeader,
  warnings: string[],
): Pick<RecordingFile, 'annotations' | 'gaps'> {
  const carriers = header.signals.filter((signal) => signal.isAnnotations);
  const mayHaveGaps = header.format.endsWith('+D');
  if (carriers.length === 0) {
    if (mayHaveGaps)
      throw new UserError(
        'it is marked as discontinuous, but has no annotation signal to say where its gaps are',
      );
    return { annotations: [], gaps: [] };
  }

  const fastest = Math.max(
    0,
    ...header.signals.map((signal) => (signal.isAnnotations ? 0 : signal.samplesPerRecord)),
  );
  // Record times are rounded by their writers, so clearly less than a sample is no gap, and nearly one is.
  const toleranceSec = fastest > 0 ? (0.9 * header.recordSec) / fastest : Infinity;
  const annotations: RecordingFile['annotations'] = [];
  const gaps: Interval[] = [];
  let firstSec = 0;
  let lostSec = 0;
  let malformed = 0;
  for (const [number, record] of recordsOf(source, header, 0, header.recordCount)) {
    const lists = carriers
      .map(({ offsetBytes, samplesPerRecord }) =>
        record.subarray(offsetBytes, offsetBytes + samplesPerRecord * header.bytesPerSample),
      )
      .flatMap((bytes) => bytes.toString('latin1').split('\0'))
      .filter((raw) => raw !== '')
      .map((raw) => parseList(decodeText(Buffer.from(raw, 'latin1')).text));
    // The first list of a record, with an empty text, gives the record's own time.
    const recordStartSec = lists[0]?.texts[0] === '' ? lists[0].onsetSec : null;
    if (recordStartSec === null && mayHaveGaps)
      throw new UserError(`data record ${number + 1} does not say when it starts`);
    if (number === 0) firstSec = recordStartSec ?? 0;
    if (recordStartSec !== null && mayHaveGaps) {
      const expectedSec = number * header.recordSec + lostSec;
      const lateSec = recordStartSec - firstSec - expectedSec;
      if (lateSec <= -toleranceSec)
        throw new UserError(`data record ${number + 1} starts before the one before it ends`);
      if (lateSec >= toleranceSec) {
        gaps.push({ onsetSec: expectedSec, durationSec: lateSec });
        lostSec += lateSec;
      }
      if (lostSec > MAX_SPAN_SEC)
        throw new UserError(`data record ${number + 1} starts more than a year after the first`);
    }
    for (const list of lists) {
      if (!list) malformed++;
      for (const text of list?.texts ?? []) {
        if (list && text !== '')
          annotations.push({ onsetSec: list.onsetSec - firstSec, durationSec: list.durationSec, text });
      }
    }
  }
  if (malformed > 0) warnings.push(`Left out ${countOf(malformed, 'malformed annotation')}.`);
  return { annotations: annotations.sort((a, b) => a.onsetSec - b.onsetSec), gaps };
}
