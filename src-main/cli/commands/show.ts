import type { Command } from 'commander';
import { UserError } from '../../../src-shared/errors.ts';
import { say, styled, type Words } from '../../../src-shared/messages/message.ts';
import type { Span } from '../../../src-shared/signal/signal.ts';
import { streamHeaderSchema } from '../../../src-shared/signal/stream.ts';
import { bandOf, scoreText } from '../../../src-shared/study/questionnaires/answers.ts';
import {
  INTERVIEW,
  isInterviewForm,
  QUESTIONNAIRES,
  RATING,
} from '../../../src-shared/study/questionnaires/built-in.ts';
import { bandsIn } from '../../../src-shared/study/released-keys.ts';
import { describeEdit } from '../../../src-shared/study/review/describe-edit.ts';
import { fieldOf } from '../../../src-shared/study/review/exposure-fields.ts';
import type { Edit, HistoryEntry } from '../../../src-shared/study/review/review.ts';
import {
  blockResultsOf,
  DISCLOSURE_CAUTION,
  disclosureOf,
} from '../../../src-shared/study/run/arithmetic/performance.ts';
import {
  demographicsOf,
  formsOf,
  hasInterview,
  hasRating,
  interviewTotal,
  scoreOf,
} from '../../../src-shared/study/session/forms.ts';
import { durationSecOf, type Annotation, type Session } from '../../../src-shared/study/session/session.ts';
import { conditionOf, trialsOf } from '../../../src-shared/study/session/trials.ts';
import { RULES } from '../../../src-shared/study/variables/cohort.ts';
import { cohortTotal } from '../../../src-shared/study/variables/cutoffs.ts';
import { levelAt, sessionLevel, type Bands } from '../../../src-shared/study/variables/labels.ts';
import { PRESETS, type Preset } from '../../../src-shared/study/variables/targets.ts';
import { clockTime, percent } from '../../../src-shared/text.ts';
import type { Core } from '../../core.ts';
import { parseId, print, table, warn, withCore, type Register } from '../command.ts';
import { sessionSummary } from '../session-json.ts';

export async function findSession(core: Core, id: number): Promise<Session> {
  const session = (await core.call('sessions.list')).find((candidate) => candidate.id === id);
  if (!session)
    throw new UserError(`There is no session ${id} in this workspace. \`stillwave sessions\` lists them.`);
  return session;
}

function sessionJson(session: Session, bands: Bands, history: HistoryEntry[]): object {
  const { channels, sampleRateHz } = session;
  const timed = <T extends Span>(item: T): object => ({
    ...item,
    onsetSec: item.startSample / sampleRateHz,
    durationSec: item.sampleCount / sampleRateHz,
  });
  const labelsOf = (target: Preset): [string, unknown][] => {
    if (target.kind === 'bands') return [[target.id, levelAt({ session }, target, bands)]];
    if (target.kind === 'rule')
      return [
        [
          target.id,
          trialsOf(session).map((trial) => ({
            trial: trial.trial,
            label: levelAt({ session, trial }, target, bands),
          })),
        ],
      ];
    if (target.kind === 'condition') return [[target.id, conditionOf(session)]];
    // Only fixed cut-offs can class a single session.
    const total = target.kind === 'cohort' && target.fixed ? cohortTotal(session, target) : null;
    return target.kind === 'cohort' && total !== null
      ? [[target.id, bandOf(QUESTIONNAIRES[target.questionnaire], total)]]
      : [];
  };
  return {
    ...sessionSummary(session),
    channels,
    sampleRateHz,
    streams: [
      ...(channels.length > 0
        ? [{ kind: 'eeg', channels, sampleRateHz, unit: 'µV', source: session.source }]
        : []),
      ...(session.streams ?? []).map((one) => streamHeaderSchema.parse(one)),
    ],
    phases: session.phases.map(timed),
    responses: session.responses,
    scores: {
      ...Object.fromEntries(INTERVIEW.forms.map(({ form }) => [form, interviewTotal(session, form)])),
      ...Object.fromEntries(formsOf(session).map((step) => [step.form, scoreOf(session, step)])),
    },
    demographics: Object.fromEntries(demographicsOf(session).map(({ id, value }) => [id, value])),
    blocks: blockResultsOf(session).map(timed),
    disclosure: disclosureOf(session),
    labels: Object.fromEntries(PRESETS.flatMap(labelsOf)),
    annotations: session.annotations.map((one) => timed({ channels: null, isBad: false, ...one })),
    gaps: session.gaps.map(timed),
    overrides: session.review.overrides,
    note: session.review.note,
    history,
  };
}

function annotationText({ text, kind, isBad, channels }: Annotation): string {
  return `${text} (${[kind, isBad && 'bad', channels?.join(' ')].filter(Boolean).join(', ')})`;
}

function editText(edit: Edit, session: Session): Words {
  const { sampleRateHz } = session;
  const isOfExposure = edit.kind === 'answer' && fieldOf(session, edit) !== undefined;
  if (isOfExposure || edit.kind === 'layout' || edit.kind === 'channels' || edit.kind === 'bin') {
    const { subject, before, after } = describeEdit(session, edit);
    return say`${styled('lower', subject)}: ${before ?? 'none'} → ${after ?? 'none'}`;
  }
  const valueText = (value: typeof edit.after): string =>
    typeof value === 'object' && value
      ? `${annotationText(value)} at ${(value.startSample / sampleRateHz).toFixed(2)} s for ${(value.sampleCount / sampleRateHz).toFixed(2)} s`
      : value === null || value === ''
        ? 'none'
        : String(value);
  const subject = [
    edit.kind,
    'channel' in edit && edit.channel,
    'target' in edit && edit.target,
    edit.kind === 'answer' ? [edit.form, edit.trial, edit.item] : edit.kind === 'paper' && [edit.form],
  ];
  return `${subject.flat().filter(Boolean).join(' ')}: ${valueText(edit.before)} → ${valueText(edit.after)}`;
}

