import { countOf, say, type Words } from '../../../src-shared/messages/message.ts';
import { wallClockMs, wallClockText } from '../calendar.ts';
import { AnnotationList, checkGapCount, sampleClock } from '../events.ts';
import type { Interval, RecordingFile } from '../recording-file.ts';
import { fieldsOf, parseSections } from './sections.ts';

const MAX_PAUSE_SEC = 366 * 24 * 3600;

interface Marker {
  text: string;
  isSegment: boolean;
  sample: number;
  sampleCount: number;
  /** NaN where it has no date. */
  dateMs: number;
}

// Mk<n>=type,description,position from 1,size,channel,YYYYMMDDhhmmssuuuuuu
function parseMarker(line: string): Marker | null {
  const [type, description, position = '', size = '', , date = ''] = fieldsOf(line);
  if (!/^\d{1,15}$/.test(position) || !/^\d{0,15}$/.test(size)) return null;
  const parts = /^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d)(\d{6})$/.exec(date)?.slice(1).map(Number);
  return {
    text: [type, description].filter(Boolean).join('/'),
    isSegment: type.toLowerCase() === 'new segment',
    sample: Math.max(0, Number(position) - 1),
    sampleCount: Number(size),
    dateMs: parts ? wallClockMs(parts) + parts[6] / 1000 : NaN,
  };
}

function gapsBetween(segments: readonly Marker[], sampleRateHz: number, warnings: Words[]): Interval[] {
  const gaps: Interval[] = [];
  let lostCount = 0;
  let undatedCount = 0;
  segments.forEach(({ sample, dateMs }, index) => {
    const before = index > 0 ? segments[index - 1] : { sample: 0, dateMs: NaN };
    const pauseCount = ((dateMs - before.dateMs) / 1000) * sampleRateHz - (sample - before.sample);
    if (sample === before.sample || (pauseCount > -1 && pauseCount < 0.5)) return;
    const isDated = pauseCount > 0 && pauseCount < MAX_PAUSE_SEC * sampleRateHz;
    if (!isDated) undatedCount++;
    const count = isDated ? Math.round(pauseCount) : 1;
    checkGapCount(
      gaps.push({ onsetSec: (sample + lostCount) / sampleRateHz, durationSec: count / sampleRateHz }),
    );
    lostCount += count;
  });
  if (undatedCount > 0)
    warnings.push(
      say`The file does not say how long the recording paused at ${countOf(undatedCount, 'new segment')}. Each pause is kept as a gap of one sample.`,
    );
  return gaps;
}

export function readMarkers(
  bytes: Uint8Array,
  sampleRateHz: number,
  storedCount: number,
  warnings: Words[],
): Pick<RecordingFile, 'startedAt' | 'annotations' | 'gaps'> {
  const listed = [...parseSections(bytes, warnings)('marker infos').values()].map(parseMarker);
  const sound = listed.filter((marker) => marker !== null);
  const markers = sound.filter(({ sample }) => sample < storedCount).sort((a, b) => a.sample - b.sample);
  if (sound.length < listed.length)
    warnings.push(say`Left out ${countOf(listed.length - sound.length, 'malformed marker')}.`);
  if (markers.length < sound.length)
    warnings.push(say`Left out ${countOf(sound.length - markers.length, 'marker')} after the last sample.`);

  const segments = markers.filter(({ isSegment }) => isSegment);
  const gaps = gapsBetween(segments, sampleRateHz, warnings);
  const timeOf = sampleClock(gaps, sampleRateHz);
  const annotations = new AnnotationList();
  for (const { isSegment, sample, sampleCount, text } of markers)
    if (!isSegment) annotations.add(timeOf(sample), sampleCount / sampleRateHz, text);
  return {
    startedAt: wallClockText(segments.find(({ sample }) => sample === 0)?.dateMs ?? NaN),
    annotations: annotations.inOrder(),
    gaps,
  };
}
