import { Plus, X } from 'lucide-react';
import {
  allOf,
  compare,
  type Comparison,
  type Condition,
  constant,
  type Group,
  type Quantity,
  type Relation,
  RELATIONS,
} from '../../core/expressions/expression.ts';
import { Button } from '../ui/Button.tsx';
import { NumberInput } from '../ui/Field.tsx';
import { FIRST_CONDITION } from './draft.ts';
import { SignalPicker } from './SignalPicker.tsx';

interface Props<Node> {
  node: Node;
  onChange: (node: Node) => void;
}

const SIGNS = { '<': '<', '<=': '≤', '>': '>', '>=': '≥', '+': '+', '-': '−', '*': '×', '/': '÷' };
const GROUPS: Record<Group['kind'], string> = { all: 'All of', any: 'Any of', atLeast: 'At least', atMost: 'At most' };

function QuantityEditor({ node, onChange, label = 'Number' }: Props<Quantity> & { label?: string }) {
  if (node.kind === 'signal') return <SignalPicker name={node.name} onChange={(name) => onChange({ ...node, name })} />;
  if (node.kind === 'number') {
    const change = (value: number) => onChange(constant(value, node.decimal));
    return <NumberInput aria-label={label} step="any" value={node.value} onChange={change} />;
  }
  if (node.kind === 'abs') {
    return (
      <span className="term">
        <span className="muted">absolute</span>
        <QuantityEditor node={node.operands[0]} onChange={(operand) => onChange({ ...node, operands: [operand] })} />
      </span>
    );
  }
  const [left, right] = node.operands;
  return (
    <span className="term">
      <QuantityEditor node={left} onChange={(next) => onChange({ ...node, operands: [next, right] })} />
      {SIGNS[node.operator]}
      <QuantityEditor node={right} onChange={(next) => onChange({ ...node, operands: [left, next] })} />
    </span>
  );
}

function ComparisonEditor({ node: { relation, operands }, onChange }: Props<Comparison>) {
  const [left, right] = operands;
  return (
    <div className="comparison grow" role="group" aria-label="Condition">
      <QuantityEditor node={left} onChange={(next) => onChange(compare(next, relation, right))} />
      <span className="limit">
        <select
          aria-label="Relation"
          value={relation}
          onChange={({ target }) => onChange(compare(left, target.value as Relation, right))}
        >
          {RELATIONS.map((own) => (
            <option key={own} value={own}>
              {SIGNS[own]}
            </option>
          ))}
        </select>
        <QuantityEditor label="Threshold" node={right} onChange={(next) => onChange(compare(left, relation, next))} />
      </span>
    </div>
  );
}

function GroupEditor({ node, onChange }: Props<Group>) {
  const { operands } = node;
  const setOperands = (next: Condition[]) => onChange({ ...node, operands: next });
  const setKind = (kind: Group['kind']) =>
    onChange(kind === 'all' || kind === 'any' ? { kind, operands } : { count: 1, ...node, kind });
  return (
    <div className="conditions grow" role="group" aria-label={GROUPS[node.kind]}>
      <div className="row">
        <select
          aria-label="How many must hold"
          value={node.kind}
          onChange={({ target }) => setKind(target.value as Group['kind'])}
        >
          {Object.entries(GROUPS).map(([kind, name]) => (
            <option key={kind} value={kind}>
              {name}
            </option>
          ))}
        </select>
        {'count' in node && (
          <NumberInput
            aria-label="Count"
            min={0}
            value={node.count}
            onChange={(count) => onChange({ ...node, count })}
          />
        )}
      </div>
      <ul>
        {operands.map((operand, i) => {
          const replace = (next: Condition) => setOperands(operands.with(i, next));
          return (
            <li key={i}>
              {operand.kind === 'compare' ? (
                <ComparisonEditor node={operand} onChange={replace} />
              ) : (
                <GroupEditor node={operand} onChange={replace} />
              )}
              {operands.length > 1 && (
                <Button
                  look="quiet"
                  icon={<X size={13} />}
                  aria-label={operand.kind === 'compare' ? 'Remove the condition' : 'Remove the group'}
                  onClick={() => setOperands(operands.toSpliced(i, 1))}
                />
              )}
            </li>
          );
        })}
      </ul>
      <div className="row adding">
        <Button look="quiet" icon={<Plus size={13} />} onClick={() => setOperands([...operands, FIRST_CONDITION])}>
          Condition
        </Button>
        <Button
          look="quiet"
          icon={<Plus size={13} />}
          onClick={() => setOperands([...operands, { kind: 'any', operands: [FIRST_CONDITION] }])}
        >
          Group
        </Button>
      </div>
    </div>
  );
}

/** A lone comparison is shown as "all of" one, so that more can be added, and is stored as it was. */
export function Conditions({ node, onChange }: Props<Condition>) {
  const change = (group: Group) => {
    const [first, second] = group.operands;
    onChange(group.kind === 'all' && !second && first.kind === 'compare' ? first : group);
  };
  return <GroupEditor node={node.kind === 'compare' ? allOf(node) : node} onChange={change} />;
}
