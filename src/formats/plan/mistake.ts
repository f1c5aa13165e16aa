import { InputError, isInputError } from '../../core/errors.ts';

/** The keys and indexes that lead to a part of a plan. */
export type PlanPath = readonly PropertyKey[];

/** A mistake in a plan. Whoever has the plan's file turns `path` into a line. */
export class PlanMistake extends InputError {
  readonly path: PlanPath;

  constructor(path: PlanPath, message: string) {
    super(message);
    this.path = path;
  }
}

/** Whatever is wrong in `check`, and has no place yet, is wrong at `path`. */
export function at<T>(path: PlanPath, check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw isInputError(error) && !(error instanceof PlanMistake) ? new PlanMistake(path, error.message) : error;
  }
}
