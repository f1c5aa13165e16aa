import { InputError } from '../../core/errors.ts';

/** A behavior's name as JABS uses it for files and HDF5 groups. Two behaviors can have the same one. */
export function safeName(behavior: string): string {
  const safe = behavior.replace(/[^\p{L}\p{N}.-]+/gu, '_').replace(/^_|_$/g, '');
  // A name of dots alone would be a step in a path.
  if (/^\.{0,2}$/.test(safe))
    throw new InputError(`"${behavior}" cannot name a behavior. Use at least one letter or digit.`);
  return safe;
}

/** The same in projects with a rotta/ folder, which keep ASCII letters and digits only. It can be empty. */
export function oldSafeName(behavior: string): string {
  return behavior.replace(/[^A-Za-z0-9]+/g, '_').replace(/_$/, '');
}
