import { UserError } from './errors.ts';
import { say } from './messages/message.ts';
import { firstPassing } from './numbers.ts';

/** V8 gives a place for every other fault. */
const UNPLACED = /^Unexpected token/;

function hasUnplacedFault(text: string): boolean {
  try {
    JSON.parse(text);
    return false;
  } catch (error) {
    return UNPLACED.test((error as Error).message);
  }
}

/** The fewest lines that show the fault, by bisection. Fewer only end too soon. */
function faultyLine(text: string): number {
  const lines = text.split(/(?<=\n)/);
  return firstPassing(lines.length, (count) => hasUnplacedFault(lines.slice(0, count).join('')));
}

/** Its refusals are worded to follow a file's name. */
export function parseJson(given: string): unknown {
  const text = given.replace(/^\ufeff/, '');
  if (text.trim() === '') throw new UserError(say`the file is empty.`);
  try {
    return JSON.parse(text);
  } catch (error) {
    // V8 may quote the text around the fault, which can be ratings or notes.
    const cause = (error as Error).message.replace(/, (\.{3})?".*/s, '').replace(/\s+/g, ' ');
    throw new UserError(
      UNPLACED.test(cause)
        ? say`it cannot be read as JSON at line ${faultyLine(text)} (${cause}).`
        : say`it cannot be read as JSON (${cause}).`,
    );
  }
}
