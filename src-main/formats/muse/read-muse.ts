import { UserError } from '../../../src-shared/errors.ts';
import { CONTROLS } from '../../../src-shared/messages/controls.ts';
import { say, stock } from '../../../src-shared/messages/message.ts';
import { sum } from '../../../src-shared/numbers.ts';
import { electrodeName } from '../../../src-shared/signal/electrodes.ts';
import { clockSec, numberIn, unixScale } from '../delimited/cells.ts';
import { columnOf, filledWidth, headOf, longHeadOf, rowWith } from '../delimited/head.ts';
import { eegColumn, otherColumn, readSamples } from '../delimited/read-samples.ts';
import type { Format } from '../format.ts';
import { middleOf, stepsOf } from '../series.ts';

const MONITOR_COLUMNS = [/^timestamp$/i, /^RAW_TP9$/i];
const LSL_COLUMNS = [/^timestamps$/i, /^TP9$/i, /^AF7$/i, /^AF8$/i, /^TP10$/i];
/** Just under one packet of 12 samples, the least that can be lost. */
const LSL_JITTER_SEC = 0.04;

/** 256 Hz, or 220 on the first Muse. Single steps mislead, as they are rounded and come in bursts. */
export function museRateHz(timesSec: number[]): number {
  const allSteps = stepsOf(timesSec);
  // Among evenly spaced times, even one lost packet stands out.
  const isEven = allSteps.filter((step) => step > 0.002 && step < 0.006).length > 0.8 * allSteps.length;
  const steps = allSteps.filter((step) => Math.abs(step) < (isEven ? LSL_JITTER_SEC : 0.3));
  const measuredHz = steps.length / sum(steps);
  if (Math.abs(measuredHz / 220 - 1) < 0.03 && sum(steps) > 2) return 220;
  if (timesSec.length < 256 || Math.abs(measuredHz / 256 - 1) < 0.12) return 256;
  throw new UserError(
    say`its times fit neither of the Muse's rates, 256 and 220 Hz. Give the true rate with ${CONTROLS.rate}`,
  );
}

function checkWaveform(timesSec: number[]): void {
  const stepSec = middleOf(stepsOf(timesSec));
  if (stepSec > 0.05)
    throw new UserError(
      say`it has one row every ${Number(stepSec.toPrecision(1))} s, so it holds isolated readings and no waveform. In Mind Monitor, set Recording Interval to Constant and record again`,
    );
}

export const mindMonitor: Format = {
  name: stock('Mind Monitor CSV'),
  extensions: ['.csv'],
  recognises: (head) => rowWith(headOf(head).rows, ...MONITOR_COLUMNS) >= 0,
  async open(source, context) {
    const head = longHeadOf(source);
    const header = rowWith(head.rows, ...MONITOR_COLUMNS);
    const names = head.rows[header] ?? [];
    const [time, raw] = MONITOR_COLUMNS.map((name) => columnOf(names, name));
    const cells = head.rows.slice(header + 1).flatMap((row) => (row[raw] ? row[time] : []));
    const timesSec = cells.map(clockSec).filter(Number.isFinite);
    if (timesSec.length < cells.length / 2)
      throw new UserError(
        say`its times have lost their seconds or their form, as happens in a spreadsheet. Use the original file`,
      );
    checkWaveform(timesSec);
    const { file } = await readSamples(source, context, {
      format: mindMonitor.name,
      head,
      firstRow: header + 1,
      width: filledWidth(names),
      names,
      channels: names.flatMap((name, column) => {
        const site = /^RAW_/i.test(name) && electrodeName(name.slice(4));
        if (site) return eegColumn(site, column);
        return /^(AUX|Accelerometer|Gyro|HSI)_|^HeadBandOn$/i.test(name) ? otherColumn(name, column) : [];
      }),
      sampleRateHz: context.options.sampleRateHz ?? museRateHz(timesSec),
      isRateInferred: context.options.sampleRateHz === undefined,
      timeSec: (rows) => clockSec(rows.text(time)),
      isLocalTime: true,
      hasEventRows: true,
      // A connection event ends in the headband's serial.
      markers: [
        { column: columnOf(names, /^elements$/i), label: (text) => text.replace(/(connected)\b.*/i, '$1') },
      ],
    });
    return file;
  },
};

export const museLsl: Format = {
  name: stock('muse-lsl CSV'),
  extensions: ['.csv'],
  recognises: (head) => rowWith(headOf(head).rows, ...LSL_COLUMNS) >= 0,
  async open(source, context) {
    const head = longHeadOf(source);
    const header = rowWith(head.rows, ...LSL_COLUMNS);
    const names = head.rows[header] ?? [];
    const time = columnOf(names, LSL_COLUMNS[0]);
    const channels = names.flatMap((name, column) => {
      const site = electrodeName(name);
      return site ? eegColumn(site, column) : /aux/i.test(name) ? otherColumn(name, column, 'µV') : [];
    });
    const body = head.rows.slice(header + 1);
    const markers = names.flatMap((name, column) => {
      if (!name || column === time || channels.some((channel) => channel.column === column)) return [];
      // A column that is filled throughout is an index or a note, such as who was recorded.
      const isSparse =
        body.filter((row) => row[column] && numberIn(row[column]) !== 0).length < body.length / 2;
      if (!isSparse && !/marker/i.test(name)) return [];
      return {
        column,
        label: (value: string) => (/^(markers?\d*|unnamed.*)$/i.test(name) ? value : `${name}: ${value}`),
      };
    });
    // Some recorders add the marker column without a name.
    const width = filledWidth(names);
    const times = body.map((row) => numberIn(row[time] ?? '')).filter(Number.isFinite);
    const scale = unixScale(times[0]) ?? 1;
    const timesSec = times.map((value) => value * scale);
    const { file } = await readSamples(source, context, {
      format: museLsl.name,
      head,
      firstRow: header + 1,
      width: markers.length > 0 ? width : width + 1,
      names,
      channels,
      sampleRateHz: context.options.sampleRateHz ?? museRateHz(timesSec),
      isRateInferred: context.options.sampleRateHz === undefined,
      timeSec: (rows) => rows.number(time) * scale,
      jitterSec: LSL_JITTER_SEC,
      markers: markers.length > 0 ? markers : [{ column: width }],
    });
    return file;
  },
};
