import './bouts.css';
import { ArrowLeft, ChevronDown, ChevronUp, X } from 'lucide-react';
import { formatCount, formatFrames } from '../../core/words.ts';
import { CommandButton } from '../commands/CommandButton.tsx';
import { SCREEN_NAMES, useView } from '../state/view.ts';
import { Button } from '../ui/Button.tsx';
import { stopBrowsing, useBrowsing } from './browsing.ts';

export function BrowseBar() {
  const list = useBrowsing((state) => state.list);
  const screen = useView((state) => state.screen);
  if (!list || screen !== 'label') return null;
  const { recording, ...bout } = list.bouts[list.at];
  return (
    <div className="browse-bar row" role="group" aria-label="List of bouts">
      <CommandButton command="leave-list" look="quiet" icon={<ArrowLeft size={14} />}>
        {`Back to ${SCREEN_NAMES[list.from]}`}
      </CommandButton>
      <strong className="clipped">{list.title}</strong>
      <span className="muted digits grow clipped">{`${recording}, ${formatFrames(bout)}`}</span>
      <span className="digits" role="status">{`${formatCount(list.at + 1)} of ${formatCount(list.bouts.length)}`}</span>
      <CommandButton command="previous-listed" look="quiet" icon={<ChevronUp size={15} />} />
      <CommandButton command="next-listed" look="quiet" icon={<ChevronDown size={15} />} />
      <Button look="quiet" icon={<X size={15} />} aria-label="Close the list" onClick={() => stopBrowsing(false)} />
    </div>
  );
}
