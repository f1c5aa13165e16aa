export const RELATIONS = ['<', '<=', '>', '>='] as const;

export type Relation = (typeof RELATIONS)[number];

export type Arithmetic = '+' | '-' | '*' | '/';

/** A number for each frame, or one for all of them. Missing is NaN. */
export type Quantity =
  /** `decimal` marks a whole number that was written as "5.0". */
  | { kind: 'number'; value: number; decimal?: boolean }
  /** `line` is where its file names it, for messages. */
  | { kind: 'signal'; name: string; line?: number }
  | { kind: 'arithmetic'; operator: Arithmetic; operands: [Quantity, Quantity] }
  | { kind: 'abs'; operands: [Quantity] };

export interface Comparison {
  kind: 'compare';
  relation: Relation;
  operands: [Quantity, Quantity];
}

/** Each kind counts its true operands. "Not" is at most 0 of one operand. */
export type Group =
  { kind: 'all' | 'any'; operands: Condition[] } | { kind: 'atLeast' | 'atMost'; count: number; operands: Condition[] };

/** True, false or unknown in each frame. */
export type Condition = Comparison | Group;

/** Plain JSON, so that it can be sent to a worker. */
export type Expression = Quantity | Condition;

export type SignalNode = Extract<Quantity, { kind: 'signal' }>;

export const MAX_DEPTH = 24;
export const MAX_NODES = 2000;

export const isCondition = (node: Expression): node is Condition =>
  !['number', 'signal', 'arithmetic', 'abs'].includes(node.kind);

/** The node and all below it, in reading order. */
export function nodesOf(node: Expression): Expression[] {
  return [node, ...('operands' in node ? node.operands.flatMap(nodesOf) : [])];
}

export const signalsOf = (node: Expression): SignalNode[] => nodesOf(node).filter((own) => own.kind === 'signal');

export const constant = (value: number, decimal?: boolean): Quantity => ({
  kind: 'number',
  value,
  ...(decimal && { decimal }),
});

export const signal = (name: string): Quantity => ({ kind: 'signal', name });

export function compare(left: Quantity, relation: Relation, right: Quantity): Comparison {
  return { kind: 'compare', relation, operands: [left, right] };
}

export const allOf = (...operands: Condition[]): Group => ({ kind: 'all', operands });
