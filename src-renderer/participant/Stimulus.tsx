// A picture, a video or a sound, and the moment at which it really began.
import { useEffect, useEffectEvent, useRef, useState, type ReactNode } from 'react';
import type { Media } from '../../src-shared/study/protocol/media.ts';
import { Button } from '../components/controls/Button.tsx';
import { t } from '../i18n.ts';
import './guided.css';

interface Props {
  url: string;
  /** By `Date.now()`. */
  onOnset(atMs: number): void;
}

const wallMs = (pageMs: number): number => Date.now() - (performance.now() - pageMs);

function Still({ url, onOnset }: Props): ReactNode {
  const image = useRef<HTMLImageElement>(null);
  const report = useEffectEvent(onOnset);
  useEffect(() => {
    let [frame, isGone] = [0, false];
    // The first frame draws it, and is on the screen when the second begins.
    const watch = (): void => {
      frame = requestAnimationFrame(() => (frame = requestAnimationFrame((atMs) => report(wallMs(atMs)))));
    };
    image.current!.decode().then(
      () => isGone || watch(),
      () => undefined,
    );
    return () => {
      isGone = true;
      cancelAnimationFrame(frame);
    };
  }, [url]);
  return (
    <img
      ref={image}
      className="stimulus"
      src={url}
      alt={t('The picture')}
      decoding="sync"
      draggable={false}
    />
  );
}

const POLL_MS = 5;

/** It repeats until the step ends. A browser plays no sound in a window that nobody has touched. */
function Playing({ url, onOnset, fromSec, isSeen }: Props & { fromSec: number; isSeen: boolean }): ReactNode {
  const player = useRef<HTMLVideoElement>(null);
  const [isMuted, setMuted] = useState(false);
  const report = useEffectEvent(onOnset);
  const startSec = useEffectEvent(() => fromSec);
  useEffect(() => {
    const video = player.current!;
    let [timer, frame] = [0, 0];
    const begin = (): void => {
      const atSec = (video.currentTime = startSec() % video.duration);
      // Its clock starts when the first sample is heard.
      const listen = (): void => {
        if (video.currentTime <= atSec + 0.002) timer = window.setTimeout(listen, POLL_MS);
        else if (!video.muted) report(Date.now() - 1000 * (video.currentTime - atSec));
      };
      if (isSeen)
        frame = video.requestVideoFrameCallback((_, { expectedDisplayTime }) =>
          report(wallMs(expectedDisplayTime)),
        );
      else listen();
      video.play().catch(({ name }: DOMException) => {
        if (name !== 'NotAllowedError') return;
        setMuted((video.muted = true));
        video.play().catch(() => undefined);
      });
    };
    video.addEventListener('loadedmetadata', begin, { once: true });
    video.src = url;
    return () => {
      video.removeEventListener('loadedmetadata', begin);
      window.clearTimeout(timer);
      video.cancelVideoFrameCallback(frame);
      video.pause();
    };
  }, [url, isSeen]);
  const unmute = (): void => {
    setMuted((player.current!.muted = false));
    if (!isSeen) onOnset(Date.now());
  };
  return (
    <>
      <video
        ref={player}
        className="stimulus"
        hidden={!isSeen}
        loop
        playsInline
        disablePictureInPicture
        aria-label={t('The video')}
      />
      {isMuted && (
        <Button className="unmute" onClick={unmute}>
          {t('Turn the sound on')}
        </Button>
      )}
    </>
  );
}

export function Stimulus({ kind, ...props }: Props & { kind: Media['kind']; fromSec: number }): ReactNode {
  return kind === 'picture' ? <Still {...props} /> : <Playing {...props} isSeen={kind === 'video'} />;
}
