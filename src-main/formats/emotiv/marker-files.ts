// EmotivPRO keeps the labels and lengths of its markers in files beside the recording.
import { z } from 'zod';
import { say } from '../../../src-shared/messages/message.ts';
import { firstPassing } from '../../../src-shared/numbers.ts';
import { numberIn } from '../delimited/cells.ts';
import { allRowsOf, columnOf, headOf, rowWith } from '../delimited/head.ts';
import { MAX_MARKER_COUNT } from '../delimited/markers.ts';
import type { Samples } from '../delimited/read-samples.ts';
import { MEGABYTE } from '../files.ts';
import { HEAD_BYTES, type Entry } from '../format.ts';
import type { RecordingFile } from '../recording-file.ts';
import { decodeText, narrower } from '../text.ts';

const MAX_BYTES = 16 * MEGABYTE;
const TOLERANCE_SEC = 0.25;
const INTERVAL_COLUMNS = [/^marker_id$/i, /^timestamp$/i, /^duration$/i, /^type$/i, /^marker_value$/i];

interface Marker {
  index: number;
  timeSec: number;
  durationSec: number;
  text: string;
}

const word = z.union([z.string(), z.number(), z.boolean()]).nullish();
const jsonSchema = z.object({
  Markers: z.array(
    z.object({
      index: z.number(),
      label: word,
      value: word,
      startDatetime: z.string(),
      endDatetime: z.string().nullish(),
    }),
  ),
});

export function isMarkerFile(head: Buffer): boolean {
  const text = narrower(head)(head).toString('latin1');
  if (/^\s*\{/.test(text)) return /"Markers"\s*:\s*\[/.test(text) && /"(startDatetime|recordId)"/.test(text);
  return (
    /^\W*latency\W+duration\W+type\W+marker_value\W/im.test(text) ||
    rowWith(headOf(head).rows, ...INTERVAL_COLUMNS) >= 0
  );
}

function textOf(...parts: z.infer<typeof word>[]): string {
  const words = parts.map((part) => String(part ?? '').trim()).filter((part) => !/^(|null)$/i.test(part));
  return [...new Set(words)].join(': ') || `Marker`;
}

function markersIn(bytes: Buffer): Marker[] {
  const { text } = decodeText(bytes);
  if (/^\s*\{/.test(text)) {
    return jsonSchema
      .parse(JSON.parse(text))
      .Markers.map(({ index, label, value, startDatetime, endDatetime }) => ({
        index,
        timeSec: Date.parse(startDatetime) / 1000,
        durationSec: (Date.parse(endDatetime ?? '') - Date.parse(startDatetime)) / 1000,
        text: textOf(label, value),
      }));
  }
  const rows = allRowsOf(bytes);
  const header = rowWith(rows, ...INTERVAL_COLUMNS);
  return rows.slice(header + 1).map((row) => {
    const [index, time, duration, type, value] = INTERVAL_COLUMNS.map(
      (name) => row[columnOf(rows[header], name)] ?? '',
    );
    return {
      index: numberIn(index),
      timeSec: numberIn(time),
      durationSec: numberIn(duration),
      text: textOf(type, value),
    };
  });
}

/** Without the extension and what EmotivPRO adds for streams and markers. */
function stemOf(name: string): string {
  return name
    .normalize('NFC')
    .toLowerCase()
    .replace(/(cortex)?(\.(md|mc|pm|fe|bp|markers?)|_intervalmarker)*\.\w+$/, '');
}

/** Null for a file of another kind. */
async function readMarkers(entry: Entry): Promise<Marker[] | null> {
  const bytes = Buffer.from(await entry.read(MAX_BYTES));
  return isMarkerFile(bytes.subarray(0, HEAD_BYTES)) ? markersIn(bytes) : null;
}

/**
 * Puts the markers of the side files in place of the bare ones in the rows, whose first track must be the marker index.
 * `stopSec` is the header's, which a file that was cut short does not reach.
 */
export async function addSideMarkers(samples: Samples, siblings: Entry[], stopSec: number): Promise<void> {
  const { file, tracks, onsetSec, timeSec } = samples;
  const rowCount = file.channels[0].sampleCount;
  const [firstSec, lastSec] = [timeSec(0), timeSec(rowCount - 1)];
  const rowOfIndex = new Map(tracks[0].markers.map(({ text, row }) => [Number(text), row]));
  const stem = stemOf(file.name);
  const found = new Map<number, Marker>();

  for (const entry of siblings) {
    const isNamesake = stemOf(entry.name) === stem;
    if (!/(\.json|marker.*\.csv)$/i.test(entry.name) || !stemOf(entry.name).startsWith(stem)) continue;
    const markers = await readMarkers(entry).catch(() => undefined);
    if (markers === null) continue;
    const shared = markers?.filter(({ index }) => rowOfIndex.has(index)) ?? [];
    const belongs =
      markers !== undefined &&
      markers.length <= MAX_MARKER_COUNT &&
      (isNamesake || (shared.length > 0 && !/^\d/.test(stemOf(entry.name).slice(stem.length)))) &&
      markers.every(
        (marker) => marker.timeSec > firstSec - 2 && marker.timeSec < Math.max(lastSec, stopSec || 0) + 2,
      ) &&
      shared.every(
        (marker) => Math.abs(timeSec(rowOfIndex.get(marker.index)!) - marker.timeSec) < TOLERANCE_SEC,
      );
    if (belongs) for (const marker of markers) found.set(marker.index, marker);
    else if (isNamesake)
      file.warnings.push(
        say`A marker file of the same name is damaged or from another recording, and was not used.`,
      );
  }

  // The rows' clock drifts against the stated rate, so times are looked up, not converted.
  const rowAt = (wantedSec: number): number =>
    firstPassing(rowCount - 1, (row) => timeSec(row) >= wantedSec - 0.002);
  const annotations: RecordingFile['annotations'] = [];
  const labelledRows = new Set<number>();
  for (const marker of found.values()) {
    if (marker.timeSec > lastSec + TOLERANCE_SEC) continue;
    const row = rowOfIndex.get(marker.index) ?? rowAt(marker.timeSec);
    const endRow = marker.durationSec > 0 ? Math.max(row, rowAt(marker.timeSec + marker.durationSec)) : row;
    annotations.push({
      onsetSec: onsetSec(row),
      durationSec: onsetSec(endRow) - onsetSec(row),
      text: marker.text,
    });
    if (rowOfIndex.has(marker.index)) labelledRows.add(row);
  }

  const [indices, values, ...hardware] = tracks.map(({ markers }) => markers);
  const bare = new Map<number, string>();
  for (const { row, text } of indices) bare.set(row, `Marker ${text}`);
  for (const { row, lastRow, text } of values)
    for (let at = row; at <= lastRow; at++) if (at === row || bare.has(at)) bare.set(at, text);
  for (const row of labelledRows) bare.delete(row);
  if ([...bare.values()].some((text) => text.startsWith('Marker ')))
    file.warnings.push(
      say`Some markers have no label. Keep EmotivPRO's marker file beside the recording, under the same name.`,
    );
  for (const [row, text] of [...bare, ...hardware.flat().map(({ row, text }) => [row, text] as const)])
    annotations.push({ onsetSec: onsetSec(row), durationSec: 0, text });
  file.annotations = annotations.sort((a, b) => a.onsetSec - b.onsetSec);
}
