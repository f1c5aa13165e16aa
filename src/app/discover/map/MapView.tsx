import { Download, Lasso, Scan, ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useMemo, useRef, useState } from 'react';
import { runsOf } from '../../../core/tracks/interval.ts';
import { formatCount, plural } from '../../../core/words.ts';
import type { AnimalQuery, MapPoints, ViewQuery } from '../../../project/mapping/views.ts';
import { CommandButton } from '../../commands/CommandButton.tsx';
import { useRecording } from '../../state/recording.ts';
import { useView } from '../../state/view.ts';
import { useTask } from '../../tasks/use-task.ts';
import { useLanes } from '../../timeline/added-lanes.ts';
import { useDrawing } from '../../ui/live.ts';
import { Menu } from '../../ui/Menu.tsx';
import { useListeners } from '../../ui/pointer.ts';
import { reportError } from '../../ui/toasts.ts';
import { useDiscoverActions } from '../actions.ts';
import { useDiscover } from '../store.ts';
import { extentOf } from './camera.ts';
import { type Coloring, inkFor, paletteColor, pointsIn } from './coloring.ts';
import { ground, marksDrawing, pointsDrawing } from './draw-map.ts';
import { HoverCard } from './HoverCard.tsx';
import { fitMap, listenToMap, zoomMap } from './map-pointer.ts';
import { useMap } from './store.ts';

const ACTIONS = { zoom: zoomMap, fit: fitMap };
const MAX_NUMBERS = 100;

/** The player's animal on the map, and its visits to the chosen cluster on the timeline. */
function Path({ points, ...query }: AnimalQuery & ViewQuery & { points: MapPoints }) {
  const { data, error } = useTask('mapPath', query);
  const cluster = useDiscover(({ region }) =>
    region && 'cluster' in region ? points.clusters.at(region.cluster) : undefined,
  );
  const lanes = useMemo(() => {
    if (!data || !cluster) return [];
    const track = runsOf(data.cluster, cluster.id).map((run) => ({ ...run, present: true }));
    return [{ id: 'cluster', name: cluster.name, color: paletteColor(cluster.id), track }];
  }, [data, cluster]);
  useLanes('map', lanes);
  useEffect(() => void (error && reportError(error)), [error]);
  useEffect(() => {
    useMap.setState({ path: data ?? undefined });
    return () => useMap.setState({ path: undefined });
  }, [data]);
  return null;
}

function useScene(points: MapPoints, coloring: Coloring): void {
  const region = useDiscover((state) => state.region);
  const extent = useMemo(() => extentOf(points), [points]);
  useEffect(() => {
    const ink = inkFor(points, coloring, ground(), region && pointsIn(points, region));
    const numbered = points.clusters.toSorted((a, b) => b.frames - a.frames).slice(0, MAX_NUMBERS);
    useMap.setState({ scene: { points, extent, ink, numbered }, hovered: undefined });
  }, [points, extent, coloring, region]);
  useEffect(() => () => useMap.setState({ scene: undefined, hovered: undefined }), []);
}

export function MapView({ points, coloring }: { points: MapPoints; coloring: Coloring }) {
  const [under, over] = [useRef<HTMLCanvasElement>(null), useRef<HTMLCanvasElement>(null)];
  const [map, setMap] = useState<Element | null>(null);
  const { tool, view } = useDiscover();
  const recording = useRecording((state) => state.pose && state.id);
  const animal = useView((state) => state.animal);
  useScene(points, coloring);
  useDrawing(under, pointsDrawing);
  useDrawing(over, marksDrawing);
  useListeners(over, listenToMap);
  useDiscoverActions(ACTIONS);
  useEffect(() => setMap(over.current), [over]);
  const saves = (['png', 'svg'] as const).map((format) => ({
    name: `Save as ${format.toUpperCase()}`,
    run: () => void import('./figure.ts').then(({ saveMap }) => saveMap(points, coloring, format)).catch(reportError),
  }));
  const isSample = points.views.length === 1 && points.x.length < points.mappedFrames;
  return (
    <section className={`map ${tool}`} aria-label="Map">
      <canvas ref={under} aria-hidden />
      <canvas ref={over} role="img" aria-label="Behavior map" />
      {recording !== undefined && (
        <Path key={`${recording} ${animal} ${view}`} {...{ points, recording, animal, view }} />
      )}
      <div className="map-tools row">
        <CommandButton command="map-lasso" look="quiet" icon={<Lasso size={15} />} aria-pressed={tool === 'lasso'}>
          Lasso
        </CommandButton>
        <CommandButton command="map-out" look="quiet" icon={<ZoomOut size={15} />} />
        <CommandButton command="map-in" look="quiet" icon={<ZoomIn size={15} />} />
        <CommandButton command="map-fit" look="quiet" icon={<Scan size={15} />} />
        <Menu label="Save the figure" icon={<Download size={15} />} entries={() => saves} />
      </div>
      <p className="map-note muted digits clipped">
        {plural(points.x.length, 'frame')}
        {isSample && ` of ${formatCount(points.mappedFrames)}`}. Those that move alike lie together.
      </p>
      {map && <HoverCard points={points} coloring={coloring} map={map} />}
    </section>
  );
}
