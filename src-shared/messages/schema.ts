// Messages in schemas: as data to be checked, and as what a check says.
import { z } from 'zod';
import { say, type Message, type Words } from './message.ts';
import { english } from './wording.ts';

export const messageSchema: z.ZodType<Message, Message> = z.strictObject({
  code: z.string(),
  params: z.array(z.union([z.string(), z.number(), z.lazy(() => messageSchema)])),
});
export const wordsSchema = z.union([z.string(), messageSchema]);

/** Zod takes only a string for a check's message. These are the messages behind those that it was given. */
const RULES = new Map<string, Message>();

/** As `say`, for the message of a check in a schema. */
export function rule(...template: Parameters<typeof say>): string {
  const message = say(...template);
  RULES.set(english(message), message);
  return english(message);
}

/** For a message that depends on the value. */
export function faultAt(context: z.RefinementCtx): (path: (string | number)[], message: Words) => void {
  return (path, message) =>
    context.addIssue({ code: 'custom', path, message: english(message), params: { message } });
}

/** Null if the check has only Zod's own message, which is for programmers. */
export function ruleBehind(issue: z.core.$ZodIssue): Words | null {
  return (
    (issue.code === 'custom' && (issue.params?.message as Words | undefined)) ||
    (RULES.get(issue.message) ?? null)
  );
}

export function messageOfIssue(issue: z.core.$ZodIssue): Words {
  return ruleBehind(issue) ?? issue.message;
}
