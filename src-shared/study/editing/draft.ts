// A draft has the shape of a protocol, but may lack keys and hold mistakes.
import { say, type Words } from '../../messages/message.ts';
import { messageOfIssue } from '../../messages/schema.ts';
import { range, sum } from '../../numbers.ts';
import { protocolSchema } from '../protocol/protocol-schema.ts';
import { BUILT_IN_IDS, protocolsWith, stepsOf, withOptions, type Protocol } from '../protocol/protocol.ts';
import { MAX_POINT_COUNT, type Questionnaire } from '../questionnaires/questionnaire.ts';
import type { Settings } from '../settings.ts';
import { UNNAMED, withKeys } from './keys.ts';

export interface Checked {
  /** With its keys. It can be saved or run only if there are no faults. */
  protocol: Protocol;
  /** The first message for each field, by its path, as in `steps.2.durationSec`. */
  faults: ReadonlyMap<string, Words>;
}

const MAX_STEM_LENGTH = 50;

function sameTitle(a: string, b: string): boolean {
  return a.trim().toLowerCase() === b.trim().toLowerCase();
}

function takenIds(own: readonly Protocol[]): string[] {
  return [...BUILT_IN_IDS, ...own.map(({ id }) => id)];
}

/** A built-in protocol with the situations and blocks of the settings. A random order of blocks is not drawn. */
export function asConfigured(protocol: Protocol, { situations, arithmetic }: Settings): Protocol {
  const order = arithmetic.order === 'random' ? 'control-first' : arithmetic.order;
  return withOptions(protocol, { baseline: true, situations, blocks: { ...arithmetic, order } });
}

/** A draft with a title of its own. `own` are the workspace's protocols. */
export function draftCopyOf(protocol: Protocol, own: readonly Protocol[]): Protocol {
  const stem = protocol.title.replace(/ \(copy( \d+)?\)$/, '').slice(0, MAX_STEM_LENGTH);
  let title = `${stem} (copy)`;
  for (let number = 2; own.some((other) => sameTitle(other.title, title)); number++)
    title = `${stem} (copy ${number})`;
  return { ...protocol, id: UNNAMED, title };
}

/** The same steps under a new id and title. */
export function copyOf(protocol: Protocol, own: readonly Protocol[]): Protocol {
  const { id, title } = withKeys(draftCopyOf(protocol, own), takenIds(own));
  return { ...protocol, id, title };
}

/** The form keeps the words of points that a shorter scale has dropped, in case it grows again. */
function fitted<T extends Pick<Questionnaire, 'min' | 'max' | 'anchors'>>(scale: T): T {
  const count = scale.max - scale.min + 1;
  const words = range(count > 0 && count <= MAX_POINT_COUNT ? Math.floor(count) : 0).map(
    (index) => scale.anchors?.at(index) ?? '',
  );
  return { ...scale, anchors: words.some((word) => word.trim() !== '') ? words : undefined };
}

function withFittingAnchors(questionnaire: Questionnaire): Questionnaire {
  const items = questionnaire.items.map((item) =>
    item.answer?.type === 'scale' ? { ...item, answer: fitted(item.answer) } : item,
  );
  return { ...fitted(questionnaire), items };
}

export function checkDraft(draft: Protocol, own: readonly Protocol[]): Checked {
  const tidy = {
    ...draft,
    situations: draft.steps.some(({ kind }) => kind === 'each-situation') ? draft.situations : [],
    questionnaires: draft.questionnaires?.length ? draft.questionnaires.map(withFittingAnchors) : undefined,
  };
  const protocol = withKeys(tidy, takenIds(own));
  const parsed = protocolSchema.safeParse(protocol);
  const faults = new Map(
    parsed.error?.issues.toReversed().map((issue) => [issue.path.join('.'), messageOfIssue(issue)]),
  );
  if (protocolsWith(own).some(({ id, title }) => id !== draft.id && sameTitle(title, draft.title)))
    faults.set('title', say`Another protocol has this title.`);
  return { protocol: parsed.data ?? protocol, faults };
}

/** Forms take as long as they need, and are not counted. */
export function timedSecOf(protocol: Protocol): number {
  return sum(stepsOf(protocol).map((step) => ('durationSec' in step ? (step.durationSec ?? 0) : 0)));
}
