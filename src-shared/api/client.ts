import { fromFailure } from '../errors.ts';
import type { Call, Transport } from './contract.ts';

/** Typed calls over a transport. A failure is thrown, as a `UserError` if it was expected. */
export function callThrough(request: Transport['request']): Call {
  return (async (method: string, input?: unknown) => {
    const reply = await request(method, input);
    if (!reply.ok) throw fromFailure(reply.failure);
    return reply.value;
  }) as Call;
}
