import { messageOf, UserError } from './errors.ts';

/** Its refusals are worded to follow a file's name. */
export function parseJson(text: string): unknown {
  if (text.trim() === '') throw new UserError('the file is empty.');
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    // V8 may quote the text around the fault, which can be ratings or notes.
    const cause = messageOf(error).replace(/, (\.{3})?".*/s, '');
    throw new UserError(`it cannot be read as JSON (${cause.replace(/\s+/g, ' ')}).`);
  }
}
