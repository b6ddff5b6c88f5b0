import { NotebookPen, Plus, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { dayOf } from '../../../src-shared/study/plan/days.ts';
import type { ExposureCourse } from '../../../src-shared/study/progress/exposure-course.ts';
import type { Practice } from '../../../src-shared/study/variables/ladder.ts';
import { call } from '../../api/client.ts';
import { Button, IconButton } from '../../components/controls/Button.tsx';
import { NumberField, TextField } from '../../components/controls/fields.tsx';
import { FormDialog } from '../../components/dialogs/FormDialog.tsx';
import { t } from '../../i18n.ts';

function SheetDialog({
  course: { code, ladder, practice, attempts },
  onClose,
}: {
  course: ExposureCourse;
  onClose(): void;
}): ReactNode {
  const blank = (): Practice => ({
    id: crypto.randomUUID(),
    day: dayOf(new Date()),
    title: attempts.at(-1)?.title ?? '',
    expected: null,
    peak: null,
    end: null,
  });
  const [before] = useState(practice);
  const [lines, setLines] = useState(() => [...practice, blank()]);
  const save = (): Promise<void> => {
    const kept = lines.filter(({ expected, peak, end }) => (expected ?? peak ?? end) !== null);
    const removed = before.filter(({ id }) => !kept.some((one) => one.id === id)).map(({ id }) => id);
    return call('course.change', { code, practice: kept.filter((one) => !before.includes(one)), removed });
  };
  const titles = { expected: t('Expected'), peak: t('Highest'), end: t('At the end') };
  return (
    <FormDialog title={t('Practice at home')} action={t('Save')} isWide onSubmit={save} onClose={onClose}>
      <p className="muted">
        {t('One line for each practice, with distress from 0 to 100. A line without a rating is left out.')}
      </p>
      <div className="stack tight">
        {lines.map((line, at) => {
          const set = (changes: Partial<Practice>): void => setLines(lines.with(at, { ...line, ...changes }));
          return (
            <div key={line.id} className="practice-line">
              <TextField type="date" label={t('Date')} value={line.day} onChange={(day) => set({ day })} />
              <TextField
                label={t('Situation')}
                list="rung-titles"
                autoFocus={at === lines.length - 1}
                data-focus={at === lines.length - 1 || undefined}
                value={line.title}
                onChange={(title) => set({ title })}
              />
              {(['expected', 'peak', 'end'] as const).map((key) => (
                <NumberField
                  key={key}
                  label={titles[key]}
                  value={line[key] ?? undefined}
                  onChange={(value) => set({ [key]: value ?? null })}
                />
              ))}
              <IconButton
                icon={Trash2}
                label={t('Take out {name}', { name: line.day })}
                onClick={() => setLines(lines.toSpliced(at, 1))}
              />
            </div>
          );
        })}
        <datalist id="rung-titles">
          {ladder.map(({ id, title }) => (
            <option key={id} value={title} />
          ))}
        </datalist>
        <div>
          <Button look="quiet" icon={Plus} onClick={() => setLines([...lines, blank()])}>
            {t('Add a line')}
          </Button>
        </div>
      </div>
    </FormDialog>
  );
}

export function SheetButton({ course }: { course: ExposureCourse }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <Button className="in-line" look="quiet" icon={NotebookPen} onClick={() => setOpen(true)}>
        {t('Type in the practice sheet')}
      </Button>
      {isOpen && <SheetDialog course={course} onClose={() => setOpen(false)} />}
    </>
  );
}
