// What to do about a fault, as the flag that does it and as the control that does it.
import { say, way, type Message } from './message.ts';

const control = (flags: string, title: Message): Message => way(flags, say`“${title}”`);
const underAdjust = (flags: string, title: Message): Message => way(flags, say`“${title}” under “Adjust…”`);

export const CONTROLS = {
  rate: underAdjust('--rate', say`Sample rate (Hz)`),
  unit: underAdjust('--unit', say`Unit`),
  channels: underAdjust('--channels', say`Channels`),
  participant: control('--participant', say`Participant`),
  overlay: control('--protocol, --start', say`Add the phases of a protocol`),
  labels: control('--labels', say`Choose a table`),
  columns: control('--columns', say`Columns of the table…`),
  columnsExample: control('--columns, as in file=A,participant=B,label=C', say`Columns of the table…`),
  labelsAndColumns: control('--labels and --columns', say`Choose a table`),
  showGroups: control('--show-groups', say`Show groups`),
  keepColumn: way('--keep', say`tick the column`),
  columnType: way('--types', say`“Type” beside the column`),
  codeColumn: control('--code-column', say`Column of codes`),
  valueChoice: way('--keep-ours or --take-theirs', say`“Values that differ”`),
  replace: way('--force', say`tick “Replace”`),
  allowDamaged: control('--allow-damaged', say`Back up even if some signal is damaged`),
};
