import './isolation.js';
import * as fc from 'fast-check';

// Exports state local time.
process.env.TZ = 'UTC';

// Property tests draw the same cases on every run. STILLWAVE_SEED draws others.
fc.configureGlobal({ seed: Number(process.env.STILLWAVE_SEED ?? 20261221) });
