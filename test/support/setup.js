import './isolation.js';
import * as fc from 'fast-check';

// Property tests draw the same cases on every run. STILLWAVE_SEED draws others.
fc.configureGlobal({ seed: Number(process.env.STILLWAVE_SEED ?? 20261221) });
