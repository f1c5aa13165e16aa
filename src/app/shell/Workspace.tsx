import '../behaviors/behaviors.css';
import '../commands/commands.css';
import '../player/player.css';
import '../recordings/recordings.css';
import '../timeline/timeline.css';
import './shell.css';
import { type ComponentType, lazy, Suspense, useEffect } from 'react';
import { BrowseBar } from '../bouts/BrowseBar.tsx';
import { registerCommands } from '../commands/bindings.ts';
import { listenToKeys } from '../commands/keyboard.ts';
import { useListing } from '../recordings/listing.ts';
import { SaveBanner } from '../saving/SaveStatus.tsx';
import { useDialog } from '../state/dialogs.ts';
import { useProject } from '../state/project.ts';
import { type Screen, useView } from '../state/view.ts';
import { forLabelSet, onLabelSetChange } from '../team/commands.ts';
import { ProjectOnly, TeamBar } from '../team/TeamBar.tsx';
import { ErrorBoundary } from '../ui/ErrorBoundary.tsx';
import { listCommands } from './all-commands.ts';
import { forLabelingOnly, onLabelingOnlyChange } from './labeling-only.ts';
import { LabelScreen } from './LabelScreen.tsx';
import { TopBar } from './TopBar.tsx';

const VIEWS: Record<Screen, ComponentType> = {
  label: LabelScreen,
  models: lazy(async () => ({ default: (await import('../models/ModelsScreen.tsx')).ModelsScreen })),
  review: lazy(() => import('../review/ReviewScreen.tsx')),
  results: lazy(() => import('../results/ResultsScreen.tsx')),
  discover: lazy(() => import('../discover/DiscoverScreen.tsx')),
  pose: lazy(() => import('../pose/PoseScreen.tsx')),
};

const register = () => registerCommands(() => forLabelSet(forLabelingOnly(listCommands())));
register();
onLabelSetChange(register);
onLabelingOnlyChange(register);

export default function Workspace() {
  const name = useProject((state) => state.session?.name);
  const screen = useView((state) => state.screen);
  const dialog = useDialog((state) => state.dialog);
  const isAnnotator = useProject((state) => Boolean(state.session?.annotator));
  const View = isAnnotator && screen !== 'label' ? ProjectOnly : VIEWS[screen];
  useEffect(listenToKeys, []);
  useEffect(() => () => useListing.setState({ search: '', filter: 'all' }), []);
  return (
    <div className="workspace">
      <title>{`${name} · Boutline`}</title>
      <TopBar />
      <TeamBar />
      <SaveBanner />
      <BrowseBar />
      <ErrorBoundary key={screen}>
        <Suspense>
          <View />
        </Suspense>
      </ErrorBoundary>
      {dialog}
    </div>
  );
}
