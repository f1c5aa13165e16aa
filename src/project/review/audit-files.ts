import { z } from 'zod';
import { fileError, isInputError } from '../../core/errors.ts';
import type { Answer, Audit } from '../../core/review/audit.ts';
import { corrections, formatVersion, frame, subject } from '../../formats/boutline/schemas.ts';
import { FORMAT_VERSION, parseVersioned } from '../../formats/boutline/versioned.ts';
import { encodeJson } from '../../formats/json.ts';
import type { Folder } from '../../storage/folder.ts';
import { retryOnChange } from '../files.ts';

// An audit's labels are kept here and nowhere else, which is what keeps them out of training.

const REVIEWS = 'boutline/reviews';

const pathOf = (number: number) => `${REVIEWS}/audit-${number}.json`;

const bouts = z
  .array(z.object({ start: frame, end: frame }))
  .refine(
    (list) => list.every(({ start, end }, i) => start < end && (i === 0 || list[i - 1].end <= start)),
    'expected bouts in order, without overlap',
  );

const answer = z.looseObject({ bouts, state: z.enum(['open', 'done', 'unclear']), by: z.string(), at: z.string() });

const stretch = z
  .looseObject({ recording: z.string(), subject, start: frame, end: frame, corrections, answer: answer.optional() })
  .refine(({ start, end }) => start < end, 'expected a start before the end');

const schema = z.looseObject({
  formatVersion,
  behavior: z.string(),
  seconds: z.number().positive(),
  seed: z.int(),
  created: z.string(),
  stretches: z.array(stretch).min(1),
});

export interface NumberedAudit extends Audit {
  number: number;
}

async function auditNumbers(folder: Folder): Promise<number[]> {
  const found = (await folder.list(REVIEWS)).flatMap(
    ({ name }) => /^audit-([1-9]\d{0,8})\.json$/.exec(name)?.[1] ?? [],
  );
  return found.map(Number).sort((a, b) => a - b);
}

async function readStored(folder: Folder, number: number) {
  const bytes = await folder.read(pathOf(number));
  if (!bytes) throw fileError(pathOf(number), 'there is no such audit.');
  return { bytes, audit: parseVersioned(schema, bytes, pathOf(number)) };
}

export async function readAudit(folder: Folder, number: number): Promise<NumberedAudit> {
  return { ...(await readStored(folder, number)).audit, number };
}

/** Oldest first. One that cannot be read fails alone. */
export async function listAudits(folder: Folder): Promise<{ audits: NumberedAudit[]; problems: string[] }> {
  const [audits, problems]: [NumberedAudit[], string[]] = [[], []];
  for (const number of await auditNumbers(folder)) {
    try {
      audits.push(await readAudit(folder, number));
    } catch (error) {
      if (!isInputError(error)) throw error;
      problems.push(error.message);
    }
  }
  return { audits, problems };
}

export async function addAudit(folder: Folder, audit: Audit): Promise<NumberedAudit> {
  let number = 0;
  await retryOnChange(async () => {
    number = Math.max(0, ...(await auditNumbers(folder))) + 1;
    await folder.write(pathOf(number), encodeJson({ formatVersion: FORMAT_VERSION, ...audit }), { expected: null });
  });
  return { ...audit, number };
}

/** Sets one stretch's answer in the file as it is now, so that answers given elsewhere to the others stay. */
export function saveAnswer(folder: Folder, number: number, index: number, given: Answer | undefined): Promise<void> {
  return retryOnChange(async () => {
    const { bytes, audit } = await readStored(folder, number);
    const stretches = audit.stretches.map((old, i) => (i === index ? { ...old, answer: given } : old));
    await folder.write(pathOf(number), encodeJson({ ...audit, stretches }), { expected: bytes });
  });
}

/** Moves a behavior's audits to its new name. One that cannot be read is left as it is. */
export async function renameInAudits(folder: Folder, from: string, to: string): Promise<void> {
  for (const { number, behavior } of (await listAudits(folder)).audits) {
    if (behavior !== from) continue;
    await retryOnChange(async () => {
      const { bytes, audit } = await readStored(folder, number);
      await folder.write(pathOf(number), encodeJson({ ...audit, behavior: to }), { expected: bytes });
    });
  }
}
