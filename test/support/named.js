// The built-in questionnaires and presets by their names, which tests may use and the source may not.
import { interviewTotal } from '../../src-shared/study/session/forms.ts';
import { english } from '../../src-shared/messages/wording.ts';
import { cohortCutoffs, cohortRanges, cohortTotal } from '../../src-shared/study/variables/cutoffs.ts';
import { balanceOf } from '../../src-shared/study/variables/label-counts.ts';
import { hasLabels } from '../../src-shared/study/variables/labelled.ts';
import { DEFAULT_BANDS, levelAt, levelByRule } from '../../src-shared/study/variables/labels.ts';
import { cohortOf } from '../../src-shared/study/variables/cohort.ts';
import { cohortJson } from '../../src-shared/study/released-keys.ts';
import { Study } from '../../src-shared/study/variables/study.ts';
import { LEVEL_TARGETS, PRESETS, targetOf } from '../../src-shared/study/variables/targets.ts';

const preset = (scheme) => targetOf({ scheme });

export const DASPS_HAMA_BANDS = DEFAULT_BANDS;
export const LEVEL_SCHEMES = LEVEL_TARGETS.map(({ id }) => id);
export const hamaTotalOf = interviewTotal;
export const samLevel = (rating) => levelByRule(preset('sam'), rating);
export const gradedSamLevel = (rating) => levelByRule(preset('sam-graded'), rating);
export const trialLevel = (session, trial, scheme, bands) =>
  levelAt({ session, trial }, preset(scheme), bands);
export const staiTotalOf = (session) => cohortTotal(session, preset('stai'));
export const staiCutoffs = (scheme, count, totals) => cohortCutoffs(preset(scheme), count, totals);
export const staiRangesText = (cutoffs) => english(cohortRanges(preset('stai'), cutoffs));

export function countLevels(sessions, scheme, bands) {
  return Object.fromEntries(balanceOf(new Study(sessions, bands), sessions, preset(scheme)).counts);
}

export function schemesWithLabels(sessions, bands) {
  const study = new Study(sessions, bands);
  return PRESETS.filter((one) => sessions.some((session) => hasLabels(study, session, one))).map(
    ({ id }) => id,
  );
}

/** As `stillwave cohort --json` gives it. */
export function cohortFigures(sessions, bands) {
  return cohortJson(cohortOf(new Study(sessions, bands)));
}
