/** The words of a keypoint's name, in lower case: "L_ear", "leftEar" and "ear 2" each have two. */
function wordsOf(name: string): string[] {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/\d+/g, ' $& ')
    .toLowerCase()
    .replace(/(left|right|tail|base)/g, ' $1 ')
    .split(/[^\p{L}\p{N}]+/u)
    .flatMap(
      (word) => /^(?!rear$)([lr])(ear|eye|hand|foot|paw|hip|wing|leg|arm|knee|shoulder)$/.exec(word)?.slice(1) ?? word,
    )
    .filter(Boolean);
}

const WORD_SYNONYMS = new Map(
  Object.entries({
    l: 'left',
    r: 'right',
    snout: 'nose',
    centre: 'center',
    centroid: 'center',
    middle: 'mid',
    end: 'tip',
    root: 'base',
    start: 'base',
    fore: 'front',
    hind: 'rear',
    forepaw: 'front paw',
    frontpaw: 'front paw',
    hand: 'front paw',
    hindpaw: 'rear paw',
    rearpaw: 'rear paw',
    foot: 'rear paw',
    bodycenter: 'body center',
    bodycentre: 'body center',
  }),
);

const NAME_SYNONYMS = new Map(
  Object.entries({
    rear: 'ear right',
    anus: 'base tail',
    tti: 'base tail',
    'base neck': 'neck',
    nape: 'neck',
    body: 'center',
    'body center': 'center',
    'body mid': 'center',
    'center spine': 'center',
    'mid spine': 'center',
    trunk: 'center',
    'center tail': 'mid tail',
    'nose tip': 'nose',
  }),
);

/** One spelling for all the usual names of a body part: "Snout" and "nose", "L_ear" and "earLeft". */
export function canonicalName(name: string): string {
  const words = wordsOf(name).flatMap((word) => (WORD_SYNONYMS.get(word) ?? word).split(' '));
  const joined = words.sort().join(' ');
  return NAME_SYNONYMS.get(joined) ?? (joined || name);
}

/** The keypoints whose names differ only in their side, as [left, right]. */
export function sidePairs(keypoints: readonly string[]): [string, string][] {
  const names = keypoints.map(canonicalName);
  return keypoints.flatMap((left, i): [string, string][] => {
    const words = names[i].split(' ');
    if (!words.includes('left') || names.indexOf(names[i]) !== i) return [];
    const right = names.indexOf(
      words
        .map((word) => (word === 'left' ? 'right' : word))
        .sort()
        .join(' '),
    );
    return right < 0 ? [] : [[left, keypoints[right]]];
  });
}

/** The keypoint that its name puts farthest forward, if any. */
export function frontByName(keypoints: readonly string[]): string | undefined {
  const names = keypoints.map(canonicalName);
  const found = ['nose', 'beak', 'mouth', 'head'].find((name) => names.includes(name));
  return found && keypoints[names.indexOf(found)];
}

export function isTailName(keypoint: string): boolean {
  const name = canonicalName(keypoint);
  return name === 'tip' || name.split(' ').includes('tail');
}

/** How far along the tail its name puts a keypoint: 0 at the base, 1 where it does not say, 2 farther out. */
export function tailRank(keypoint: string): number {
  const words = canonicalName(keypoint).split(' ');
  return words.includes('base') ? 0 : words.includes('mid') || words.includes('tip') ? 2 : 1;
}

export function isObjectName(keypoint: string): boolean {
  return wordsOf(keypoint).some((word) => /^(obj|object|corner|arena|wall|maze|spout|port|feeder|cup)$/.test(word));
}
