import { Info, X } from 'lucide-react';
import { useMemo, useState } from 'react';
import { plural } from '../../core/words.ts';
import type { LabelSummary } from '../../project/labels/summary.ts';
import type { ProjectIndex } from '../../project/project.ts';
import { ASSUMED_FPS } from '../../project/timing.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { Button } from '../ui/Button.tsx';

function fileOffers({ recordings, settings }: ProjectIndex, summaries: ReadonlyMap<string, LabelSummary>) {
  const known = new Set([...recordings, ...settings.recordings.filter(({ removed }) => removed)].map(({ id }) => id));
  const stray = [...summaries].filter(([id, { labeledFrames }]) => labeledFrames > 0 && !known.has(id)).length;
  const videos = recordings.filter(({ pose }) => !pose).length;
  const poses = recordings.filter(({ video }) => !video).length;
  return [
    stray > 0 && `There are labels for ${plural(stray, 'recording')} whose files were moved or renamed.`,
    // A project of only videos, or only poses, is as it should be.
    videos > 0 && poses > 0 && `${plural(videos, 'video')} and ${plural(poses, 'pose file')} are not paired.`,
  ]
    .filter((text) => text !== false)
    .map((text) => ({ text, command: 'setup', action: 'Pair them…' }));
}

const RATE_OFFER = {
  text: `No file states the frame rate, so ${ASSUMED_FPS} fps is assumed.`,
  command: 'setup-rate',
  action: 'Set the rate…',
};

/** The browser remembers what was dismissed, unless it keeps nothing. */
function useDismissed(key: string): [string, (text: string) => void] {
  const [texts, setTexts] = useState(() => {
    try {
      return localStorage.getItem(key) ?? '';
    } catch {
      return '';
    }
  });
  function dismiss(text: string): void {
    setTexts(texts + text);
    try {
      localStorage.setItem(key, texts + text);
    } catch {
      // Then it is offered again next time.
    }
  }
  return [texts, dismiss];
}

/** One line about what the folder still needs. */
export function SetupOffer({ project }: { project: string }) {
  const index = useProject((state) => state.index);
  const summaries = useProject((state) => state.summaries);
  const lacksRate = useRecording(({ recording }) => Boolean(recording?.fpsAssumed && recording.filePose));
  const [dismissed, dismiss] = useDismissed(`boutline.setup-dismissed.${project}`);
  const offers = useMemo(() => fileOffers(index, summaries), [index, summaries]);
  const offer = [...offers, ...(lacksRate ? [RATE_OFFER] : [])].find(({ text }) => !dismissed.includes(text));
  if (!offer) return null;
  return (
    <section className="banner" aria-label="Set-up">
      <Info size={15} />
      <p className="grow">{offer.text}</p>
      <CommandButton command={offer.command}>{offer.action}</CommandButton>
      <Button look="quiet" icon={<X size={14} />} aria-label="Not now" onClick={() => dismiss(offer.text)} />
    </section>
  );
}
