// The flow of participants as a figure for a paper.
import { joined, say, type Words } from '../messages/message.ts';
import type { Drawing } from '../reports/drawing.ts';
import { totalOfReasons, type Arm, type Flow, type Reasons } from '../study/progress/flow.ts';

const SIZE = 8;
const LINE = 11;
const PAD = 6;
const GAP = 16;
const BOX_WIDTH = 172;
const MAX_REASON_COUNT = 6;
const MAX_REASON_LENGTH = 30;

type Point = [x: number, y: number];

const short = (text: string): string =>
  text.length > MAX_REASON_LENGTH ? `${text.slice(0, MAX_REASON_LENGTH - 1)}…` : text;
const counted = (title: Words, count: number): Words => say`${title} (n = ${count})`;
const ifAny = (title: Words, count: number): Words[] => (count > 0 ? [counted(title, count)] : []);

function reasonLines(title: Words, reasons: Reasons): Words[] {
  return [
    counted(title, totalOfReasons(reasons)),
    ...[
      ...reasons
        .slice(0, MAX_REASON_COUNT)
        .map(({ reason, count }) => counted(short(reason) || say`No reason given`, count)),
      ...ifAny(say`Other reasons`, totalOfReasons(reasons.slice(MAX_REASON_COUNT))),
    ].map((line) => joined(['\u2003•', line])),
  ];
}

function lossLines({ droppedOut, withdrewCount, missedLastCount }: Arm): Words[] {
  return [
    ...reasonLines(say`Dropped out`, droppedOut),
    ...ifAny(say`Withdrew consent`, withdrewCount),
    ...ifAny(say`Missed the last visit`, missedLastCount),
  ];
}

export function flowFigure(flow: Flow): Drawing {
  const { arms, unallocated, allocatedCount } = flow;
  const pitch = BOX_WIDTH + 2 * GAP;
  const width = Math.max(arms.length * pitch, 2 * (BOX_WIDTH + 2 * GAP) + 4);
  const middle = width / 2;
  const shapes: Drawing['shapes'] = [];
  const line = (...points: Point[]): unknown =>
    shapes.push({ kind: 'line', points, ink: 'muted', width: 0.7 });
  const arrow = (from: Point, [x, y]: Point): void => {
    line(from, [x, y]);
    if (from[0] === x) line([x - 2.5, y - 4], [x, y], [x + 2.5, y - 4]);
    else line([x - 4, y - 2.5], [x, y], [x - 4, y + 2.5]);
  };
  const heightOf = (lines: readonly Words[]): number => lines.length * LINE + 2 * PAD;
  /** Returns its lower edge. */
  const box = (centre: number, top: number, lines: readonly Words[], height = heightOf(lines)): number => {
    const [left, right, bottom] = [centre - BOX_WIDTH / 2, centre + BOX_WIDTH / 2, top + height];
    line([left, top], [right, top], [right, bottom], [left, bottom], [left, top]);
    const isOne = height === heightOf(['']);
    lines.forEach((text, at) =>
      shapes.push({
        kind: 'label',
        x: isOne ? centre : left + PAD,
        y: top + PAD + (at + 0.5) * LINE,
        text,
        ink: 'text',
        size: SIZE,
        anchor: isOne ? 'middle' : 'start',
      }),
    );
    return bottom;
  };
  /** From one box of the trunk to the next, past those who leave on the way. */
  const onward = (top: number, aside: readonly Words[], next: Words): number => {
    const end =
      aside.length > 0 ? box(middle + 2 * GAP + BOX_WIDTH / 2, top + GAP / 2, aside) + GAP / 2 : top + GAP;
    if (aside.length > 0) arrow([middle, (top + end) / 2], [middle + 2 * GAP, (top + end) / 2]);
    arrow([middle, top], [middle, end]);
    return box(middle, end, [next]);
  };

  if (flow.isSimulated)
    shapes.push({
      kind: 'label',
      x: 2,
      y: 8,
      text: say`Simulated data`,
      ink: 'text',
      size: SIZE,
      anchor: 'start',
    });
  let y = box(middle, 2, [counted(say`Screened`, flow.screenedCount)]);
  y = onward(
    y,
    [
      ...reasonLines(say`Excluded`, flow.excluded),
      ...ifAny(say`Withdrew consent`, flow.withdrewUnenrolledCount),
      ...ifAny(say`In screening`, flow.inScreeningCount),
    ],
    counted(say`Enrolled`, flow.enrolledCount),
  );
  if (unallocated && allocatedCount !== null) {
    const { count, droppedOut, withdrewCount } = unallocated;
    const leftCount = totalOfReasons(droppedOut) + withdrewCount;
    y = onward(
      y,
      [...ifAny(say`Not allocated yet`, count - leftCount), ...ifAny(say`Left before allocation`, leftCount)],
      counted(say`Allocated`, allocatedCount),
    );
  }
  const centres = arms.map((_, at) => middle + (at - (arms.length - 1) / 2) * pitch);
  line([middle, y], [middle, y + GAP / 2]);
  line([centres[0], (y += GAP / 2)], [centres.at(-1)!, y]);
  const rows = [
    ...(arms[0].group === null ? [] : [arms.map(({ group, count }) => [counted(short(group!), count)])]),
    arms.map(lossLines),
    arms.map((arm) => [
      counted(say`Completed`, arm.completedCount),
      ...ifAny(say`Still in the study`, arm.ongoingCount),
    ]),
    arms.map((arm) => [counted(say`Analysed`, arm.analysedCount)]),
  ];
  for (const row of rows) {
    const height = Math.max(...row.map(heightOf));
    row.forEach((lines, at) => {
      arrow([centres[at], y], [centres[at], y + GAP]);
      box(centres[at], y + GAP, lines, height);
    });
    y += GAP + height;
  }
  return { width, height: y + 2, shapes };
}
