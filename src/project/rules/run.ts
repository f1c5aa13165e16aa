import { filterRuns, type Run, runsOfStates } from '../../core/bouts/filter.ts';
import { fileError } from '../../core/errors.ts';
import { evaluateCondition, type Scope, type Values } from '../../core/expressions/evaluate.ts';
import { signalsOf } from '../../core/expressions/expression.ts';
import { filterOfRule, type Rule } from '../../core/expressions/rule.ts';
import { LackingSignal, type RecordingSignals } from './signals.ts';

export interface NamedRule extends Rule {
  /** What messages call it: its file, or else a few words. */
  origin: string;
}

export type SignalReader = Pick<RecordingSignals, 'read' | 'origin'>;

/** One animal's runs after the rule's bout filter, and the signals that they came from. */
export async function runRule(
  rule: NamedRule,
  reader: SignalReader,
  animal: number,
): Promise<{ runs: Run[]; scope: Scope }> {
  const signals = new Map<string, Values>();
  for (const { name, line } of signalsOf(rule.definition)) {
    try {
      if (!signals.has(name)) signals.set(name, await reader.read(name, animal));
    } catch (error) {
      if (!(error instanceof LackingSignal)) throw error;
      throw fileError(rule.origin, `${line ? `line ${line}: ` : ''}“${name}” ${error.message}`, error);
    }
  }
  const scope = { frames: reader.origin.frames, signals };
  return { runs: filterRuns(runsOfStates(evaluateCondition(rule.definition, scope)), filterOfRule(rule)), scope };
}
