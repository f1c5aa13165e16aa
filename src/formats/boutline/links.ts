import { z } from 'zod';
import { encodeJson } from '../json.ts';
import { formatVersion } from './schemas.ts';
import { FORMAT_VERSION, parseVersioned } from './versioned.ts';

/** `boutline/identities/<id>.links.json`: the animal that each untracked instance of a pose file was given. */
export interface StoredLinks {
  poseFile: string;
  links: Int32Array;
}

const schema = z.object({ formatVersion, poseFile: z.string(), links: z.array(z.int().min(-1)) });

export function parseLinks(bytes: Uint8Array, file: string): StoredLinks {
  const { poseFile, links } = parseVersioned(schema, bytes, file);
  return { poseFile, links: Int32Array.from(links) };
}

export function encodeLinks({ poseFile, links }: StoredLinks): Uint8Array {
  return encodeJson({ formatVersion: FORMAT_VERSION, poseFile, links: [...links] }, 0);
}
