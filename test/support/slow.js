/** `npm run test:slow` also runs the tests that repeat, at length, what a quicker one covers. */
export const isSlowRun = process.env.STILLWAVE_SLOW === 'true';
