// A two-group, three-visit trial with a planted effect, under way today.
import type { Database } from 'better-sqlite3';
import planFile from '../../resources/simulated-study.json' with { type: 'json' };
import type { ImportResult } from '../../src-shared/api/types.ts';
import { UserError } from '../../src-shared/errors.ts';
import { say, stock } from '../../src-shared/messages/message.ts';
import { clamp, range } from '../../src-shared/numbers.ts';
import { gaussian, seededRandom, shuffled, type Random } from '../../src-shared/random.ts';
import { parsePlanFile } from '../../src-shared/study/editing/plan-file.ts';
import { dayOf, daysAfter } from '../../src-shared/study/plan/days.ts';
import { formsOf } from '../../src-shared/study/session/forms.ts';
import { GROUP } from '../../src-shared/study/variables/declared.ts';
import { atVisit, FIELDS, type Spot } from '../../src-shared/study/variables/roster.ts';
import type { Value } from '../../src-shared/study/variables/variable.ts';
import { groupAt } from '../roster/blocks.ts';
import { storePlan } from '../roster/save-plan.ts';
import { addEntry, listPeople } from '../store/entries.ts';
import { ensureParticipant } from '../store/participants.ts';
import { declare, listDeclared, readStudy } from '../store/plans.ts';
import { saveProtocol } from '../store/protocols.ts';
import { listHeaders } from '../store/sessions.ts';
import { addWholeSession } from '../store/whole-session.ts';
import { simulatedSession } from './cohort.ts';
import { MUSE } from './designs.ts';

export const SIMULATED_STUDY = 'study';
const ENROLLED_COUNT = 40;
/** Person by person, so the last are still to come for their later visits. */
const ENROLMENT_STEP_DAYS = 5;
/** The points of anxiety that exposure takes away by each visit, beyond the one point that everybody loses. */
const PLANTED_POINTS = [0, 5, 5];
const PLANTED_ALPHA_GAIN = [1, 1.3, 1.3];

const {
  plan: PLAN,
  variables: VARIABLES,
  protocols: [PROTOCOL],
} = parsePlanFile(planFile);
const [{ form: FORM }] = formsOf({ protocol: PROTOCOL });

const EXCLUDED = ['Too little anxiety', 'Too little anxiety', 'Too little anxiety', 'Declined', 'Declined'];
/** By the person's number. */
const DROPPED_OUT = new Map([
  [5, 'Moved away'],
  [11, 'No time'],
  [18, 'No time'],
  [26, 'Could not be reached'],
]);
const MISSED = new Map([
  [3, 1],
  [9, 2],
  [16, 1],
  [22, 1],
]);
/** The numbers of the people whose visit is overdue. */
const LATE = [27, 33];
const LEFT_AN_ITEM = 7;

/** Whole answers from 0 to 3 with this total. */
function answersWith(total: number, random: Random): number[] {
  const points = shuffled(range(21), random).slice(0, clamp(Math.round(total), 0, 21));
  return range(7).map((item) => points.filter((point) => point % 7 === item).length);
}

/** It is the same every time but for its dates, and is not added twice. */
export function addSimulatedStudy(db: Database, today = dayOf(new Date())): ImportResult {
  const result: ImportResult = { sessions: [], existing: [], warnings: [] };
  const plan = readStudy(db, 'plan');
  if (plan?.isSimulated)
    return {
      ...result,
      existing: listHeaders(db).flatMap(({ id, protocol }) => (protocol.id === PROTOCOL.id ? id : [])),
    };
  if (plan || listDeclared(db).length > 0 || listPeople(db).some(({ code }) => /^SIM-S\d\d$/i.test(code)))
    throw new UserError(
      say`This workspace has a plan or a roster of its own. Try the simulated study in an empty workspace.`,
    );
  db.transaction(() => {
    saveProtocol(db, PROTOCOL, true);
    for (const variable of VARIABLES) declare(db, variable);
    storePlan(db, PLAN);
    const places = new Map<string, number>();
    for (const number of range(ENROLLED_COUNT + EXCLUDED.length + 2).map((at) => at + 1)) {
      const random = seededRandom(900 + number);
      const { code } = ensureParticipant(db, `SIM-S${String(number).padStart(2, '0')}`);
      const day = daysAfter(today, -ENROLMENT_STEP_DAYS * Math.max(0, ENROLLED_COUNT - number));
      const put = (field: string, value: Value, spot: Spot = ''): void =>
        addEntry(db, code, {
          uid: `simulated:${code}:${field}:${spot}`,
          field,
          spot,
          value,
          at: new Date().toISOString(),
          operator: 'Stillwave',
          reason: stock('Simulated'),
        });
      const sex = random() < 0.6 ? 'Female' : 'Male';
      put(FIELDS.simulated, 1);
      put('age', clamp(Math.round(34 + 10 * gaussian(random)), 18, 65));
      put('sex', sex);
      const reason = DROPPED_OUT.get(number) ?? EXCLUDED[number - ENROLLED_COUNT - 1];
      put(
        FIELDS.stage,
        number > ENROLLED_COUNT ? (reason ? 'excluded' : 'screened') : reason ? 'dropped-out' : 'enrolled',
      );
      if (reason) put(FIELDS.reason, reason);
      if (number > ENROLLED_COUNT) continue;
      put(FIELDS.enrolledOn, day);
      // The last is left for the user to allocate and record.
      if (number === ENROLLED_COUNT) continue;
      const place = places.get(sex) ?? 0;
      places.set(sex, place + 1);
      const group = groupAt(PLAN, 'simulated', sex, place);
      put(GROUP, group);
      put(FIELDS.draw, `simulated #${place + 1}`);
      const [anxiety, alphaGain, isTreated] = [
        14 + 2.5 * gaussian(random),
        Math.exp(0.12 * gaussian(random)),
        group === PLAN.groups[0].name,
      ];
      PLAN.visits.forEach(({ name, fromDay, toDay }, at) => {
        const visitDay = daysAfter(day, fromDay + Math.floor(random() * (toDay - fromDay + 1)));
        if (MISSED.get(number) === at) return put(FIELDS.missed, 'Did not come', atVisit(name));
        if (
          visitDay >= today ||
          (at > 0 && DROPPED_OUT.has(number)) ||
          (LATE.includes(number) && daysAfter(day, toDay + 20) > today)
        )
          return;
        const total =
          anxiety - Math.min(1, at) - (isTreated ? PLANTED_POINTS[at] : 0) + 1.8 * gaussian(random);
        const gain = alphaGain * (isTreated ? PLANTED_ALPHA_GAIN[at] : 1) * Math.exp(0.05 * gaussian(random));
        const design = {
          protocol: PROTOCOL,
          montage: MUSE,
          size: 2,
          codePrefix: '',
          firstSeed: 2000,
          person: () => ({ script: { [FORM]: answersWith(total, random) }, alphaGainIn: () => gain }),
        };
        const session = simulatedSession(design, 3 * number + at, 1);
        const responses =
          number === LEFT_AN_ITEM && at === 1 ? session.responses.slice(0, -1) : session.responses;
        result.sessions.push(
          addWholeSession(db, {
            ...session,
            responses,
            participant: code,
            visitName: name,
            startedAt: `${visitDay}T10:00:00`,
          }),
        );
      });
    }
  })();
  return result;
}
