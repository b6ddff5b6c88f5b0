// The built-in questionnaires and targets, in the order in which they are offered.
import hama from './questionnaires/hama.json' with { type: 'json' };
import sam from './questionnaires/sam.json' with { type: 'json' };
import staiY1 from './questionnaires/stai-y1.json' with { type: 'json' };
import staiY2 from './questionnaires/stai-y2.json' with { type: 'json' };
import gad7 from './questionnaires/gad7.json' with { type: 'json' };
import distress from './questionnaires/distress.json' with { type: 'json' };
import samTarget from './targets/sam.json' with { type: 'json' };
import samGradedTarget from './targets/sam-graded.json' with { type: 'json' };
import hamaTarget from './targets/hama.json' with { type: 'json' };
import hamaBeforeTarget from './targets/hama-before.json' with { type: 'json' };
import staiTarget from './targets/stai.json' with { type: 'json' };
import staiFixedTarget from './targets/stai-fixed.json' with { type: 'json' };
import conditionTarget from './targets/condition.json' with { type: 'json' };
import annotationTarget from './targets/annotation.json' with { type: 'json' };

export const QUESTIONNAIRE_FILES = [hama, sam, staiY1, staiY2, gad7, distress];

export const TARGET_FILES = [
  samTarget,
  samGradedTarget,
  hamaTarget,
  hamaBeforeTarget,
  staiTarget,
  staiFixedTarget,
  conditionTarget,
  annotationTarget,
];
