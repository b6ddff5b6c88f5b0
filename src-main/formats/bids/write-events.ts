import { english } from '../../../src-shared/messages/wording.ts';
import type { Span } from '../../../src-shared/signal/signal.ts';
import { situationsOf } from '../../../src-shared/study/protocol/protocol.ts';
import { RATING, roleOf } from '../../../src-shared/study/questionnaires/built-in.ts';
import { problemsOf } from '../../../src-shared/study/run/arithmetic/results.ts';
import type { Annotation, Phase, Session } from '../../../src-shared/study/session/session.ts';
import { blocksOf } from '../../../src-shared/study/session/timed-steps.ts';
import { conditionOf, trialsOf } from '../../../src-shared/study/session/trials.ts';
import { levelAt, type Bands } from '../../../src-shared/study/variables/labels.ts';
import { LEVEL_TARGETS, type LevelTarget } from '../../../src-shared/study/variables/targets.ts';
import { edfLabels } from '../edf/write-header.ts';
import { KIND_COLUMN, type Cells, type DescribedTable } from './tsv.ts';

/** MNE leaves whatever starts with BAD out of its epochs, and does not filter across this. */
const NO_SIGNAL = 'BAD_ACQ_SKIP';

function levelColumn({ id }: LevelTarget): string {
  return `level_${id.replace('-', '_')}`;
}

export function eventDescriptions({ light, moderate, severe }: Bands): DescribedTable['descriptions'] {
  const bands = `light from ${light}, moderate from ${moderate}, severe from ${severe}`;
  return {
    onset: { Description: 'Time from the first sample of the file. Gaps take up their time.', Units: 's' },
    duration: { Description: 'Length of the event.', Units: 's' },
    trial_type: {
      Description: `A phase's name; answer/FORM/ITEM; an annotation's kind, / and its text, with BAD_ in front if it marks bad signal; ${NO_SIGNAL} where no channel has signal; BAD_missing where some have none. The file holds filler in both.`,
    },
    sample: { Description: 'The first sample of the event, from 0.' },
    [KIND_COLUMN]: {
      Description:
        'What the row is. Stillwave reads these rows from the recording; leave it n/a in rows that you add.',
      Levels: {
        phase: 'A timed part of the protocol',
        answer: 'An answer, at the time it was given',
        marker: 'Set by a key, or imported',
        event: 'Noted by Stillwave, such as a pause',
        external: 'From an LSL marker stream',
        manual: 'Drawn by a reviewer',
        automatic: 'Suggested by Stillwave and accepted by a reviewer',
        problem: 'An arithmetic problem, from its showing to its answer',
        gap: 'Time without signal. One of no length joins pieces that are not continuous',
      },
    },
    situation: { Description: 'The number of the situation, from 1.' },
    attempt: {
      Description:
        'Rises each time a situation is repeated. Only the attempt that counts has ratings and levels.',
    },
    complete: { Description: 'Whether the phase ran to its end.', Levels: { yes: 'Whole', no: 'Cut short' } },
    ...Object.fromEntries(
      RATING.scale.items.map(({ id, ends = ['', ''] }) => [
        id,
        {
          Description: `${roleOf(RATING.scale.id)!.shortTitle} ${id} of the situation, from ${RATING.scale.min} (${ends[0].toLowerCase()}) to ${RATING.scale.max} (${ends[1].toLowerCase()}).`,
        },
      ]),
    ),
    ...Object.fromEntries(
      LEVEL_TARGETS.map((target) => [
        levelColumn(target),
        {
          Description: `Anxiety level from ${target.origin}${target.kind === 'bands' ? `: ${bands}` : ''}, unless overridden: see sessions.tsv.`,
        },
      ]),
    ),
    condition: {
      Description: "The label that the recording was imported with, or the condition of a protocol's block.",
    },
    channels: { Description: 'The channels of an annotation that is not on all.', Delimiter: ',' },
    detail: { Description: "A situation's title, an answer's value or a gap's reason." },
    response_time: { Description: 'From the showing of a problem to its answer.', Units: 's' },
    outcome: {
      Description: 'How a problem ended.',
      Levels: {
        right: 'Answered rightly',
        wrong: 'Answered wrongly',
        timeout: 'Its time ran out',
        cut: 'Its block ended first',
      },
    },
  };
}

function phaseCells(session: Session, phase: Phase, bands: Bands): Cells {
  const trial = trialsOf(session).find(({ phases }) => phases.includes(phase));
  return {
    situation: phase.trial,
    attempt: phase.attempt,
    complete: phase.complete ? 'yes' : 'no',
    ...trial?.rating,
    ...Object.fromEntries(
      LEVEL_TARGETS.map((target) => [
        levelColumn(target),
        trial && levelAt({ session, trial }, target, bands),
      ]),
    ),
    condition: conditionOf(session) ?? blocksOf(session).find((block) => block.phase === phase)?.condition,
    detail: phase.trial === null ? null : situationsOf(session.protocol).at(phase.trial - 1)?.title,
  };
}

/** The filler after the last sample has no row, because mne-bids keeps the file's own annotation of it. */
export function eventRows(session: Session, missing: readonly Span[], bands: Bands): Cells[] {
  const labels = edfLabels(session.channels);
  const seconds = (samples: number): number => Number((samples / session.sampleRateHz).toFixed(9));
  const row = (
    { startSample, sampleCount }: Span,
    kind: string,
    type: string,
    cells: Cells = {},
  ): Cells & { sample: number } => ({
    onset: seconds(startSample),
    duration: seconds(sampleCount),
    trial_type: type,
    sample: startSample,
    [KIND_COLUMN]: kind,
    ...cells,
  });
  const problemCells = (note: Annotation): Cells => {
    const problem = problemsOf({ annotations: [note] }).at(0);
    return problem
      ? {
          outcome: problem.outcome,
          response_time: problem.given === null ? null : seconds(problem.sampleCount),
        }
      : {};
  };
  return [
    ...session.phases.map((phase) => row(phase, 'phase', phase.name, phaseCells(session, phase, bands))),
    ...session.responses.flatMap(({ form, item, trial, attempt, value, sample }) =>
      sample === null
        ? []
        : row({ startSample: sample, sampleCount: 0 }, 'answer', `answer/${form}/${item}`, {
            situation: trial,
            attempt,
            detail: value,
          }),
    ),
    ...session.annotations.map((note) =>
      row(note, note.kind, `${note.isBad ? 'BAD_' : ''}${note.kind}/${note.text}`, {
        channels: note.channels?.map((name) => labels[session.channels.indexOf(name)]).join(),
        ...problemCells(note),
      }),
    ),
    ...session.gaps.map((gap) => row(gap, 'gap', NO_SIGNAL, { detail: english(gap.reason) })),
    ...missing.map((span) => row(span, 'gap', 'BAD_missing')),
  ].sort((a, b) => a.sample - b.sample);
}
