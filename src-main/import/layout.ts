// The phases and labels that are laid over a recording, at its import or afterwards.
import type { Overlay } from '../../src-shared/api/import.ts';
import { say, type Words } from '../../src-shared/messages/message.ts';
import {
  labelledRecording,
  protocolById,
  withOptions,
  type Protocol,
} from '../../src-shared/study/protocol/protocol.ts';
import { layPhases } from '../../src-shared/study/session/lay-phases.ts';
import type { Session } from '../../src-shared/study/session/session.ts';
import { conditionResponse } from '../../src-shared/study/session/trials.ts';

type Clock = Pick<Session, 'sampleRateHz' | 'sampleCount'>;
type Study = Pick<Session, 'protocol' | 'phases' | 'responses'>;

/** A recording without phases gets one for the whole of it. */
export function withLabel(
  { sampleCount, sampleRateHz, protocol, phases, responses }: Clock & Study,
  label: string,
): Study {
  const labelled = [...responses.filter(({ form }) => form !== 'condition'), conditionResponse(label)];
  if (phases.length > 0) return { protocol, phases, responses: labelled };
  return {
    protocol: labelledRecording(sampleCount / sampleRateHz),
    phases: [{ name: 'recording', trial: 1, attempt: 1, startSample: 0, sampleCount, complete: true }],
    responses: labelled,
  };
}

/** `own` are the workspace's protocols. */
export function overlaid(
  clock: Clock,
  overlay: Overlay,
  own: readonly Protocol[],
  warnings: Words[],
): Omit<Study, 'responses'> {
  const known = protocolById(overlay.protocol, own);
  const isShuffled = (step: Protocol['steps'][number]): boolean =>
    known.seed === undefined && step.kind === 'each-situation' && step.order === 'random';
  if (known.steps.some(isShuffled))
    warnings.push(
      say`The protocol draws the order of its situations for each visit. They were laid in the order of its list.`,
    );
  const steps = known.steps.map((step) => (isShuffled(step) ? { ...step, order: 'fixed' as const } : step));
  const protocol = withOptions(
    { ...known, steps },
    { baseline: overlay.baseline ?? true, situations: known.situations },
  );
  const laid = layPhases(protocol, overlay, clock);
  warnings.push(...laid.warnings);
  return { protocol, phases: laid.phases };
}
