import { ScanSearch, Tag } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { plural } from '../../../core/words.ts';
import type { FoundBout, FoundBouts, Proposal } from '../../../project/mapping/views.ts';
import { CommandButton } from '../../commands/CommandButton.tsx';
import { Pager } from '../../results/Pager.tsx';
import { BoutGrid } from '../../review/gallery/BoutGrid.tsx';
import { formatSeconds } from '../../review/queue/wording.ts';
import { RecordingName } from '../../review/RecordingName.tsx';
import { showDialog } from '../../state/dialogs.ts';
import { formatTime } from '../../ui/format.ts';
import { type DiscoverActions, useDiscoverActions } from '../actions.ts';
import { NameDialog } from './NameDialog.tsx';

interface Props {
  /** At least one bout. */
  found: FoundBouts;
  origin: Proposal['origin'];
  /** The name that is offered first. */
  behavior?: string;
  heading: ReactNode;
  tiles: 6 | 12;
  onPress(bout: FoundBout): void;
}

/** Bouts that were found, by the page, with the way to Review. */
export function Gallery({ found, origin, behavior, heading, tiles, onPress }: Props) {
  const { bouts, recordings, problems } = found;
  const [at, setAt] = useState(0);
  const [page, pages] = [Math.floor(at / tiles), Math.ceil(bouts.length / tiles)];
  const [shown, next] = useMemo(
    () => [page, page + 1].map((one) => bouts.slice(one * tiles, (one + 1) * tiles)),
    [bouts, page, tiles],
  );
  const actions = useMemo(
    (): DiscoverActions => ({
      turnPage: (direction) => setAt(((page + direction + pages) % pages) * tiles),
      name: () => showDialog(<NameDialog bouts={bouts} origin={origin} behavior={behavior} />),
      bout: () => ({ ...bouts[at], behavior }),
    }),
    [bouts, origin, behavior, at, page, pages, tiles],
  );
  useDiscoverActions(actions);
  function caption({ recording, start, end }: FoundBout) {
    const fps = recordings.find(({ id }) => id === recording)?.fps ?? NaN;
    return (
      <>
        <RecordingName id={recording} title={`${recording}, at ${formatTime(start / fps)}`} />
        {tiles > 6 && `${formatTime(start / fps, 0)} · `}
        {formatSeconds((end - start) / fps)}
      </>
    );
  }
  return (
    <section className={`found of-${tiles}`} aria-label="Gallery">
      <header className="row">
        {heading}
        <span className="muted digits grow clipped">{plural(bouts.length, 'bout')}</span>
        <Pager page={page} pages={pages} setPage={(chosen) => setAt(chosen * tiles)} />
      </header>
      {problems.length > 0 && <p className="banner warning">{problems.join(' ')}</p>}
      <BoutGrid
        bouts={shown}
        next={next}
        current={at % tiles}
        caption={caption}
        onPress={(bout, index) => {
          setAt(page * tiles + index);
          onPress(bout);
        }}
      />
      <footer className="row">
        <CommandButton command="map-name" look="primary" icon={<Tag size={14} />}>
          Name and review
        </CommandButton>
        <span className="grow" />
        <CommandButton command="more-like-this" icon={<ScanSearch size={15} />}>
          Find more like this
        </CommandButton>
      </footer>
    </section>
  );
}
