import type { ByteSource } from '../../core/bytes.ts';
import { fileError, messageOf } from '../../core/errors.ts';
import { checkLimit, limits } from '../limits.ts';
import { decodeText } from '../text/decode.ts';

/** Roughly how deep lists go: the parser takes seconds to give up on a million levels. */
function depthOf(text: string): number {
  let [brackets, dashes, deepest] = [0, 0, 0];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '[' || character === '{') brackets++;
    else if (character === ']' || character === '}') brackets = Math.max(0, brackets - 1);
    else if (character === '-' && text[at + 1] === ' ') dashes++;
    else if (character !== ' ') dashes = 0;
    deepest = Math.max(deepest, brackets + dashes);
  }
  return deepest;
}

/** The edges that a DeepLabCut project's config.yaml gives between `keypoints`. Edges to other body parts are left out. */
export async function readDeepLabCutSkeleton(
  source: ByteSource,
  keypoints: readonly string[],
): Promise<[number, number][]> {
  checkLimit(source.name, source.size, limits.configBytes, 'bytes');
  const text = decodeText(await source.read(0, source.size), source.name);
  checkLimit(source.name, text.length, limits.configBytes, 'characters');
  checkLimit(source.name, depthOf(text), limits.nesting, 'levels of nesting');
  const { parse } = await import('yaml');
  let config: unknown;
  try {
    // Every value stays text, so that a body part may be called "1" or "null".
    config = parse(text.replace(/\r\n?/g, '\n'), {
      schema: 'failsafe',
      mapAsMap: true,
      uniqueKeys: false,
      logLevel: 'error',
    });
  } catch (error) {
    throw fileError(
      source.name,
      `it is not valid YAML (${messageOf(error).split(/:?\n/)[0]}). Correct it in a text editor.`,
      error,
    );
  }
  if (!(config instanceof Map) || !['skeleton', 'bodyparts'].some((key) => config.has(key))) {
    throw fileError(
      source.name,
      `it is ${text.trim() ? "not a DeepLabCut project's configuration" : 'empty'}. Choose the config.yaml at the top of the project's folder.`,
    );
  }
  const skeleton: unknown = config.get('skeleton');
  const edges = new Map<string, [number, number]>();
  for (const line of Array.isArray(skeleton) ? skeleton : []) {
    const indexes = Array.isArray(line) ? line.map((name) => keypoints.indexOf(name)) : [];
    indexes.slice(1).forEach((to, i) => {
      const from = indexes[i];
      if (from >= 0 && to >= 0 && from !== to && !edges.has(`${to} ${from}`)) edges.set(`${from} ${to}`, [from, to]);
    });
  }
  return [...edges.values()];
}
