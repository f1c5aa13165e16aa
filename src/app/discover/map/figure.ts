import { mapFigure } from '../../../plots/mapping/scatter.ts';
import type { MapPoints } from '../../../project/mapping/views.ts';
import { saveFigure } from '../../results/saving.ts';
import type { Coloring } from './coloring.ts';

/** The whole map in the colors that it has on screen. Clusters are numbered, and all else has a legend. */
export function saveMap(
  { x, y, cluster, clusters }: MapPoints,
  coloring: Coloring,
  format: 'png' | 'svg',
): Promise<void> {
  const { values, categories, rest } = coloring;
  const figure = mapFigure({
    name: 'behavior_map',
    title: 'Behavior map',
    x,
    y,
    values,
    names: categories.map(({ name }) => name),
    colors: categories.map(({ color }) => color),
    rest: rest.name,
    marks: values === cluster ? clusters.map((one) => ({ ...one, text: String(one.id) })) : undefined,
  });
  return saveFigure(figure, format);
}
