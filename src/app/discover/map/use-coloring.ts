import { useMemo } from 'react';
import type { MapColors, MapPoints } from '../../../project/mapping/views.ts';
import { useProject } from '../../state/project.ts';
import { useTask, type Work } from '../../tasks/use-task.ts';
import { useDiscover } from '../store.ts';
import { byCluster, byNames, byRecording, type Coloring } from './coloring.ts';

export interface Colors {
  coloring: Coloring;
  work: Work;
  problems: readonly string[];
}

/** While a source or tag is read the points are gray, so that no legend names another's colors. */
export function useColoring(points: MapPoints): Colors {
  const { colorBy, view } = useDiscover();
  const behaviors = useProject((state) => state.behaviors);
  const [, kind, name] = /^(source|tag):(.*)$/s.exec(colorBy) ?? [];
  const work = useTask('mapColors', kind === 'tag' ? { view, tag: name } : { view, source: name }, Boolean(kind));
  const read = kind && !work.progress ? work.data : undefined;
  const coloring = useMemo(() => {
    if (!kind) return colorBy === 'recording' ? byRecording(points) : byCluster(points);
    const isRead = read?.values.length === points.x.length;
    const colors: MapColors = isRead ? read : { names: [], values: points.cluster.map(() => -1), problems: [] };
    return byNames(colors, kind === 'tag' ? [] : behaviors, kind === 'tag' ? 'Not tagged' : 'In no bout');
  }, [kind, colorBy, read, points, behaviors]);
  return { coloring, work, problems: read?.problems ?? [] };
}
