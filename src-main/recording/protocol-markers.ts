import type { VisitStatus } from '../../src-shared/api/types.ts';
import { endOf } from '../../src-shared/signal/signal.ts';
import { hasEnded } from '../../src-shared/study/run/run-state.ts';

export interface ProtocolMarker {
  text: string;
  sample: number;
}

function phaseName({ name, trial }: { name: string; trial: number | null }): string {
  return trial === null ? name : `${name}/${trial}`;
}

/** What happened between two statuses of a visit, for other recorders. It holds no answer and no participant code. */
export function markersBetween(before: VisitStatus | null, now: VisitStatus): ProtocolMarker[] {
  const markers: ProtocolMarker[] = [];
  const add = (text: string, sample: number): void => void markers.push({ text, sample });
  const runningIn = ({ plan, state }: VisitStatus): { name: string; startSample: number } | null => {
    const step = plan.steps[state.stepIndex];
    const startSample = state.phaseStartSample;
    return step.kind === 'timed' && startSample !== null ? { name: phaseName(step), startSample } : null;
  };
  const [was, is] = [before && runningIn(before), runningIn(now)];
  if (now.state.signalStarted && !before?.state.signalStarted)
    add('session/start', before ? 0 : now.sampleCount);
  const ended = before ? now.phases.slice(before.phases.length) : [];
  const goesOn = was !== null && was.name === is?.name && was.startSample === is.startSample;
  // A phase that is cut before its first sample leaves no record.
  if (was && !goesOn && ended.length === 0) add(`${was.name}/cut`, was.startSample);
  for (const phase of ended) {
    if (phase.startSample !== was?.startSample) add(`${phaseName(phase)}/start`, phase.startSample);
    add(`${phaseName(phase)}/${phase.complete ? 'end' : 'cut'}`, endOf(phase));
  }
  if (is && !goesOn) add(`${is.name}/start`, is.startSample);
  for (const { text, kind, startSample } of before ? now.annotations.slice(before.annotations.length) : [])
    if (kind === 'marker') add(`marker/${text}`, startSample);
  if (now.state.signalStarted && hasEnded(now.state) && !(before && hasEnded(before.state)))
    add('session/end', now.sampleCount);
  return markers;
}
