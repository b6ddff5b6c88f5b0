// Microstates learn their maps from data, so fitting and applying are separate.
export { microstateColumns, microstateExtractor } from './back-fit.ts';
export { fitMicrostates } from './fit.ts';
export { peakTopographies } from './peaks.ts';
export { checkMicrostates, microstateMapsSchema, microstatesSchema } from './settings.ts';
