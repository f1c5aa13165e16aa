import { DEFAULT_SMOOTHING, type Smoothing } from '../../core/arena/clean.ts';
import { DEFAULT_CLUSTERING } from '../../core/clustering/model.ts';
import { CORRECTION_TITLES, DEFAULT_TEST, TEST_TITLES } from '../../core/stats/names.ts';
import { formatCount, plural } from '../../core/words.ts';
import type { Plan, PresetPlan } from '../../formats/plan/schema.ts';
import { PRESET_DEFAULTS } from './presets.ts';
import type { PlanResult } from './result.ts';

type Sentences = (string | false | 0 | undefined)[];

const inWords = (items: readonly string[]) => new Intl.ListFormat('en').format(items);
const percent = (share: number) => `${Number((100 * share).toPrecision(4))}%`;
const spaced = (name: string) => name.replaceAll('_', ' ');

function filterText({ window = DEFAULT_SMOOTHING.window, method = DEFAULT_SMOOTHING.method }: Smoothing): string {
  if (method === 'savgol') return `a second-order Savitzky–Golay filter over ${plural(window | 1, 'frame')}`;
  return `a centered moving ${method} over ${plural(window, 'frame')}`;
}

function cleaning({ plan, unit }: PlanResult): Sentences {
  const { aspect_ratio: aspect = 1, trim, likelihood, interpolate, smooth, rescale } = plan.preprocess ?? {};
  const { start = 0, end } = trim ?? {};
  const last = end === undefined ? 'the last' : end < 0 ? `${-end} before the last` : `frame ${end}`;
  const exceptions = smooth?.points?.map((own) => `${own.name}: ${filterText({ ...smooth, ...own })}`) ?? [];
  return [
    aspect !== 1 && `Horizontal coordinates were multiplied by ${aspect}.`,
    trim && `Recordings were kept from frame ${start} to ${last}.`,
    likelihood && `Points with a likelihood below ${likelihood} were discarded.`,
    interpolate && `Up to ${plural(interpolate, 'frame')} of each gap were filled by linear interpolation.`,
    smooth &&
      `Coordinates were smoothed with ${filterText(smooth)}${exceptions.length > 0 ? ` (${exceptions.join('; ')})` : ''}.`,
    rescale
      ? `They were scaled by the known distance of ${rescale.meters} m between the median positions of ${rescale.from} and ${rescale.to}.`
      : `Lengths are in ${unit === 'px' ? 'pixels' : unit}.`,
    `The animal’s position was that of its point “${plan.point}”, and frames in which a value was missing were skipped.`,
  ];
}

function presetText(preset: PresetPlan, unit: string): string {
  const { center, periphery, corner, open_width: width, meters, angle } = { ...PRESET_DEFAULTS, ...preset };
  if (preset.kind === 'open_field') {
    return (
      `The center was the arena scaled to ${percent(center)} of its width and height, the periphery lay between ` +
      `${percent(periphery)} and the walls, and each corner spanned ${percent(corner)} of its two walls.`
    );
  }
  if (preset.kind === 'plus_maze')
    return `The maze was divided into its center, two closed arms, and two open arms taken at ${width} times their width.`;
  const reach = preset.distance ? `${preset.distance} ${unit}` : `${100 * meters} cm`;
  return `An object (${inWords(preset.objects)}) counted as explored while the nose was within ${reach} of it and the head pointed within ${angle}° of it.`;
}

function clustering({ clustering: own }: Plan): Sentences {
  if (!own) return [];
  const usual = DEFAULT_CLUSTERING;
  const {
    clusters = usual.clusters,
    offsets = [...usual.offsets],
    normalize = usual.normalize,
    seed = usual.seed,
  } = own;
  const [from, to] = Array.isArray(offsets) ? [Math.min(...offsets), Math.max(...offsets)] : [offsets.from, offsets.to];
  const space = `${plural(own.features?.length ?? 0, 'feature')} at offsets from ${from} to ${to} frames`;
  if (own.centroids) return [`Each frame was assigned to the nearest of ${clusters} previously fitted centroids.`];
  return [
    `Frames of all recordings were divided into ${clusters} clusters by mini-batch k-means (seed ${seed}) on ${space}.`,
    normalize !== 'none' &&
      `Features were divided by their standard deviation ${normalize === 'global' ? 'over all recordings' : 'within each recording'}.`,
    own.weights?.length &&
      `Features were weighted by name (${own.weights.map(({ containing, factor }) => `${containing} × ${factor}`).join(', ')}).`,
    own.missing === 'impute_weight'
      ? 'Missing values were replaced by medians.'
      : 'Frames with a missing value were left unassigned.',
  ];
}

function statistics({ plan, groups, summaries, flow }: PlanResult): Sentences {
  const { test = DEFAULT_TEST, correction = 'none', pair_by: pairBy, average_by: averageBy } = plan.statistics ?? {};
  const units = summaries.at(0)?.observations ?? [];
  const sizes = groups.map(
    ({ label }) =>
      `${label} (n = ${new Set(units.flatMap(({ group, handle }) => (group === label ? handle : []))).size})`,
  );
  const isTested = summaries.some(({ comparisons }) => comparisons.length > 0);
  const shuffles = flow?.comparisons.at(0)?.surrogates.length;
  return [
    averageBy && `Recordings of one animal (by ${averageBy}) within a group were averaged.`,
    isTested &&
      `The groups ${inWords(sizes)} were compared in pairs, with the animal as the unit (${TEST_TITLES[test]}, two-sided${pairBy ? `, paired by ${pairBy}` : ''}).`,
    isTested &&
      (correction === 'none'
        ? 'P-values were not corrected for multiple comparisons.'
        : `P-values were adjusted over all comparisons of each measure by the ${CORRECTION_TITLES[correction]} method.`),
    shuffles &&
      `Behavior flow was compared by the Manhattan distance between the groups’ mean transition matrices of ${spaced(flow.of)}` +
        `${plan.flow?.scale_by_transitions ? ', divided by the number of transitions,' : ','} against ${formatCount(shuffles)} shuffles of the animals between the groups.`,
  ];
}

/** A paragraph for a paper, saying what the plan did. */
export function methodsText(result: PlanResult): string {
  const { plan, animals, summaries, unit } = result;
  const recordings = new Set(animals.map(({ recording }) => recording)).size;
  const rates = [...new Set(animals.map(({ fps }) => String(Number(fps.toFixed(2)))))];
  const sentences: Sentences = [
    `Tracking data from ${plural(recordings, 'recording')} (${inWords(rates)} frames per second) were analyzed with Boutline.`,
    ...cleaning(result),
    ...(plan.presets ?? []).map((preset) => presetText(preset, unit)),
    ...clustering(plan),
    summaries.length > 0 && `The measures were ${inWords(summaries.map(({ name }) => spaced(name)))}.`,
    ...statistics(result),
  ];
  return sentences.filter(Boolean).join(' ');
}
