import type { ReactNode } from 'react';
import type { Instruction } from '../../src-shared/api/participant-view.ts';
import { term } from '../../src-shared/messages/message.ts';
import { t } from '../i18n.ts';

/** A lab's own text stays as it was written, and runs in its own direction. */
export function Wording({ text, isBuiltIn, className }: Instruction & { className?: string }): ReactNode {
  return (
    <p className={className} dir="auto">
      {isBuiltIn ? t(term(text)) : text}
    </p>
  );
}
