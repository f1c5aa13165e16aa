import { type Command, InvalidArgumentError } from 'commander';
import { isCancellation, isInputError, messageOf } from '../core/errors.ts';
import type { Job } from '../core/job.ts';
import { abruptly, onInterrupt } from './interrupts.ts';
import { terminalProgress } from './progress.ts';

/** What a command has to say: `json` with --json, else `text`. */
export interface Outcome {
  json: unknown;
  text: string;
  /** 1 when the command finished but some of its input was bad. */
  exitCode?: number;
}

interface CommandSpec<Options> {
  /** As commander takes it: "inspect <file>". */
  usage: string;
  summary: string;
  /** What follows "boutline " in the help's example. */
  example: string;
  options?: (command: Command) => void;
  /** It only reads, computes and calls `writeOutputs`, and looks for no cancel: Ctrl+C ends it at once. */
  abrupt?: boolean;
  /** Import what does the work in here, so that --help and the other commands start quickly. */
  run: (args: string[], options: Options, job: Job) => Promise<Outcome>;
}

/** Wrong flags that commander cannot catch itself; exits with 2. */
export class UsageError extends Error {}

/** Adds a command with what all of them share: --json, --debug, an example, progress, Ctrl+C and exit codes. */
export function addCommand<Options>(parent: Command, spec: CommandSpec<Options>): Command {
  const command = parent.command(spec.usage).description(spec.summary);
  spec.options?.(command);
  return command
    .option('--json', 'print the result as one JSON value')
    .option('--debug', 'show a stack trace when something fails')
    .addHelpText('after', `\nExample:\n  boutline ${spec.example}`)
    .action(async () => {
      const { json, debug } = command.opts<{ json?: boolean; debug?: boolean }>();
      const { job, finish } = terminalJob();
      try {
        const run = () => spec.run(command.args, command.opts() as Options, job);
        const outcome = await (spec.abrupt ? abruptly(run) : run()).finally(finish);
        process.stdout.write(`${json ? JSON.stringify(outcome.json) : outcome.text}\n`);
        process.exitCode = outcome.exitCode ?? 0;
      } catch (error) {
        reportFailure(error, debug);
      }
    });
}

export function warn(message: string): void {
  // On a terminal it takes the place of the progress bar, which is drawn again below.
  process.stderr.write(`${process.stderr.isTTY ? '\r\x1b[K' : ''}${message}\n`);
}

function reportFailure(error: unknown, debug = false): void {
  if (isCancellation(error)) {
    warn('Cancelled.');
    process.exitCode = 130;
    return;
  }
  const expected = isInputError(error) || error instanceof UsageError;
  warn(`error: ${messageOf(error)}${expected || debug ? '' : ' (--debug shows where)'}`);
  if (debug && error instanceof Error) warn(error.stack ?? '');
  process.exitCode = error instanceof UsageError ? 2 : 1;
}

let running: Job = {};

/** The whole command's job, for the steps that all commands share. */
export const commandJob = (): Job => running;

function terminalJob(): { job: Job; finish: () => void } {
  const controller = new AbortController();
  const stopListening = onInterrupt(() => controller.abort());
  const { progress, stop } = terminalProgress();
  const finish = () => {
    stop();
    stopListening();
    running = {};
  };
  running = { signal: controller.signal, progress };
  return { job: running, finish };
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Expected a whole number, 0 or more.');
  return Number(text);
}

export function anyNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('Expected a number.');
  return Number(text);
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (!(value > 0 && Number.isFinite(value))) throw new InvalidArgumentError('Expected a number above 0.');
  return value;
}

/** For a flag that may be given several times. */
export function repeatable<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}
