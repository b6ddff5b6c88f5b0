// OpenViBE's CSV: "Time:256Hz, Epoch", the channels, then three lists whose items are joined by colons.
import { describeChannels, withElectrodes } from '../channels.ts';
import { unconfirmed } from '../confirmation.ts';
import { numberIn } from '../delimited/cells.ts';
import { columnOf, filledWidth, rowWith } from '../delimited/head.ts';
import { layoutFormat } from '../delimited/layout-format.ts';
import type { MarkerColumn } from '../delimited/markers.ts';

const TIME = /^Time:(\d+(?:\.\d+)?) ?Hz$/i;

export const openVibe = layoutFormat(
  'OpenViBE CSV',
  ({ rows }) => rowWith(rows.slice(0, 5), TIME) >= 0,
  ({ rows }, { unit }) => {
    const header = rowWith(rows, TIME);
    const names = rows[header];
    const [time, id, date, duration] = [TIME, /^Event Id$/i, /^Event Date$/i, /^Event Duration$/i].map(
      (name) => columnOf(names, name),
    );
    const sampleRateHz = Number(TIME.exec(names[time])![1]);
    const own = names.flatMap((label, column) =>
      label === '' || /^(Time:|Epoch$|Event )/i.test(label) ? [] : { label, column, unit: unit ?? 'uV' },
    );
    const { channels, factors, eegUnit } = describeChannels(withElectrodes(own), undefined, []);
    if (!unit)
      throw unconfirmed(
        channels.map(({ name, kind }, at) => ({
          name,
          looksLikeEeg: kind === 'eeg',
          cells: rows.slice(header + 1).map((row) => row[own[at].column] ?? ''),
        })),
        { sampleRateHz },
      );
    const markersIn: MarkerColumn['markersIn'] = (row) => {
      const [dates, durations] = [date, duration].map((column) => row.text(column).split(':').map(numberIn));
      return row
        .text(id)
        .split(':')
        .map((text, at) => ({
          text,
          timing: {
            onsetSec: dates[at] - row.number(time) || 0,
            durationSec: Math.max(0, durations[at] || 0),
          },
        }));
    };
    return {
      firstRow: header + 1,
      width: filledWidth(names),
      channels: channels.map((channel, at) => ({ ...channel, column: own[at].column, scale: factors[at] })),
      sampleRateHz,
      timeSec: (row) => row.number(time),
      jitterSec: 'exact',
      markers: [{ column: id, markersIn }],
      file: { eegUnit },
    };
  },
);
