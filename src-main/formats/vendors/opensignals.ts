// OpenSignals text, from BITalino and biosignalsplux: a JSON comment that describes each device, then converter counts.
import { z } from 'zod';
import { UserError } from '../../../src-shared/errors.ts';
import { say, stock, type Words } from '../../../src-shared/messages/message.ts';
import { sum } from '../../../src-shared/numbers.ts';
import type { ByteSource } from '../byte-source.ts';
import { wallClockMs, wallClockText } from '../calendar.ts';
import { layoutFormat } from '../delimited/layout-format.ts';
import { eegColumn, otherColumn, type Column } from '../delimited/read-samples.ts';
import { HEAD_BYTES } from '../format.ts';
import { UNNAMED_WARNING } from '../openbci/boards.ts';
import { streamKindOf } from '../stream-kinds.ts';
import { narrower } from '../text.ts';

const SIGNATURE = /^# ?OpenSignals Text File Format/i;
/** BITalino's EEG sensor: its supply of 3.3 V over its gain of 41,782, by its data sheet. */
const BITALINO_SPAN_UV = 3.3e6 / 41_782;

const devicesSchema = z
  .record(
    z.string(),
    z.object({
      column: z.array(z.string()).max(100),
      label: z.array(z.string()),
      sensor: z.array(z.string()),
      resolution: z.array(z.number()),
      'sampling rate': z.number(),
      device: z.string().catch(''),
      position: z.number().catch(0),
      convertedValues: z.number().catch(0),
      date: z.string().catch(''),
      time: z.string().catch(''),
    }),
  )
  .refine((devices) => Object.keys(devices).length > 0);
type Device = z.infer<typeof devicesSchema>[string];

function devicesIn(source: ByteSource): Device[] {
  const head = source.read(0, HEAD_BYTES);
  try {
    const json = /^# ?(\{.*\})/m.exec(narrower(head)(head).toString())![1];
    return Object.values(devicesSchema.parse(JSON.parse(json))).sort((a, b) => a.position - b.position);
  } catch {
    throw new UserError(say`its second line, which describes the device, is damaged. Use the original file`);
  }
}

function columnsOf(device: Device, first: number, warnings: Words[]): Column[] {
  return device.column.flatMap((name, at): Column | [] => {
    const input = device.label.indexOf(name);
    if (input < 0) return [];
    const holds = streamKindOf(device.sensor[input] ?? '');
    if (!/^EEG/i.test(device.sensor[input] ?? ''))
      return { ...otherColumn(name, first + at, device.convertedValues && holds ? '' : 'counts'), holds };
    if (device.convertedValues) return eegColumn(name, first + at);
    const bits =
      device.resolution.length === device.column.length ? device.resolution[at] : device.resolution[input];
    if (/bitalino/i.test(device.device) && bits >= 1 && bits <= 32)
      return { ...eegColumn(name, first + at), zero: 2 ** (bits - 1), scale: BITALINO_SPAN_UV / 2 ** bits };
    warnings.push(
      say`${name} is EEG in a converter’s counts, whose scale Stillwave does not know. Save it from OpenSignals with converted values.`,
    );
    return otherColumn(name, first + at, 'counts');
  });
}

export const openSignals = layoutFormat(
  stock('OpenSignals text'),
  ({ rows }) => rows.slice(0, 5).some((row) => SIGNATURE.test(row.join(' '))),
  ({ rows }, _options, source) => {
    const devices = devicesIn(source);
    const [{ date, time, column, resolution, device }] = devices;
    const warnings: string[] = [];
    const firstOf = (at: number): number => sum(devices.slice(0, at).map((one) => one.column.length));
    const channels = devices.flatMap((one, at) => columnsOf(one, firstOf(at), warnings));
    if (warnings.length > 0 && !channels.some(({ kind }) => kind === 'eeg')) throw new UserError(warnings[0]);
    return {
      firstRow: rows.findLastIndex(([cell]) => cell.startsWith('#')) + 1,
      width: firstOf(devices.length),
      names: devices.flatMap((one) => one.column),
      channels,
      sampleRateHz: devices[0]['sampling rate'],
      counterColumn: column.indexOf('nSeq'),
      cycles: /bitalino/i.test(device) ? [2 ** resolution[0]] : [2 ** 16, 2 ** 32],
      markers: [],
      warnings: [...warnings, UNNAMED_WARNING],
      file: {
        startedAt: wallClockText(
          wallClockMs(`${date}-${time}`.split(/[-:]/).map((part) => Math.floor(Number(part || NaN)))),
        ),
      },
    };
  },
);
