import { say } from '../../../src-shared/messages/message.ts';
import { range } from '../../../src-shared/numbers.ts';
import { eegColumn, otherColumn, type Column, type Plan } from '../delimited/read-samples.ts';

export const UNNAMED_WARNING = say`The file does not say where its electrodes were, so they are numbered.`;

/** Every board's rows begin with a counter, the EEG and an accelerometer. */
export function boardColumns(
  eegCount: number,
  width: number,
  first = 0,
): Pick<Plan, 'channels' | 'counterColumn' | 'cycles'> {
  const channels: Column[] = [
    ...range(eegCount).map((index) => eegColumn(`Ch${index + 1}`, index + 1)),
    otherColumn('Sample Index', 0),
    ...['X', 'Y', 'Z'].map((axis, index) => otherColumn(`Accel ${axis}`, eegCount + 1 + index, 'g')),
  ];
  return {
    channels: channels
      .map((one) => ({ ...one, column: first + one.column }))
      .filter(({ column }) => column < width),
    counterColumn: first,
    cycles: eegCount === 4 ? [200, 201, 256] : [256],
  };
}
