import { useMemo } from 'react';
import { exposureCourseOf, type ExposureCourse } from '../../../src-shared/study/progress/exposure-course.ts';
import type { DataKind } from '../../../src-shared/study/session/session.ts';
import { peopleByCode } from '../../../src-shared/study/variables/roster.ts';
import { useWorkspace } from '../../state/workspace.ts';
import './course.css';

export function useCourse(code: string, kind?: DataKind): ExposureCourse {
  const { roster, sessions } = useWorkspace();
  return useMemo(
    () => exposureCourseOf(code, peopleByCode(roster).get(code), sessions, kind),
    [code, roster, sessions, kind],
  );
}
