import type { ReactNode } from 'react';
import { wordAll } from '../../../src-shared/messages/wording.ts';
import type { Section } from '../../../src-shared/reports/sections.ts';
import { t, windowVoice } from '../../i18n.ts';
import { SectionView } from '../review/summary/SectionView.tsx';

/** Parts of a report, as the window's own. */
export function Sections({ sections }: { sections: Section[] }): ReactNode {
  return wordAll(sections, t).map((section, at) => (
    <SectionView key={at} section={section} voice={windowVoice()} />
  ));
}
