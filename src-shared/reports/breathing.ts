import { say } from '../messages/message.ts';
import { argMax } from '../numbers.ts';
import { feedbackIn } from '../study/session/exposures.ts';
import type { Session } from '../study/session/session.ts';
import { begunStepsOf } from '../study/session/timed-steps.ts';
import type { Section } from './sections.ts';

/** Each whole pace with the mean of what was shown. Among several, the largest swing of the heart is marked. */
export function breathingSections(session: Session): Section[] {
  const paces = begunStepsOf(session).flatMap(({ step: { pacer }, phase }) =>
    pacer && pacer.feedback !== 'none'
      ? { ...pacer, value: feedbackIn(session, pacer.form, phase), isWhole: phase.complete }
      : [],
  );
  return [...Map.groupBy(paces, ({ form }) => form).values()].flatMap((own): Section | [] => {
    const measured = own.filter(({ value, isWhole }) => value !== null && isWhole);
    if (own.every(({ value }) => value === null)) return [];
    const isHeart = own[0].feedback === 'heart';
    const best =
      isHeart && measured.length > 1 ? measured[argMax(measured.map(({ value }) => value!))] : undefined;
    return {
      kind: 'table',
      title: say`Paced breathing`,
      isNarrow: true,
      columns: [
        { title: say`Breaths a minute` },
        { title: isHeart ? say`Swing of the heart rate (bpm)` : say`Share of alpha (%)`, isNumber: true },
      ],
      rows: own.map((one) => ({
        cells: [String(one.breathsPerMin), one.value?.toFixed(1) ?? null],
        isStrong: one === best,
      })),
      notes: [
        say`The mean of the feedback that was shown. Whether they kept to the pace is not measured.`,
        ...(best ? [say`The swing was largest at ${best.breathsPerMin} breaths a minute.`] : []),
      ],
    };
  });
}
