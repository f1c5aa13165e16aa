import { z } from 'zod';
import type { ByteSource } from '../../core/bytes.ts';
import { fileError } from '../../core/errors.ts';
import { entriesOf, isObject, type JsonObject, own, parseJsonObject, validate, withKey } from '../../formats/json.ts';
import { checkLimit, limits } from '../../formats/limits.ts';
import type { RecordingFiles } from '../pairing.ts';
import { jabsVideoName } from '../project.ts';

/** What `init --metadata` adds to `jabs/project.json`. */
export interface Metadata {
  file: string;
  project?: JsonObject;
  /** By the video's file name. */
  videos: Map<string, JsonObject>;
}

const fields = z.custom<JsonObject>(isObject, 'expected an object');
const metadataFile = z.strictObject({ project: fields.optional(), videos: fields.optional() });

export async function readMetadata(source: ByteSource): Promise<Metadata> {
  const file = source.name;
  checkLimit(file, source.size, limits.textBytes, 'bytes');
  const bytes = await source.read(0, source.size);
  const { project, videos } = validate(metadataFile, parseJsonObject(bytes, file), file);
  const byVideo = entriesOf(videos).map(([name, value]): [string, JsonObject] => {
    if (isObject(value)) return [name, value];
    throw fileError(file, `“videos.${name}” is wrong (expected an object).`);
  });
  return { file, project, videos: new Map(byVideo) };
}

export function checkMetadata({ file, videos }: Metadata, recordings: readonly RecordingFiles[]): void {
  const names = new Set(recordings.map(jabsVideoName));
  const unknown = [...videos.keys()].filter((name) => !names.has(name));
  if (unknown.length > 0)
    throw fileError(file, `the project has no video called ${unknown.join(', ')}. Give names with their extensions.`);
}

const merged = (stored: unknown, added: JsonObject) => Object.fromEntries([...entriesOf(stored), ...entriesOf(added)]);

/** Fields that are there already stay, unless the metadata has the same ones. */
export function withMetadata(stored: JsonObject, { project, videos }: Metadata): JsonObject {
  const next = { ...stored, ...(project && { metadata: merged(stored.metadata, project) }) };
  return [...videos].reduce<JsonObject>((result, [name, added]) => {
    const video = own(result.video_files, name);
    const updated = withKey(video, 'metadata', merged(own(video, 'metadata'), added));
    return withKey(result, 'video_files', withKey(result.video_files, name, updated));
  }, next);
}
