import { Film, Image, Mic, Paperclip, Square, Volume2, X } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { UserError, messageOf } from '../../../src-shared/errors.ts';
import { checkMediaSize, isSeen, mediaTypeOf, type Media } from '../../../src-shared/study/protocol/media.ts';
import { call } from '../../api/client.ts';
import { t } from '../../i18n.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { Callout } from '../layout/Callout.tsx';
import './media-picker.css';

/** A file that has been checked, and is not in the workspace yet. */
export interface PickedFile extends Omit<Media, 'digest'> {
  bytes: Uint8Array;
}

export const MEDIA_ICONS = { picture: Image, sound: Volume2, video: Film };

/** Only this window's own decoder can say that a file will play, and whether it has a picture. */
async function checked(name: string, file: Blob): Promise<PickedFile> {
  checkMediaSize(name, file.size);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const type = mediaTypeOf(name, bytes);
  const src = URL.createObjectURL(new Blob([bytes], { type }));
  try {
    if (type.startsWith('image/')) {
      await Object.assign(document.createElement('img'), { src }).decode();
      return { name, kind: 'picture', bytes };
    }
    const video = document.createElement('video');
    await new Promise((onloadeddata, onerror) =>
      Object.assign(video, { onloadeddata, onerror, preload: 'auto', src }),
    );
    return { name, kind: video.videoWidth > 0 ? 'video' : 'sound', bytes };
  } catch {
    throw new UserError(t('“{name}” is damaged, or of a kind that cannot be played here.', { name }));
  } finally {
    URL.revokeObjectURL(src);
  }
}

export async function stored(file: Media | PickedFile, code?: string): Promise<Media> {
  if ('digest' in file) return file;
  const { name, kind, bytes } = file;
  return { name, kind, digest: (await call('media.add', { code, name, bytes })).digest };
}

function VoiceButton({
  onRecorded,
  onFault,
}: {
  onRecorded(voice: Blob): void;
  onFault(text: string): void;
}): ReactNode {
  const [recorder, setRecorder] = useState<MediaRecorder | 'asking' | null>(null);
  // The microphone must not outlive its button.
  useEffect(
    () => () => {
      if (recorder instanceof MediaRecorder) for (const track of recorder.stream.getTracks()) track.stop();
    },
    [recorder],
  );
  const begin = (): void => {
    setRecorder('asking');
    navigator.mediaDevices.getUserMedia({ audio: true }).then(
      (stream) => {
        const made = new MediaRecorder(stream);
        made.start();
        setRecorder(made);
      },
      () => {
        setRecorder(null);
        onFault(t('There is no microphone, or Stillwave may not use it.'));
      },
    );
  };
  const end = (running: MediaRecorder): void => {
    running.addEventListener('dataavailable', ({ data }) => onRecorded(data));
    running.stop();
    setRecorder(null);
  };
  return recorder instanceof MediaRecorder ? (
    <Button look="danger" icon={Square} onClick={() => end(recorder)}>
      {t('End the recording')}
    </Button>
  ) : (
    <Button icon={Mic} disabled={recorder !== null} onClick={begin}>
      {t('Record your voice')}
    </Button>
  );
}

interface Props {
  files: readonly Omit<Media, 'digest'>[];
  onAdd(files: PickedFile[]): unknown;
  onRemove(index: number): void;
}

export function MediaPicker({ files, onAdd, onRemove }: Props): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [fault, setFault] = useState<string | null>(null);
  const add = (picked: Promise<PickedFile>[]): void => {
    setFault(null);
    Promise.all(picked)
      .then(onAdd)
      .catch((error: unknown) => setFault(t(messageOf(error))));
  };
  return (
    <div className="stack tight media-picker" role="group" aria-label={t('Pictures, sound and video')}>
      <div className="row wrap">
        {files.map(({ name, kind }, at) => {
          const Icon = MEDIA_ICONS[kind];
          return (
            <span key={at} className="row file">
              <Icon />
              <bdi className="clip">{name}</bdi>
              <IconButton icon={X} label={t('Take out {name}', { name })} onClick={() => onRemove(at)} />
            </span>
          );
        })}
        <Button icon={Paperclip} onClick={() => input.current?.click()}>
          {t('Add a picture, sound or video')}
        </Button>
        {files.every(isSeen) && (
          <VoiceButton onRecorded={(voice) => add([checked(t('Your voice'), voice)])} onFault={setFault} />
        )}
      </div>
      <input
        ref={input}
        hidden
        multiple
        type="file"
        accept="image/*,audio/*,video/*"
        onChange={({ target }) => {
          add([...(target.files ?? [])].map((file) => checked(file.name, file)));
          target.value = '';
        }}
      />
      {fault && <Callout tone="error">{fault}</Callout>}
    </div>
  );
}
