// What each command prints with --json, for its help and for the manual.
import { COHORT_KEYS } from '../../src-shared/study/released-keys.ts';

const MENDED = '`{sessions, changes, warnings, changed}`';

export const JSON_KEYS: Partial<Record<string, string>> = {
  import: '`{sessions, existing, warnings}`',
  export: '`{path, warnings}`',
  report: '`{path, pageCount, warnings, summary}`',
  simulate: 'that of `import`, with `simulated`',
  inspect:
    '`{format, startedAt, channels: [{name, kind, unit, sampleRateHz, samples, mean, min, max}], annotations, gaps, warnings}`',
  plan: '`{plan, variables}`',
  participants:
    '`[{code, variables, sessions, status, simulated}]`, or for a preview `{columns, added, updated, changes, fault, warnings}`',
  enter: '`[{field, spot, value, at, operator, reason}]`',
  allocate: '`{code, group}`',
  schedule: '`[{code, status, group, simulated, visits: [{visit, state, session, missingCount, window}]}]`',
  flow: '`{screenedCount, excluded, enrolledCount, allocatedCount, arms, …}`',
  assign: '`{id, visit}`',
  sessions:
    '`[{id, participant, visit, protocol, status, durationSec, dataKind, simulated, source, startedAt, reviewState, badChannels, preprocessed}]`',
  show: 'that of `sessions`, with `{channels, sampleRateHz, streams, phases, responses, scores, demographics, blocks, disclosure, labels, annotations, gaps, overrides, note, history}`',
  variables: '`[{id, title, scope, type, source, unit, range, levels}]`',
  table: 'a list of rows, or `{paths, rowCount}`',
  labels: '`{scheme, unit, counts, dataKinds}`',
  cohort: `\`{dataKind, simulated, ${COHORT_KEYS}, quality}\``,
  devices: '`[{id, name, description, dataKind}]`',
  doctor: '`{checks: [{subject, status, text}]}`, where `status` is `ok`, `absent` or `fault`',
  protocols: '`[{id, builtIn, …}]`',
  record:
    'a line for each event: `recording`, `phase`, `gap`, `signal-lost`, `signal-back`, `sensor-lost`, `sensor-back` and `finished`',
  heart: '`{usable, beatsSec, correctedSec, faults, meanBpm, rmssdMs, sdnnMs, phases, …}`',
  course:
    '`{hierarchy, sessions: [{id, exposures: [{item, ratings, unansweredSec, peak, end, …}], notes}], homework}`',
  features: '`{columns: [{name, unit, channels, band}], epochs: [{values, …}], warnings}`',
  stats:
    '`{analysis, tests: [{outcome, test, n, statistic, df, pValue, pAdjusted, effect: {name, value, interval}, terms, contrasts, text, leftOut}], groups, levels, clusters, table, warnings}`',
  analyses: '`[{id, question, title, finding, keptAt, stale}]`',
  'write-up': '`{path, analysisCount}`',
  evaluate:
    '`{result, accuracy, balancedAccuracy, kappa, majorityRate, chanceRate, interval, pValue, classes, confusion, perClass, auc, byTrial, byParticipant, participants, identity, findings, verdict, optimistic, validated, simulated, digest, …}`, or for a number `{mae, baselineMae, rmse, r2, interval, gainInterval, pValue, scatter, …}`',
  train: 'that of `evaluate`, with `{model, name}`',
  predict: '`{model, classes, validated, simulated, epochs, abstained, phases, warnings}`',
  backup: '`{path, madeAt, kind, encrypted, participants, holdsWithdrawn}`',
  restore: '`{sessionCount, keptIn, warnings}`',
  merge:
    '`{added, existingCount, updatedCount, reviewedOnBoth, conflicts, withdrawnCodes, protocols, addedPeople, valueCount, valueConflicts, warnings, merged}`',
  withdraw: '`{sessionCount, results, models, backups, leftovers, warnings, erased}`',
  rename: MENDED,
  join: MENDED,
  move: MENDED,
  amend: MENDED,
  remove: MENDED,
  bin: '`[{id, participant, protocol, durationSec, dataKind, removedAt, reason}]`',
};
