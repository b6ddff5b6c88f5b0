// What a file says that reviewers marked: its annotations, bad spans and bad channels.
import type { ReadOptions } from '../../src-shared/api/reading.ts';
import { countOf, say } from '../../src-shared/messages/message.ts';
import { UNREVIEWED } from '../../src-shared/study/session/reviewing.ts';
import type { Annotation, Session } from '../../src-shared/study/session/session.ts';
import { withEegOnly } from './choose-channels.ts';
import type { EegView } from './eeg-view.ts';
import type { RecordingFile } from './recording-file.ts';
import { sampleTable } from './sample-table/read-sample-table.ts';
import { isIdentityText, readCarried, type Carried } from './study/carried.ts';
import { parseNote, withReviewText } from './study/notes.ts';
import { readSetup } from './study/setup.ts';

type Marks = Pick<Session, 'annotations' | 'review'>;

/** A cell of Stillwave's CSV holds several texts, and a span's length is part of its text. */
const CSV_SPAN = /^(.*) \((\d+(?:\.\d+)?) s\)$/;
const PREFIXED = String.raw`(?:Review: |Stillwave identity: |(?:BAD_)?(?:Manual|Automatic|External|Event|Note|Problem)[:/])`;
const HAS_PREFIXED = new RegExp(String.raw`(?:^| \| )${PREFIXED}`);
/** Only after a prefix do quotation marks hold a text together. */
const CSV_PART = new RegExp(
  String.raw`(?:^| \| )(${PREFIXED}(?:"(?:[^"\\]|\\.)*"|(?! \| ).)*|(?:(?! \| ).)+)`,
  'gs',
);

function textsOfCell(text: string): string[] {
  return Array.from(text.matchAll(CSV_PART), ([, part]) => part);
}

/** Whether a cell is of Stillwave's CSV, whose columns somebody may have changed since. */
function isOwnCell(file: RecordingFile, text: string): boolean {
  return file.format === sampleTable.name && (file.isOwnTable === true || HAS_PREFIXED.test(text));
}

export function carriedBy(file: RecordingFile, view: EegView): Carried {
  const texts = file.annotations.flatMap(({ text }) => (isOwnCell(file, text) ? textsOfCell(text) : text));
  return readCarried(texts, view.sampleCount);
}

/** Adds a cell's texts to `marks`. */
function addCell({ text, startSample }: Annotation, view: EegView, marks: Marks): void {
  for (const written of textsOfCell(text).filter((one) => !isIdentityText(one))) {
    const [, name = written, sec = '0'] = CSV_SPAN.exec(written) ?? [];
    const sampleCount = Math.min(view.sampleCount - startSample, Math.round(Number(sec) * view.sampleRateHz));
    const review = withReviewText(marks.review, written);
    if (review) marks.review = review;
    else
      marks.annotations.push(
        parseNote({ startSample, sampleCount, text: name }) ?? {
          startSample,
          sampleCount: 0,
          text: written,
          kind: 'external',
        },
      );
  }
}

function foreignMarks(file: RecordingFile, view: EegView): Marks {
  const { sampleRateHz, sampleCount } = view;
  const sampleAt = (sec: number): number => Math.round(sec * sampleRateHz);
  const within = (sample: number): number => Math.min(sampleCount, Math.max(0, sample));
  const marks: Marks = { annotations: [], review: UNREVIEWED };
  let outsideCount = 0;
  for (const { onsetSec, durationSec, text } of file.annotations) {
    const [from, to] = [sampleAt(onsetSec), sampleAt(onsetSec + durationSec)];
    const note: Annotation = {
      startSample: within(from),
      sampleCount: within(to) - within(from),
      text,
      kind: 'external',
    };
    if (to < 0 || from > sampleCount) outsideCount++;
    else if (isOwnCell(file, text)) addCell(note, view, marks);
    // BAD is MNE's mark.
    else if (!isIdentityText(text))
      marks.annotations.push(/^bad(?![a-z])/i.test(text) ? { ...note, isBad: true } : note);
  }
  if (outsideCount > 0)
    view.warnings.push(say`Left out ${countOf(outsideCount, 'marker')} outside the signal.`);
  return marks;
}

/** Under the view's channel names. A BIDS table's status wins over the recording's own. Warnings go to the view's. */
export function marksOf(file: RecordingFile, view: EegView, options: ReadOptions = {}): Marks {
  const { annotations, review } = view.study ?? foreignMarks(file, view);
  const chosen = withEegOnly(file, { ...options, names: undefined }).channels;
  // A header can shorten a name, which the setup has whole.
  const whole = options.channels ? null : readSetup(file.annotations.map(({ text }) => text))?.channels;
  const written = whole?.length === chosen.length ? whole : chosen.map(({ name }) => name);
  return {
    annotations: annotations.flatMap((annotation) => {
      const channels = annotation.channels?.flatMap((name) => view.channels[written.indexOf(name)] ?? []);
      return channels?.length === 0 ? [] : { ...annotation, ...(channels && { channels }) };
    }),
    review: {
      ...review,
      badChannels: view.channels.filter(
        (_, at) => chosen[at].isBad ?? review.badChannels.includes(written[at]),
      ),
    },
  };
}
