import { FolderOpen } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { messageOf, UserError } from '../../src-shared/errors.ts';
import { parseJson } from '../../src-shared/json-text.ts';
import { Button } from './Button.tsx';

interface Props {
  limitBytes: number;
  onOpen(json: unknown): unknown;
  onFault(error: UserError): void;
  children: ReactNode;
}

export function OpenJsonButton({ limitBytes, onOpen, onFault, children }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const open = async (file: File): Promise<void> => {
    try {
      if (file.size > limitBytes)
        throw new UserError(`It is larger than the limit of ${limitBytes / 2 ** 20} MB.`);
      await onOpen(parseJson(await file.text()));
    } catch (error) {
      onFault(new UserError(`${file.name}: ${messageOf(error)}`));
    }
  };
  return (
    <>
      <Button icon={FolderOpen} onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input
        ref={input}
        hidden
        type="file"
        accept=".json"
        onChange={({ target }) => {
          if (target.files?.[0]) void open(target.files[0]);
          target.value = '';
        }}
      />
    </>
  );
}
