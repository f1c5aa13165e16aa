import { fromBinary } from '@bufbuild/protobuf';
import { ModelProtoSchema } from 'onnx-buf';
import type { LabeledFrame } from '../../core/posenet/labeled.ts';

// A network's file lists a fingerprint of each frame that it learned from, so that a test on those can say so.

const KEY = 'boutline.trainedOn';

/** FNV-1a of the image's folder, name and points, which stay the same when the project moves. */
function fingerprintOf({ name, instances }: LabeledFrame): string {
  const values = instances.flatMap((points) => [...points].filter(Number.isFinite).map(Math.round)).sort();
  let hash = 0x811c9dc5;
  for (const byte of new TextEncoder().encode(`${name.split('/').slice(-2).join()} ${values.join()}`)) {
    hash = Math.imul(hash ^ byte, 0x01000193);
  }
  return (hash >>> 0).toString(36);
}

export function trainedOnEntry(frames: LabeledFrame[]): { key: string; value: string } {
  return { key: KEY, value: frames.map(fingerprintOf).join(' ') };
}

/** Returns a test of whether the network was trained on a frame, as far as its file says. */
export function trainedOn(onnx: Uint8Array): (frame: LabeledFrame) => boolean {
  const entry = fromBinary(ModelProtoSchema, onnx).metadataProps.find(({ key }) => key === KEY);
  const fingerprints = new Set(entry?.value.split(' '));
  return (frame) => fingerprints.has(fingerprintOf(frame));
}
