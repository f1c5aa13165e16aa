import { useEffect, useMemo, useRef } from 'react';
import { ListBox, ListBoxItem } from 'react-aria-components';
import { tagsOf } from '../../../project/learning/tags.ts';
import type { MapCluster, MapPoints } from '../../../project/mapping/views.ts';
import { useProject } from '../../state/project.ts';
import { TaskStatus } from '../../tasks/TaskStatus.tsx';
import { useTask } from '../../tasks/use-task.ts';
import { Field } from '../../ui/Field.tsx';
import { discoverActions, useDiscoverActions } from '../actions.ts';
import { useDiscover } from '../store.ts';
import { type Coloring, likelyNames, paletteColor, restColor } from './coloring.ts';
import { fitMap } from './map-pointer.ts';
import type { Colors } from './use-coloring.ts';

const MAIN_COLORS = {
  cluster: 'Cluster',
  'source:manual': 'Label',
  'source:filtered': 'Prediction',
  recording: 'Recording',
};

function formatShare(share: number): string {
  return share > 0 && share < 0.001 ? '<0.1%' : `${(100 * share).toFixed(share < 0.0995 ? 1 : 0)}%`;
}

function ColorSelect() {
  const colorBy = useDiscover((state) => state.colorBy);
  const index = useProject((state) => state.index);
  const tags = useMemo(() => new Set(index.recordings.flatMap((files) => [...tagsOf(index, files).keys()])), [index]);
  const sources = useTask('listSources', undefined).data ?? [];
  const others = sources.filter(({ id }) => !(`source:${id}` in MAIN_COLORS) && id !== 'map:clusters');
  const option = (value: string, name: string) => (
    <option key={value} value={value}>
      {name}
    </option>
  );
  return (
    <Field label="Color by">
      <select value={colorBy} onChange={({ target }) => useDiscover.setState({ colorBy: target.value })}>
        {Object.entries(MAIN_COLORS).map(([value, name]) => option(value, name))}
        <optgroup label="Tag">
          {[...tags].map((tag) => option(`tag:${tag}`, tag))}
          {tags.size === 0 && <option disabled>No recording has a tag</option>}
        </optgroup>
        <optgroup label="Other sources">{others.map(({ id, name }) => option(`source:${id}`, name))}</optgroup>
      </select>
    </Field>
  );
}

function Legend({ coloring: { categories, rest, values } }: { coloring: Coloring }) {
  return (
    <ul className="map-legend" aria-label="Legend" tabIndex={0}>
      {[...categories, rest].map(
        ({ name, color, points }, i) =>
          points > 0 && (
            <li key={i} className="row" title={name}>
              <span className="swatch" style={{ background: color }} />
              <span className="grow clipped">{name}</span>
              <span className="muted digits">{formatShare(points / values.length)}</span>
            </li>
          ),
      )}
    </ul>
  );
}

const chosenCluster = ({ region } = useDiscover.getState()) => (region && 'cluster' in region ? region.cluster : -1);

function ClusterList({ points, isLegend }: { points: MapPoints; isLegend: boolean }) {
  const { clusters } = points;
  const chosen = useDiscover(chosenCluster);
  const list = useRef<HTMLDivElement>(null);
  const shares = useMemo(() => {
    const counts = new Map<number, number>();
    for (const cluster of points.cluster) counts.set(cluster, (counts.get(cluster) ?? 0) + 1);
    return (cluster: number) => formatShare((counts.get(cluster) ?? 0) / points.cluster.length);
  }, [points]);
  const labels = useTask('mapColors', { view: useDiscover((state) => state.view), source: 'manual' });
  const labeled = labels.progress ? undefined : labels.data;
  const likely = useMemo(() => likelyNames(points.cluster, labeled), [points, labeled]);
  const actions = useMemo(
    () => ({
      stepCluster(direction: number) {
        const from = chosenCluster() < 0 && direction < 0 ? 0 : chosenCluster();
        const next = clusters.at((from + direction) % clusters.length);
        if (next) useDiscover.setState({ region: { cluster: next.id } });
      },
    }),
    [clusters],
  );
  useDiscoverActions(actions);
  useEffect(() => void list.current?.querySelector('[data-selected]')?.scrollIntoView({ block: 'nearest' }), [chosen]);
  if (clusters.length === 0)
    return <p className="muted">No clusters were found. Lasso a region, or allow smaller clusters in Settings.</p>;
  const row = ({ id, name }: MapCluster) => (
    <ListBoxItem key={id} id={id} textValue={name} className="row">
      {isLegend && <span className="swatch" style={{ background: paletteColor(id) }} />}
      <span>{name}</span>
      <span
        className="grow clipped muted"
        title={likely.has(id) ? `Rich in frames labeled ${likely.get(id)}` : undefined}
      >
        {likely.has(id) && `${likely.get(id)}?`}
      </span>
      <span className="muted digits">{shares(id)}</span>
    </ListBoxItem>
  );
  // A list keeps its keys from the commands, so naming has one of the list's own.
  return (
    <div className="cluster-list" onKeyDownCapture={({ key }) => key === 'Enter' && discoverActions().name?.()}>
      <ListBox
        ref={list}
        aria-label="Clusters"
        selectionMode="single"
        selectionBehavior="replace"
        selectedKeys={chosen < 0 ? [] : [chosen]}
        onSelectionChange={([id]) =>
          useDiscover.setState({ region: typeof id === 'number' ? { cluster: id } : undefined })
        }
        onPointerUp={() => setTimeout(() => list.current?.querySelector<HTMLElement>(':focus')?.blur())}
      >
        {clusters.map(row)}
      </ListBox>
      {isLegend && (
        <p className="row muted">
          <span className="swatch" style={{ background: restColor() }} />
          <span className="grow">In no cluster</span>
          <span className="digits">{shares(-1)}</span>
        </p>
      )}
    </div>
  );
}

export function MapSide({ points, colors }: { points: MapPoints; colors: Colors }) {
  const { colorBy, view } = useDiscover();
  function showView(chosen: number): void {
    useDiscover.setState({ view: chosen, region: undefined });
    fitMap();
  }
  return (
    <aside className="map-side" aria-label="Colors and clusters">
      <div className="section">
        {points.views.length > 1 && (
          <Field label="Map of">
            <select value={view} onChange={({ target }) => showView(target.selectedIndex)}>
              {points.views.map((name, i) => (
                <option key={i} value={i}>
                  {name}
                </option>
              ))}
            </select>
          </Field>
        )}
        <ColorSelect />
        {colorBy !== 'cluster' && <TaskStatus work={colors.work} />}
        {colorBy !== 'cluster' && !colors.work.progress && <Legend coloring={colors.coloring} />}
        {colors.problems.length > 0 && <p className="problem">{colors.problems.join(' ')}</p>}
      </div>
      <div className="section clusters">
        <h2 className="section-title">Clusters</h2>
        <ClusterList points={points} isLegend={colorBy === 'cluster'} />
      </div>
    </aside>
  );
}
