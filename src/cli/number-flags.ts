import { InvalidArgumentError } from 'commander';
import { anyNumber } from './command.ts';

/** Reads a flag's number, and refuses one outside the bounds, which are included. */
export const between =
  (least: number, most: number, parse: (text: string) => number = Number) =>
  (text: string): number => {
    const value = text.trim() === '' ? NaN : parse(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(
      most === Infinity ? `Expected a number, ${least} or more.` : `Expected a number from ${least} to ${most}.`,
    );
  };

export const share = between(0, 1);

export const zeroOrMore = between(0, Infinity, anyNumber);

export function oneOrMore(text: string): number {
  if (/^\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Expected a whole number, 1 or more.');
}
