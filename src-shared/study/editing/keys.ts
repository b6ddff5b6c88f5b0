// Staff write titles. The names under which things are stored are made from them once, and then stay.
import { OTHER_KEPT_FORMS, type Protocol, type WrittenStep } from '../protocol/protocol-schema.ts';
import { KEPT_FORMS, QUESTIONNAIRES } from '../questionnaires/built-in.ts';
import { TOTAL_ITEM, type Questionnaire } from '../questionnaires/questionnaire.ts';

/** Begins a key that is yet to be made from its title. No real key can begin so. */
export const UNNAMED = '?';
export const BASELINE_PHASE = 'baseline';

const MAX_STEM_LENGTH = 32;
const REMOVED_QUESTIONNAIRE = 'removed';

const FORM_OF_KIND = {
  consent: 'consent',
  demographics: 'demographics',
  disclosure: 'disclosure',
  'situation-choice': 'mostDistressing',
};
/** Labels and reports look for these, so each goes to the step that has that part to play. */
const ROLES = [...KEPT_FORMS.map(({ form }) => form), ...Object.values(FORM_OF_KIND)];

type Entry = Protocol['steps'][number];
type FormStep = Extract<WrittenStep, { form: string }>;

function isUnnamed(key: string): boolean {
  return key.startsWith(UNNAMED);
}

/** Gives keys that differ from `taken` and from each other. `fallback` is for a title without Latin letters. */
function keyMaker(taken: readonly string[], fallback: string): (title: string) => string {
  const used = new Set(taken.map((key) => key.toLowerCase()));
  return (title) => {
    const words = title
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .toLowerCase()
      .match(/[a-z\d]+/g);
    const whole = words?.join('-') ?? fallback;
    const cut = whole.length > MAX_STEM_LENGTH ? whole.lastIndexOf('-', MAX_STEM_LENGTH) : -1;
    const stem = whole.slice(0, cut > 0 ? cut : MAX_STEM_LENGTH);
    let key = stem;
    for (let number = 2; used.has(key) || key in Object.prototype; number++) key = `${stem}-${number}`;
    used.add(key);
    return key;
  };
}

/** Each step once, as it is written. */
export function writtenSteps(entries: readonly Entry[]): WrittenStep[] {
  return entries.flatMap((entry) => (entry.kind === 'each-situation' ? entry.steps : entry));
}

function rolesOf(entries: readonly Entry[]): Map<Entry, string> {
  const roles = new Map<Entry, string>();
  const give = (role: string, step: Entry | undefined): void => void (step && roles.set(step, role));
  const uses = (id: string) => (step: Entry) => step.kind === 'questionnaire' && step.questionnaire === id;
  for (const [kind, form] of Object.entries(FORM_OF_KIND))
    give(
      form,
      entries.find((step) => step.kind === kind),
    );
  const group = entries.find((entry) => entry.kind === 'each-situation');
  const exposure = group ? entries.indexOf(group) : entries.findLastIndex(({ kind }) => kind === 'timed');
  for (const { form, place, scale } of KEPT_FORMS) {
    const steps = (place === 'situation' ? (group?.steps ?? []) : entries).filter(uses(scale.id));
    // A single one is "after" if the situations, or else all timed steps, lie behind it.
    const hasBefore = steps.length > 1 || entries.indexOf(steps[0]) < exposure;
    if (place === 'after') give(form, steps.slice(hasBefore ? 1 : 0).at(-1));
    else if (place !== 'before' || hasBefore) give(form, steps[0]);
  }
  return roles;
}

function nameForms(entries: readonly Entry[]): void {
  const roles = rolesOf(entries);
  const forms = writtenSteps(entries).filter((step) => 'form' in step);
  const newForm = keyMaker([...ROLES, ...OTHER_KEPT_FORMS, ...forms.map(({ form }) => form)], 'form');
  const sources = new Map<FormStep, FormStep | undefined>();
  forms.forEach((step, index) => {
    if (step.kind !== 'questionnaire' || !step.startFrom) return;
    const earlier = forms
      .slice(0, index)
      .filter(
        (one) => entries.includes(one) && one.kind === step.kind && one.questionnaire === step.questionnaire,
      );
    sources.set(step, earlier.findLast(({ form }) => form === step.startFrom) ?? earlier.at(-1));
  });
  for (const step of forms) {
    const needsName = isUnnamed(step.form) || ROLES.includes(step.form);
    step.form = roles.get(step) ?? (needsName ? newForm(step.title) : step.form);
  }
  // Without a source a step names itself, which the schema then reports.
  for (const [step, source] of sources) Object.assign(step, { startFrom: (source ?? step).form });
}

function nameQuestionnaires(questionnaires: Questionnaire[], steps: WrittenStep[]): void {
  const taken = [
    ...Object.keys(QUESTIONNAIRES),
    REMOVED_QUESTIONNAIRE,
    ...questionnaires.map(({ id }) => id),
  ];
  const newId = keyMaker(taken, 'questionnaire');
  const ids = new Map<string, string>();
  for (const questionnaire of questionnaires) {
    const { id, title, items } = questionnaire;
    if (isUnnamed(id)) ids.set(id, (questionnaire.id = newId(title)));
    const newItem = keyMaker([TOTAL_ITEM, ...items.map((item) => item.id)], 'item');
    const itemIds = new Map<string, string>();
    for (const item of items) {
      if (isUnnamed(item.id)) itemIds.set(item.id, (item.id = newItem(item.title)));
      if (item.showIf) item.showIf.item = itemIds.get(item.showIf.item) ?? item.showIf.item;
    }
  }
  for (const step of steps)
    if (step.kind === 'questionnaire' && isUnnamed(step.questionnaire))
      step.questionnaire = ids.get(step.questionnaire) ?? REMOVED_QUESTIONNAIRE;
}

/** A copy in which everything has its key. Like a file, it has no fields that are undefined. */
export function withKeys(draft: Protocol, takenIds: readonly string[]): Protocol {
  const protocol = JSON.parse(JSON.stringify(draft)) as Protocol;
  if (isUnnamed(protocol.id)) protocol.id = keyMaker(takenIds, 'protocol')(protocol.title);
  const steps = writtenSteps(protocol.steps);
  nameQuestionnaires(protocol.questionnaires ?? [], steps);
  nameForms(protocol.steps);
  const timed = steps.filter((step) => step.kind === 'timed');
  const newPhase = keyMaker(
    [
      BASELINE_PHASE,
      ...timed.map(({ name }) => name),
      ...steps.flatMap((step) => (step.kind === 'exposure' || step.kind === 'breathing' ? step.form : [])),
    ],
    'phase',
  );
  for (const step of timed) if (isUnnamed(step.name)) step.name = newPhase(step.title);
  return protocol;
}