/** The lines for forms other than the interviews. */
function formLines(session: Session): string[] {
  const disclosure = disclosureOf(session);
  return [
    ...formsOf(session)
      .filter(({ form, scale }) => !isInterviewForm(form) && scale.scoring !== 'none')
      .map((step) => {
        const score = scoreOf(session, step);
        if (score === null) return `${step.title}: not complete`;
        const band = bandOf(step.scale, score);
        return `${step.title}: ${scoreText(step.scale, score)}${band ? ` (${band})` : ''}`;
      }),
    ...demographicsOf(session).map(({ title, value }) => `${title}: ${value}`),
    ...(disclosure ? [`Disclosure: ${disclosure}`] : []),
  ];
}

function sessionText(session: Session, bands: Bands, history: HistoryEntry[]): string {
  const { state, badChannels, overrides, note } = session.review;
  const overridden = Object.entries(overrides).map(([target, level]) => `${target} (${level})`);
  const seconds = (samples: number): string => (samples / session.sampleRateHz).toFixed(2);
  const interview = (form: string): string => {
    const level = sessionLevel(session, form, bands);
    return `${interviewTotal(session, form) ?? 'not rated'}${level ? ` (${level})` : ''}`;
  };
  const condition = conditionOf(session);
  const [items, rules] = [RATING.scale.items.map(({ id }) => id), RULES.toReversed()];
  const trials = trialsOf(session).map((trial) => [
    trial.trial,
    ...items.map((id) => trial.rating?.[id] ?? null),
    ...rules.map((rule) => levelAt({ session, trial }, rule, bands)),
  ]);
  const blocks = blockResultsOf(session).map((block) => [
    block.title,
    block.problemCount,
    block.rightShare === null ? null : percent(block.rightShare, 0),
    block.timeoutCount,
    block.meanResponseSec?.toFixed(2) ?? null,
    block.meanLimitSec?.toFixed(2) ?? null,
  ]);
  const events = [
    ...session.phases.map((phase) => ({
      ...phase,
      text: [phase.name, phase.trial, !phase.complete && '(cut short)'].filter(Boolean).join(' '),
    })),
    ...session.gaps.map((gap) => ({ ...gap, text: say`gap: ${gap.reason}` })),
    ...session.annotations
      .filter(({ kind }) => kind !== 'problem')
      .map((one) => ({ ...one, text: annotationText(one) })),
  ].sort((a, b) => a.startSample - b.startSample);
  return [
    [
      `Session ${session.id}: ${session.participant}, ${session.protocol.title}, ${session.status}, ${clockTime(durationSecOf(session))}`,
      `${session.source} (${session.dataKind}), ${session.channels.length} channels at ${session.sampleRateHz} Hz`,
      ...(session.streams ?? []).map(
        (one) => `Also ${one.kind}: ${one.channels.join(', ')} at ${one.sampleRateHz} Hz`,
      ),
      hasInterview(session) &&
        `${INTERVIEW.shortTitle} ${INTERVIEW.forms.map(({ form, place }) => `${place}: ${interview(form)}`).join('; ')}`,
      condition !== null && `Label: ${condition}`,
      ...formLines(session),
    ]
      .filter(Boolean)
      .join('\n'),
    [
      `Review: ${state}`,
      badChannels.length > 0 && `Bad channels: ${badChannels.join(', ')}`,
      overridden.length > 0 && `Overridden labels: ${overridden.join(', ')}`,
      note && `Note: ${note}`,
    ]
      .filter(Boolean)
      .join('\n'),
    blocks.length > 0 &&
      table(['block', 'problems', 'right', 'time-outs', 'response (s)', 'limit (s)'], blocks),
    hasRating(session) &&
      trials.length > 0 &&
      table(['situation', ...items, ...rules.map(({ id }) => id)], trials),
    events.length > 0 &&
      table(
        ['onset (s)', 'duration (s)', 'what'],
        events.map((event) => [seconds(event.startSample), seconds(event.sampleCount), event.text]),
      ),
    history.length > 0 &&
      table(
        ['changed', 'by', 'action', 'what', 'reason'],
        history.flatMap(({ at, operator, action, edits, reason, isSetAside }) =>
          edits.map((edit) => [
            at,
            operator,
            isSetAside ? `${action} (merged, not applied)` : action,
            editText(edit, session),
            reason,
          ]),
        ),
      ),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export const show: Register = (program) =>
  program
    .command('show')
    .description("show a session's phases, answers, labels and history")
    .argument('<id>', 'an id from `stillwave sessions`', parseId)
    .action((id: number, _options, command: Command) =>
      withCore(command, async (core) => {
        const session = await findSession(core, id);
        const bands = bandsIn(await core.call('settings.get'));
        const history = await core.call('review.history', { id });
        if (disclosureOf(session) === 'owed') warn([DISCLOSURE_CAUTION]);
        print(command, sessionJson(session, bands, history), () => sessionText(session, bands, history));
      }),
    );
