import { ExternalLink } from 'lucide-react';
import { animalSubject } from '../../core/tracks/subject.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { Stage } from '../player/Stage.tsx';
import { TransportBar } from '../player/TransportBar.tsx';
import { showRecording } from '../recordings/show-recording.ts';
import { useProject } from '../state/project.ts';
import { useRecording } from '../state/recording.ts';
import { choose, useView } from '../state/view.ts';
import { animalName } from '../ui/format.ts';
import { PlayerAids } from './aids/PlayerAids.tsx';

/** The Label screen's player, with a choice of recording and animal in place of its lists. */
export function Player() {
  const recordings = useProject((state) => state.index.recordings);
  const id = useRecording((state) => state.id);
  const animals = useRecording((state) => state.animals);
  const animal = useView((state) => state.animal);
  return (
    <section className="player" aria-label="Player">
      <header className="row">
        <select aria-label="Recording" value={id} onChange={({ target }) => void showRecording(target.value)}>
          {recordings.map((files) => (
            <option key={files.id} value={files.id}>
              {files.id}
            </option>
          ))}
        </select>
        {animals.length > 1 && (
          <select
            aria-label="Animal"
            value={animal}
            onChange={({ target }) => choose({ subject: animalSubject(target.selectedIndex) })}
          >
            {animals.map((_, i) => (
              <option key={i} value={i}>
                {animalName(animals, i)}
              </option>
            ))}
          </select>
        )}
        <span className="grow" />
        <CommandButton command="screen-label" look="quiet" icon={<ExternalLink size={14} />} />
      </header>
      <Stage />
      <PlayerAids />
      <TransportBar />
    </section>
  );
}
