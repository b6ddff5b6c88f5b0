// DASPS as the benchmarks use it: the authors' preprocessed signal, through the ordinary import.
import { join } from 'node:path';
import { servicesThrough } from '../../../src-shared/api/job-services.ts';
