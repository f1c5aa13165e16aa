import './team.css';
import { EyeOff, User, Users } from 'lucide-react';
import { CommandButton } from '../commands/CommandButton.tsx';
import { useProject } from '../state/project.ts';
import { SCREEN_NAMES, useView } from '../state/view.ts';

/** Says on every screen whose labels are open. */
export function TeamBar() {
  const annotator = useProject((state) => state.session?.annotator);
  if (!useProject((state) => state.session?.hasTeam)) return null;
  return (
    <div className={annotator ? 'team-bar row personal' : 'team-bar row'} role="group" aria-label="Whose labels">
      {annotator ? <User size={14} /> : <Users size={14} />}
      <strong className="clipped">{annotator ? `Labels by ${annotator.name}` : 'The project’s labels'}</strong>
      <span className="muted grow clipped">
        {annotator
          ? 'Edits and exports use these. Models train on the project’s labels.'
          : 'Edits, training and exports use these. The annotators’ own labels are kept apart.'}
      </span>
      {annotator?.blind && (
        <span className="row" title="Other people’s labels, the predictions and the tags are hidden">
          <EyeOff size={14} /> Blind
        </span>
      )}
      <CommandButton command="switch-labels" look="quiet">
        Switch…
      </CommandButton>
      <CommandButton command="team" look="quiet">
        Team…
      </CommandButton>
    </div>
  );
}

/** Takes the place of every screen but Label while an annotator's labels are open. */
export function ProjectOnly() {
  const name = useView((state) => SCREEN_NAMES[state.screen]);
  const isBlind = useProject((state) => state.session?.annotator?.blind);
  return (
    <main className="empty">
      <h2>{isBlind ? `${name} is hidden in blind mode` : `${name} works on the project’s labels`}</h2>
      <p>
        {isBlind
          ? 'It would show you predictions, tags or other people’s labels. When your own are finished, switch to the project’s labels.'
          : 'Your own labels are open. They stay as they are when you switch.'}
      </p>
      <div className="row">
        <CommandButton command="screen-label" look="primary">
          Back to labeling
        </CommandButton>
        <CommandButton command="switch-labels">Switch…</CommandButton>
      </div>
    </main>
  );
}
