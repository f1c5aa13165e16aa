import { readFile, stat } from 'node:fs/promises';
import { fileError } from '../../core/errors.ts';
import { allOf, compare, constant, RELATIONS, signal } from '../../core/expressions/expression.ts';
import { PER_FRAME } from '../../core/expressions/jabs-signals.ts';
import { filterOfRule } from '../../core/expressions/rule.ts';
import type { Job } from '../../core/job.ts';
import { plural } from '../../core/words.ts';
import { encodeTableFile } from '../../formats/postprocess/table-file.ts';
import { BUILT_IN_RULES } from '../../formats/rules/built-in.ts';
import { OPERATORS } from '../../formats/rules/operators.ts';
import { checkRuleSize, decodeRule, parseRule } from '../../formats/rules/read.ts';
import { TABLE_KINDS, tablePath } from '../../project/postprocess/tables.ts';
import { classifyByRule } from '../../project/rules/classify.ts';
import type { NamedRule } from '../../project/rules/run.ts';
import { storedRule } from '../../project/rules/stored.ts';
import { type Outcome, UsageError, warn } from '../command.ts';
import { openFolder } from '../open-folder.ts';
import { refuseExisting, writeOutputs } from '../output.ts';
import { featurePlaces } from './feature-places.ts';

export interface HeuristicFlags {
  projectFolder: string;
  behaviorConfig?: string;
  rule?: string;
  featureKey?: string[];
  relation?: string[];
  threshold?: string[];
  behavior?: string;
  featureFolder: string;
  outPrefix: string;
  outBinSize: number;
  interpolateSize?: number;
  maxInterpolateSize?: number;
  stitchGap?: number;
  minBoutLength?: number;
  fps?: number;
  overwrite?: boolean;
}

async function ruleOfConfig(path: string): Promise<NamedRule> {
  const found = await stat(path).catch(() => null);
  if (found?.isFile()) {
    checkRuleSize(found.size, path);
    return { ...parseRule(decodeRule(await readFile(path), path), path), origin: path };
  }
  const name = path.replace(/\.ya?ml$/i, '');
  const builtIn = BUILT_IN_RULES.get(name);
  if (builtIn) return { ...builtIn, origin: `The built-in rule ${name}` };
  throw fileError(path, `there is no such file. The built-in rules are: ${[...BUILT_IN_RULES.keys()].join(', ')}.`);
}

function ruleOfFlags({ featureKey = [], relation = [], threshold = [] }: HeuristicFlags): NamedRule {
  if (relation.length !== featureKey.length || threshold.length !== featureKey.length)
    throw new UsageError('Give one --relation and one --threshold for each --feature-key.');
  const comparisons = featureKey.map((key, i) => {
    const operator = OPERATORS.get(relation[i].toLowerCase().replaceAll('_', ' '));
    const known = RELATIONS.find((own) => own === operator);
    if (!known) throw new UsageError(`“${relation[i]}” is not a relation. Use one of ${RELATIONS.join(' ')}.`);
    const value = threshold[i].trim() ? Number(threshold[i]) : NaN;
    if (!Number.isFinite(value)) throw new UsageError(`The threshold “${threshold[i]}” is not a number.`);
    // A per-frame feature, whose name has a space, may come without its group.
    const name = key.includes(' ') && !key.includes('/') ? PER_FRAME + key : key.replace(/^\/+/, '');
    return compare(signal(name), known, constant(value, true));
  });
  const definition = comparisons.length === 1 ? comparisons[0] : allOf(...comparisons);
  return { behavior: 'Heuristic', definition, filter: {}, origin: '--feature-key' };
}

export async function heuristicClassify(flags: HeuristicFlags, job: Job): Promise<Outcome> {
  const { projectFolder, behaviorConfig, rule: saved } = flags;
  const inline = flags.featureKey ?? flags.relation ?? flags.threshold;
  if ([behaviorConfig, saved, inline].filter((own) => own !== undefined).length !== 1)
    throw new UsageError('Give the rule in one way: --behavior-config, --rule, or --feature-key.');
  const given = inline ? ruleOfFlags(flags) : behaviorConfig !== undefined && (await ruleOfConfig(behaviorConfig));
  const project = await openFolder(projectFolder, 'read');
  const stated = given || (await storedRule(project, saved ?? ''));
  const filter = filterOfRule(stated, {
    interpolate: flags.interpolateSize ?? flags.maxInterpolateSize,
    stitch: flags.stitchGap,
    minBout: flags.minBoutLength,
  });
  const rule = { ...stated, filter, behavior: flags.behavior ?? stated.behavior };

  const paths = TABLE_KINDS.map((kind) => tablePath(flags.outPrefix, rule.behavior, kind));
  if (!flags.overwrite) await refuseExisting(paths);
  const places = featurePlaces(projectFolder, flags.featureFolder);
  const options = { rule, places, binMinutes: flags.outBinSize, fps: flags.fps, asInApp: saved !== undefined };
  const { tables, ...outcome } = await classifyByRule(project, options, job);
  const files = await writeOutputs(
    TABLE_KINDS.map((kind, i) => ({ path: paths[i], bytes: encodeTableFile(tables[kind]) })),
  );
  for (const message of [...outcome.notices, ...outcome.problems]) warn(message);
  const found = `${plural(outcome.bouts, 'bout')} of ${rule.behavior} in ${plural(outcome.recordings, 'recording')}`;
  return {
    json: { files, behavior: rule.behavior, ...outcome },
    text: [`Found ${found}.`, ...files].join('\n'),
    exitCode: outcome.problems.length > 0 ? 1 : 0,
  };
}
